package dev.fpub.cli;

import static java.util.stream.Collectors.joining;

import dev.fpub.problem.Failure;
import dev.fpub.problem.Finding;
import dev.fpub.problem.FindingPolicy;
import dev.fpub.problem.Location;
import dev.fpub.problem.Severity;
import dev.fpub.yaml.JsonObject;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Findings as the result of {@code check} and {@code verify}. */
final class FindingsReport {
    private FindingsReport() {}

    /** Prints them and returns the exit code. {@code subject} says what was looked at. */
    static int print(List<Finding> findings, FindingPolicy verdict, String subject, Console console) {
        List<Finding> shown = verdict.shown(findings);
        console.record(shown);
        List<String> lines = shown.stream()
                .flatMap(finding ->
                        Stream.of(finding.severity().label() + ": " + sentence(finding), "  fix: " + finding.fix()))
                .toList();
        console.result(
                new JsonObject()
                        .put(
                                "findings",
                                shown.stream().map(FindingsReport::toJson).toList()),
                lines);
        console.invocation().out().flush();
        String counts = Stream.of(Severity.values())
                .map(severity -> Map.entry(
                        severity,
                        shown.stream()
                                .filter(finding -> finding.severity() == severity)
                                .count()))
                .filter(count -> count.getValue() > 0)
                .map(count -> count.getValue() + " " + count.getKey().label()
                        + (count.getValue() > 1 && count.getKey() != Severity.UNCHECKED ? "s" : ""))
                .collect(joining(", "));
        console.step(subject + ": " + (counts.isEmpty() ? "no findings" : counts));
        return shown.stream().anyMatch(verdict::fails) ? Failure.Kind.REFUSED.exitCode() : 0;
    }

    static String sentence(Finding finding) {
        return finding.location().prefix() + finding.message() + " ["
                + finding.id().label() + "]";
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
