package dev.fpub.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.fpub.files.Resources;
import dev.fpub.problem.Finding;
import dev.fpub.problem.FindingId;
import dev.fpub.problem.Location;
import dev.fpub.problem.Severity;
import dev.fpub.yaml.JsonObject;
import java.net.URLEncoder;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Findings as a SARIF 2.1.0 log, for code scanning and editors. */
final class Sarif {
    private Sarif() {}

    static JsonObject of(List<Finding> findings) {
        List<FindingId> ids = findings.stream().map(Finding::id).distinct().toList();
        JsonObject driver = new JsonObject()
                .put("name", "fpub")
                .put("version", Resources.text("version.txt").strip())
                .put("rules", ids.stream().map(Sarif::rule).toList());
        JsonObject run = new JsonObject()
                .put("tool", Map.of("driver", driver))
                .put("columnKind", "utf16CodeUnits")
                .put(
                        "results",
                        findings.stream()
                                .map(finding -> result(finding, ids.indexOf(finding.id())))
                                .toList());
        return new JsonObject()
                .put("$schema", "https://json.schemastore.org/sarif-2.1.0.json")
                .put("version", "2.1.0")
                .put("runs", List.of(run));
    }

    private static JsonObject rule(FindingId id) {
        return new JsonObject()
                .put("id", id.label())
                .put("shortDescription", Map.of("text", id.meaning()))
                .put("defaultConfiguration", Map.of("level", level(id.severity())));
    }

    private static JsonObject result(Finding finding, int ruleIndex) {
        Location location = finding.location();
        JsonObject place = new JsonObject().put("artifactLocation", Map.of("uri", uri(location.file())));
        if (location.line() > 0) {
            JsonObject region = new JsonObject().put("startLine", location.line());
            finding.excerpt()
                    .ifPresent(excerpt -> region.put("startColumn", excerpt.column())
                            .put("endColumn", excerpt.column() + excerpt.length()));
            place.put("region", region);
        }
        return new JsonObject()
                .put("ruleId", finding.id().label())
                .put("ruleIndex", ruleIndex)
                .put("level", level(finding.severity()))
                .put("message", Map.of("text", finding.message() + ". " + finding.fix()))
                .putUnlessEmpty(
                        "locations", location.file().isEmpty() ? List.of() : List.of(Map.of("physicalLocation", place)))
                .putUnlessEmpty("properties", finding.falco().isEmpty() ? Map.of() : Map.of("falco", finding.falco()));
    }

    private static String level(Severity severity) {
        return severity == Severity.UNCHECKED ? "note" : severity.label();
    }

    /** A relative path stays relative, so that code scanning finds it in the checkout. */
    private static String uri(String file) {
        String path = Stream.of(file.replaceFirst("^(\\./)+", "").split("/", -1))
                .map(part -> URLEncoder.encode(part, UTF_8).replace("+", "%20"))
                .collect(joining("/"));
        return file.startsWith("/") ? "file://" + path : path;
    }
}
