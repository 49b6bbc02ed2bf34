package dev.fpub.app.report;

import dev.fpub.base.problem.Severity;
import dev.fpub.base.problem.Words;
import dev.fpub.base.yaml.JsonObject;
import dev.fpub.command.test.TestRun;
import dev.fpub.lang.testing.BoundCase;
import dev.fpub.lang.testing.CaseResult;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The result of {@code fpub test}, as text and as JSON. */
public record TestReport(TestRun run, Optional<Double> leastCoverage) implements Result {

    /** Why the coverage fails its gate, if it does. */
    public Optional<String> shortfall() {
        return run.coverage()
                .flatMap(coverage -> leastCoverage
                        .filter(least -> !coverage.reaches(least))
                        .map(least -> "the coverage is " + coverage.percent() + "%, and --min-coverage asks for "
                                + BigDecimal.valueOf(least).stripTrailingZeros().toPlainString() + "%"));
    }

    @Override
    public List<String> lines() {
        if (!run.problems().isEmpty()) {
            return Stream.concat(
                            new FindingsReport(run.problems(), 0, List.of(), List.of(), Invocation.Terminal.NONE)
                                    .lines().stream(),
                            Stream.of("no case was run: the tests have " + Severity.count(run.problems())))
                    .toList();
        }
        List<String> lines = new ArrayList<>();
        for (CaseResult result : run.results()) {
            result.failure().ifPresent(failed -> {
                lines.add("FAIL " + result.bound().written().location().prefix() + result.sentence(failed));
                failed.explanation().forEach(line -> lines.add("  " + line));
                lines.add("  fix: " + failed.fix());
            });
        }
        run.unmet()
                .forEach(failure -> lines.addAll(
                        List.of("FAIL " + failure.location().prefix() + failure.message(), "  fix: " + failure.fix())));
        run.coverage().ifPresent(coverage -> {
            coverage.gaps()
                    .forEach(gap -> lines.add("not covered: " + gap.location().prefix() + gap.description()));
            if (!coverage.emptyFields().isEmpty()) {
                lines.add(
                        "the plugin's fields with no value on any event: " + String.join(", ", coverage.emptyFields()));
            }
            lines.add("coverage: " + coverage.percent() + "% (" + coverage.covered() + " of " + coverage.total() + ")");
        });
        shortfall().ifPresent(problem -> lines.add("FAIL " + problem));
        lines.addAll(run.verdicts());
        lines.add(CaseResult.summary(run.results())
                + (run.unmet().isEmpty()
                        ? ""
                        : "; " + Words.count(run.unmet().size(), "more failure") + " on deployments"));
        return lines;
    }

    @Override
    public JsonObject toJson() {
        List<CaseResult> cases = CaseResult.each(run.results()).toList();
        JsonObject json = new JsonObject()
                .put("passed", cases.size() + run.unmet().size() - run.failed())
                .put("failed", run.failed())
                .put("cases", cases, TestReport::toJson)
                .put("findings", run.findings(), FindingsReport::toJson);
        run.coverage()
                .ifPresent(coverage -> json.put(
                        "coverage",
                        new JsonObject()
                                .put("percent", coverage.percent())
                                .put("covered", coverage.covered())
                                .put("total", coverage.total())
                                .putUnlessEmpty("emptyFields", coverage.emptyFields())
                                .put(
                                        "gaps",
                                        coverage.gaps(),
                                        gap -> new JsonObject()
                                                .put("kind", gap.kind())
                                                .put("rule", gap.rule())
                                                .put("file", gap.location().file())
                                                .put("line", gap.location().line())
                                                .put("message", gap.description()))));
        return json;
    }

    private static JsonObject toJson(CaseResult result) {
        BoundCase bound = result.bound();
        JsonObject json = new JsonObject()
                .put("rule", bound.test().rule())
                .put("name", result.caseName())
                .put("expects", bound.written().mustFire() ? "fires" : "silent")
                .put("file", bound.written().location().file())
                .put("line", bound.written().location().line())
                .put("falco", bound.evaluator().release())
                .put("passed", result.failure().isEmpty())
                .putUnlessEmpty("deployment", bound.rulesfile().deployment().orElse(""));
        result.failure()
                .ifPresent(failed -> json.put("message", failed.problem()).put("reasons", failed.explanation()));
        return json;
    }
}
