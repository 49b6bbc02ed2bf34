package dev.fpub.app.report;

import dev.fpub.base.problem.Escapes;
import dev.fpub.base.version.Version;
import dev.fpub.base.yaml.JsonObject;
import dev.fpub.command.diff.Difference;
import dev.fpub.lang.diff.Bump;
import dev.fpub.lang.diff.Change;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The changes that {@code fpub diff} found, as text, as JSON, or as Markdown that serves as release notes. */
public record DiffResult(List<Difference> differences, Format format) implements Result {

    public Bump bump() {
        return Bump.of(
                differences.stream().flatMap(each -> each.changes().stream()).toList());
    }

    /** The next version, if all artifacts that have changed agree on one. */
    private Optional<Version> next() {
        List<Optional<Version>> versions = differences.stream()
                .filter(each -> bump() == Bump.NONE || each.bump() != Bump.NONE)
                .map(Difference::next)
                .distinct()
                .toList();
        return versions.size() == 1 ? versions.get(0) : Optional.empty();
    }

    private boolean isOfProject() {
        return differences.stream().noneMatch(each -> each.artifact().isEmpty());
    }

    @Override
    public JsonObject toJson() {
        JsonObject json = new JsonObject()
                .put("bump", bump())
                .put(
                        "changes",
                        differences.stream()
                                .flatMap(each -> each.changes().stream().map(change -> toJson(change, each)))
                                .toList());
        json.putUnlessEmpty(
                "alerts",
                differences.stream()
                        .flatMap(each -> each.tests().alerts().stream()
                                .map(alert -> new JsonObject()
                                        .put("rule", alert.rule())
                                        .put("change", alert.appears() ? "appears" : "vanishes")
                                        .put("lost", alert.isLost())
                                        .put("case", alert.caseName())
                                        .put("file", alert.location().file())
                                        .put("line", alert.location().line())
                                        .putUnlessEmpty("artifact", each.artifact())))
                        .toList());
        json.putUnlessEmpty(
                "cases",
                differences.stream()
                        .flatMap(each -> each.tests().cases().stream()
                                .map(change -> new JsonObject()
                                        .put("rule", change.rule())
                                        .put("change", change.isMoved() ? "moved" : "removed")
                                        .put("case", change.old().name())
                                        .put("expected", change.old().mustFire() ? "fires" : "silent")
                                        .put("file", change.old().location().file())
                                        .put("line", change.old().location().line())
                                        .putUnlessEmpty("artifact", each.artifact())))
                        .toList());
        if (isOfProject() || next().isPresent()) {
            json.put("next", next());
        }
        return json.putUnlessEmpty(
                "artifacts",
                differences.stream()
                        .filter(any -> isOfProject())
                        .map(each -> new JsonObject()
                                .put("name", each.artifact())
                                .put("since", each.since().isEmpty() ? null : each.since())
                                .put("bump", each.bump())
                                .put("next", each.next()))
                        .toList());
    }

    private static JsonObject toJson(Change change, Difference difference) {
        return new JsonObject()
                .put("bump", change.bump())
                .put("kind", change.kind())
                .put("name", change.name())
                .put("change", change.summary())
                .putUnlessEmpty("detail", change.detail())
                .putUnlessEmpty("reaches", change.reaches())
                .put("review", change.review().isPresent())
                .putUnlessEmpty("artifact", difference.artifact());
    }

    @Override
    public List<String> lines() {
        return format == Format.MARKDOWN ? markdown() : text();
    }

    private List<String> text() {
        List<String> lines = new ArrayList<>();
        for (Difference each : differences) {
            if (isOfProject()) {
                lines.add(each.artifact()
                        + (each.since().isEmpty() ? ", not released yet:" : " since " + each.since() + ":")
                        + (each.changes().isEmpty() ? " no changes" : ""));
            }
            for (Change change : each.changes()) {
                lines.add(change.bump() + "  " + change
                        + change.review().map(why -> " (review: " + why + ")").orElse(""));
                change.reach().ifPresent(reach -> lines.add("       " + reach));
            }
            lines.addAll(each.tests().sentences());
        }
        lines.add("version step: " + bump());
        if (isOfProject()) {
            next().ifPresentOrElse(
                            version -> lines.add("next version: " + version
                                    + (bump() == Bump.NONE ? " (the same as the last)" : "")),
                            () -> differences.stream()
                                    .filter(each -> each.bump() != Bump.NONE)
                                    .forEach(each -> each.next()
                                            .ifPresent(version ->
                                                    lines.add("next version of " + each.artifact() + ": " + version))));
        }
        return lines;
    }

    private List<String> markdown() {
        List<String> lines = new ArrayList<>();
        for (Difference each : differences) {
            if (isOfProject()) {
                lines.addAll(List.of(
                        "",
                        "## " + Escapes.markdown(each.artifact())
                                + each.released()
                                        .or(each::next)
                                        .map(version -> " " + version)
                                        .orElse(""),
                        ""));
            }
            lines.add("Version step: **" + each.bump() + "**"
                    + (isOfProject() && !each.since().isEmpty() ? ", since " + Escapes.markdown(each.since()) : ""));
            if (!each.changes().isEmpty()) {
                lines.addAll(List.of("", "| Step | Kind | Name | Change |", "|---|---|---|---|"));
            }
            each.changes()
                    .forEach(change -> lines.add("| " + change.bump() + " | " + change.kind() + " | "
                            + Escapes.markdown(change.name()) + " | "
                            + Escapes.markdown(change.description()
                                    + change.reach().map(reach -> "; " + reach).orElse(""))
                            + change.review()
                                    .map(why -> " (**review: " + why + "**)")
                                    .orElse("") + " |"));
            if (!each.tests().sentences().isEmpty()) {
                lines.addAll(List.of("", "On the events of the tests:", ""));
            }
            each.tests().sentences().forEach(sentence -> lines.add("- " + Escapes.markdown(sentence)));
        }
        return differences.isEmpty()
                ? List.of("No artifact has changed.")
                : lines.stream().dropWhile(String::isEmpty).toList();
    }
}
