package dev.fpub.app.report;

import dev.fpub.base.files.Resources;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Finding;
import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.Severity;
import dev.fpub.base.yaml.JsonObject;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Findings as a SARIF 2.1.0 log, for code scanning and editors. */
final class Sarif {
    private Sarif() {}

    /** {@code failure} is what stopped the run before its end, if anything did. */
    static JsonObject of(List<Finding> findings, SarifPaths paths, Optional<Failure> failure) {
        List<FindingId> ids = findings.stream().map(Finding::id).distinct().toList();
        JsonObject driver = new JsonObject()
                .put("name", "fpub")
                .put("version", Resources.text("version.txt").strip())
                .put("rules", ids, Sarif::rule);
        JsonObject invocation = new JsonObject().put("executionSuccessful", failure.isEmpty());
        failure.ifPresent(cause -> invocation.put("toolExecutionNotifications", List.of(notification(cause))));
        JsonObject run = new JsonObject()
                .put("tool", Map.of("driver", driver))
                .put("invocations", List.of(invocation))
                .put("columnKind", "utf16CodeUnits")
                .put("results", findings, finding -> result(finding, ids.indexOf(finding.id()), paths));
        return new JsonObject()
                .put("$schema", "https://json.schemastore.org/sarif-2.1.0.json")
                .put("version", "2.1.0")
                .put("runs", List.of(run));
    }

    private static JsonObject notification(Failure cause) {
        return new JsonObject().put("level", "error").put("message", message(cause.getMessage() + ". " + cause.fix()));
    }

    private static JsonObject rule(FindingId id) {
        return new JsonObject()
                .put("id", id.label())
                .put("shortDescription", message(id.meaning()))
                .put("defaultConfiguration", Map.of("level", level(id.severity())));
    }

    private static JsonObject result(Finding finding, int ruleIndex, SarifPaths paths) {
        // Code scanning takes no result without a file and a line.
        JsonObject region =
                new JsonObject().put("startLine", Math.max(1, finding.location().line()));
        finding.excerpt()
                .ifPresent(excerpt -> region.put("startColumn", excerpt.column())
                        .put("endColumn", excerpt.column() + excerpt.length()));
        JsonObject place = new JsonObject()
                .put("artifactLocation", Map.of("uri", paths.uriOf(finding.location())))
                .put("region", region);
        return new JsonObject()
                .put("ruleId", finding.id().label())
                .put("ruleIndex", ruleIndex)
                .put("level", level(finding.severity()))
                .put("message", message(finding.message() + ". " + finding.fix()))
                .put("locations", List.of(Map.of("physicalLocation", place)))
                .putUnlessEmpty("properties", finding.falco().isEmpty() ? Map.of() : Map.of("falco", finding.falco()));
    }

    /** A single brace would start a placeholder (SARIF 2.1.0, 3.11.5). */
    private static Map<String, String> message(String text) {
        return Map.of("text", text.replace("{", "{{").replace("}", "}}"));
    }

    private static String level(Severity severity) {
        return severity == Severity.UNCHECKED ? "note" : severity.label();
    }
}
