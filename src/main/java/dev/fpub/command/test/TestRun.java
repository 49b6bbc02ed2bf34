package dev.fpub.command.test;

import dev.fpub.base.problem.Finding;
import dev.fpub.lang.testing.CaseResult;
import dev.fpub.lang.testing.Coverage;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * What came of {@code fpub test}.
 *
 * @param problems the mistakes in the tests. If there is one, no case was run
 */
public record TestRun(List<CaseResult> results, List<Finding> problems, Optional<Coverage> coverage) {

    public List<Finding> findings() {
        return Stream.concat(problems.stream(), results.stream().flatMap(result -> result.finding().stream()))
                .toList();
    }

    public long failed() {
        return results.stream().filter(result -> result.failure().isPresent()).count();
    }
}
