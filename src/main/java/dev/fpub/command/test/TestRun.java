package dev.fpub.command.test;

import dev.fpub.base.problem.Finding;
import dev.fpub.lang.testing.CaseResult;
import dev.fpub.lang.testing.Coverage;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * What came of {@code fpub test}.
 *
 * @param problems the mistakes in the tests. If there is one, no case was run
 * @param unmet the failures on deployments that belong to no one case
 * @param verdicts a line for each deployment
 */
public record TestRun(
        List<CaseResult> results,
        List<Finding> problems,
        Optional<Coverage> coverage,
        List<Finding> unmet,
        List<String> verdicts) {
    static TestRun stoppedBy(List<Finding> problems) {
        return new TestRun(List.of(), problems, Optional.empty(), List.of(), List.of());
    }

    public List<Finding> findings() {
        return Stream.of(
                        problems.stream(),
                        unmet.stream(),
                        results.stream().flatMap(result -> result.finding().stream()))
                .flatMap(Function.identity())
                .toList();
    }

    public long failed() {
        return unmet.size()
                + results.stream()
                        .filter(result -> result.failure().isPresent())
                        .count();
    }
}
