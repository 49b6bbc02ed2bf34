package dev.fpub.app.report;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Finding;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * How a command ended, as values for the Action to present.
 *
 * @param json the result or the failure as one line of JSON, whatever the format
 * @param printed the lines that went to standard output
 */
public record Completion(
        int exitCode,
        Format format,
        Optional<Result> result,
        Supplier<String> json,
        List<String> printed,
        List<Finding> findings,
        Optional<Failure> failure) {
    public <T extends Result> Optional<T> result(Class<T> kind) {
        return result.filter(kind::isInstance).map(kind::cast);
    }

    /** The failure, for showing next to the findings: absent if it is one of them, and repeating none. */
    public Optional<Failure> failureBesideFindings() {
        return failure.filter(cause -> cause.finding().isEmpty()).map(Failure::besideFindings);
    }
}
