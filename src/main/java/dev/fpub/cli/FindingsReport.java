package dev.fpub.cli;

import dev.fpub.problem.Failure;
import dev.fpub.problem.Finding;
import dev.fpub.problem.FindingPolicy;
import dev.fpub.problem.Location;
import dev.fpub.problem.Severity;
import dev.fpub.yaml.JsonObject;
import java.util.List;
import java.util.stream.Stream;

/** Findings as the result of {@code check} and {@code verify}. */
record FindingsReport(List<Finding> findings) implements Result {
    /**
     * Prints the findings and a line that counts them, and returns the exit code. {@code title} says what was checked.
     */
    static int print(List<Finding> findings, FindingPolicy policy, String title, Console console) {
        List<Finding> shown = policy.shown(findings);
        console.remember(shown);
        console.print(new FindingsReport(shown));
        console.step(title + ": " + (shown.isEmpty() ? "no findings" : Severity.count(shown)));
        return shown.stream().anyMatch(policy::stops) ? Failure.Kind.REFUSED.exitCode() : 0;
    }

    @Override
    public JsonObject toJson() {
        return new JsonObject()
                .put("findings", findings.stream().map(FindingsReport::toJson).toList());
    }

    @Override
    public List<String> lines() {
        return findings.stream()
                .flatMap(finding ->
                        Stream.of(finding.severity().label() + ": " + finding.sentence(), "  fix: " + finding.fix()))
                .toList();
    }

    static JsonObject toJson(Finding finding) {
        Location location = finding.location();
        return new JsonObject()
                .put("id", finding.id().label())
                .put("severity", finding.severity().label())
                .put("message", finding.message())
                .put("file", location.file().isEmpty() ? null : location.file())
                .put("line", location.line() == 0 ? null : location.line())
                .put("fix", finding.fix());
    }
}
