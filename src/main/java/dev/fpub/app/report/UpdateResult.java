package dev.fpub.app.report;

import static java.util.stream.Collectors.joining;

import dev.fpub.base.problem.Escapes;
import dev.fpub.base.yaml.JsonObject;
import dev.fpub.command.update.BaseMove;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Where each base goes and what that does to the project, as text, as JSON, or as Markdown for a pull request. */
public record UpdateResult(List<BaseMove> moves, FindingsReport report, boolean breaks, Format format)
        implements Result {
    @Override
    public JsonObject toJson() {
        return report.toJson()
                .put(
                        "bases",
                        moves,
                        move -> new JsonObject()
                                .put("name", move.stated().name())
                                .put("tag", move.tag().selector())
                                .put("repository", move.to().repository())
                                .put("from", move.from().version())
                                .put("to", move.to().version())
                                .put("digest", move.to().digest())
                                .put("changed", move.isChange()))
                .put("breaks", breaks);
    }

    @Override
    public List<String> lines() {
        return format == Format.MARKDOWN
                ? markdown()
                : Stream.of(moves.stream().map(BaseMove::toString).toList(), report.lines(), List.of(verdict()))
                        .flatMap(List::stream)
                        .toList();
    }

    private String verdict() {
        return breaks
                ? "this base breaks the project: " + report.count()
                : report.findings().isEmpty() && report.waived() == 0
                        ? "nothing touches this project"
                        : "this base does not break the project: " + report.count();
    }

    private List<String> markdown() {
        List<String> lines = new ArrayList<>(List.of("## Update of the base", ""));
        moves.forEach(move -> lines.add("- " + Escapes.markdown(move.toString())));
        lines.addAll(List.of("", "Result: **" + verdict() + "**"));
        if (!report.findings().isEmpty()) {
            lines.addAll(List.of("", "| Severity | Where | What | Fix |", "|---|---|---|---|"));
        }
        report.findings()
                .forEach(finding -> lines.add(Stream.of(
                                finding.severity().label(),
                                finding.location().toString(),
                                finding.message() + " [" + finding.id().label() + "]",
                                finding.fix())
                        .map(Escapes::markdown)
                        .collect(joining(" | ", "| ", " |"))));
        return lines;
    }
}
