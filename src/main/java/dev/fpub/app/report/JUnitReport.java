package dev.fpub.app.report;

import static java.util.stream.Collectors.joining;

import dev.fpub.base.problem.Escapes;
import dev.fpub.base.problem.Location;
import dev.fpub.lang.testing.CaseResult;
import dev.fpub.lang.testing.RuleTest;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The result of {@code fpub test} as JUnit's XML, with a suite for each file. The bundle's Java has no XML library. */
public final class JUnitReport {
    /** One testcase element. {@code outcome} is empty text for a pass, and otherwise the element that says what went wrong. */
    private record Entry(Location location, String group, String name, String outcome) {}

    private JUnitReport() {}

    public static List<String> lines(TestReport report) {
        List<Entry> entries = new ArrayList<>();
        report.run()
                .problems()
                .forEach(problem -> entries.add(new Entry(
                        problem.location(),
                        "test file",
                        problem.location().toString(),
                        outcome("error", problem.message(), List.of("fix: " + problem.fix())))));
        report.run()
                .unmet()
                .forEach(failure -> entries.add(new Entry(
                        failure.location(),
                        "deployments",
                        failure.location().toString(),
                        outcome("failure", failure.message(), List.of("fix: " + failure.fix())))));
        for (CaseResult result : CaseResult.each(report.run().results()).toList()) {
            RuleTest.Case written = result.bound().written();
            entries.add(new Entry(
                    written.location(),
                    result.bound().test().rule(),
                    (written.mustFire() ? "fires: " : "silent: ") + result.name(),
                    result.failure()
                            .map(failed -> outcome(
                                    "failure",
                                    result.sentence(failed),
                                    Stream.concat(failed.explanation().stream(), Stream.of("fix: " + failed.fix()))
                                            .toList()))
                            .orElse("")));
        }
        report.shortfall()
                .ifPresent(problem -> entries.add(new Entry(
                        Location.of("coverage"),
                        "coverage",
                        "--min-coverage",
                        outcome(
                                "failure",
                                problem,
                                report.run().coverage().orElseThrow().gaps().stream()
                                        .map(gap -> gap.location().prefix() + gap.description())
                                        .toList()))));
        List<String> lines = new ArrayList<>(List.of(
                "<?xml version=\"1.0\" encoding=\"UTF-8\"?>",
                "<testsuites name=\"fpub test\"" + counts(entries) + ">"));
        entries.stream()
                .collect(Collectors.groupingBy(entry -> entry.location.file(), LinkedHashMap::new, Collectors.toList()))
                .forEach((file, suite) -> {
                    lines.add("  <testsuite" + attribute("name", file) + counts(suite) + ">");
                    suite.forEach(entry -> lines.add("    <testcase" + attribute("classname", entry.group)
                            + attribute("name", entry.name) + attribute("file", file)
                            + attribute("line", entry.location.line()) + ">" + entry.outcome + "</testcase>"));
                    lines.add("  </testsuite>");
                });
        lines.add("</testsuites>");
        return lines;
    }

    private static String counts(List<Entry> entries) {
        return attribute("tests", entries.size())
                + Stream.of("failure", "error")
                        .map(kind -> attribute(
                                kind + "s",
                                entries.stream()
                                        .filter(entry -> entry.outcome.startsWith("<" + kind))
                                        .count()))
                        .collect(joining());
    }

    private static String outcome(String element, String message, List<String> details) {
        return "<" + element + attribute("message", message) + ">"
                + details.stream().map(JUnitReport::escaped).collect(joining("&#10;")) + "</" + element + ">";
    }

    private static String attribute(String name, Object value) {
        return " " + name + "=\"" + escaped(value.toString()) + "\"";
    }

    private static String escaped(String text) {
        return Escapes.line(text)
                .replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;")
                .replace("\"", "&quot;");
    }
}
