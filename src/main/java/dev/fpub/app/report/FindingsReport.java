package dev.fpub.app.report;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Finding;
import dev.fpub.base.problem.FindingPolicy;
import dev.fpub.base.problem.Location;
import dev.fpub.base.problem.Severity;
import dev.fpub.base.problem.Words;
import dev.fpub.base.yaml.JsonObject;
import dev.fpub.publishing.deployment.Setups;
import java.util.ArrayList;
import java.util.List;

/** Findings as the result of {@code check} and {@code verify}. */
public record FindingsReport(
        List<Finding> findings,
        int waived,
        @Override List<String> verdicts,
        List<Setups.Started> deployments,
        Invocation.Terminal terminal)
        implements Result {
    /**
     * Prints the findings, a line that counts them and the verdicts, and returns the exit code. {@code title} says what
     * was checked.
     */
    public static int print(
            List<Finding> findings,
            FindingPolicy policy,
            String title,
            List<String> verdicts,
            List<Setups.Started> deployments,
            Console console) {
        List<Finding> shown = policy.shown(findings);
        console.remember(shown);
        FindingsReport report = new FindingsReport(
                shown,
                policy.waived(findings).size(),
                verdicts,
                deployments,
                console.invocation().terminal());
        if (console.format() == Format.SARIF) {
            console.print(report, console.sarif(shown));
        } else {
            console.print(report);
        }
        console.step(title + ": " + report.count());
        verdicts.forEach(console::step);
        return shown.stream().anyMatch(policy::stops) ? Failure.Kind.REFUSED.exitCode() : 0;
    }

    /** Such as "no findings" or "1 warning, 2 waived". */
    public String count() {
        String counted = Severity.count(findings);
        if (waived == 0) {
            return counted.isEmpty() ? "no findings" : counted;
        }
        return counted.isEmpty() ? Words.count(waived, "finding") + " waived" : counted + ", " + waived + " waived";
    }

    @Override
    public JsonObject toJson() {
        JsonObject json = new JsonObject()
                .put("findings", findings, FindingsReport::toJson)
                .putUnlessEmpty(
                        "deployments",
                        deployments,
                        each -> new JsonObject()
                                .put("name", each.name())
                                .put("falco", each.setup().release())
                                .put(
                                        "starts",
                                        each.rules()
                                                .loaded()
                                                .verdict()
                                                .obstacles()
                                                .isEmpty())
                                .put("verdict", each.rules().loaded().verdict().sentence())
                                .put(
                                        "installs",
                                        each.startup().installed(),
                                        artifact -> new JsonObject()
                                                .put("name", artifact.name())
                                                .put("version", artifact.label())));
        return waived == 0 ? json : json.put("waived", waived);
    }

    @Override
    public List<String> lines() {
        List<String> lines = new ArrayList<>();
        for (Finding finding : findings) {
            lines.add(finding.severity().label() + ": " + finding.sentence());
            lines.addAll(terminal == Invocation.Terminal.BOTH ? marked(finding) : List.of());
            lines.add("  fix: " + finding.fix());
        }
        return lines;
    }

    /** The line that a finding is about, with a mark under the place. */
    static List<String> marked(Finding finding) {
        String number = String.valueOf(finding.location().line());
        return finding.excerpt()
                .map(excerpt -> List.of(
                        "  " + number + " | " + excerpt.text(),
                        "  " + " ".repeat(number.length()) + " | " + excerpt.mark()))
                .orElse(List.of());
    }

    static JsonObject toJson(Finding finding) {
        Location location = finding.location();
        return new JsonObject()
                .put("id", finding.id().label())
                .put("severity", finding.severity().label())
                .put("message", finding.message())
                .put("file", location.file().isEmpty() ? null : location.file())
                .put("line", location.line() == 0 ? null : location.line())
                .put("fix", finding.fix())
                .putUnlessEmpty("falco", finding.falco());
    }
}
