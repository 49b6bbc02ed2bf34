package dev.fpub.app.report;

import dev.fpub.base.problem.Words;
import dev.fpub.base.version.Version;
import dev.fpub.base.yaml.JsonObject;
import dev.fpub.command.yank.Yank;
import dev.fpub.publishing.publish.TagMove;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Where a yank has put each tag, and what it leaves to those who have installed the release. */
public record YankResult(Yank.Result yank) implements Result {

    @Override
    public JsonObject toJson() {
        return new JsonObject().put("artifacts", yank.artifacts(), this::toJson).put("byHand", yank.byHand());
    }

    @Override
    public List<String> verdicts() {
        return yank.verdicts();
    }

    private JsonObject toJson(Yank.Yanked artifact) {
        List<JsonObject> moved = moves(artifact).entrySet().stream()
                .map(move -> new JsonObject().put("tag", move.getKey()).put("to", move.getValue()))
                .toList();
        return new JsonObject()
                .put("name", artifact.address().name())
                .put("type", artifact.address().type())
                .put("version", yank.version())
                .put("repository", artifact.address().repository())
                .put("digest", artifact.digest())
                .put("movedTags", moved)
                .put("strandedTags", artifact.stranded())
                .put("changed", artifact.changed());
    }

    @Override
    public List<String> lines() {
        List<String> lines = new ArrayList<>();
        for (Yank.Yanked artifact : yank.artifacts()) {
            String moves = Words.list(moves(artifact).entrySet(), move -> move.getKey() + " to " + move.getValue());
            lines.add(artifact.address().repository().at(yank.version()) + ": "
                    + (moves.isEmpty() ? "no tag to move" : moves));
        }
        lines.addAll(List.of("", "Left to do by hand:"));
        yank.byHand().forEach(sentence -> lines.add("- " + sentence));
        return lines;
    }

    private Map<String, Version> moves(Yank.Yanked artifact) {
        Map<String, Version> moves = new LinkedHashMap<>();
        artifact.outcomes().stream()
                .filter(outcome -> !outcome.artifact().version().equals(yank.version()))
                .forEach(outcome -> outcome.moves().stream()
                        .filter(TagMove::isWritten)
                        .forEach(
                                move -> moves.put(move.tag(), outcome.artifact().version())));
        return moves;
    }
}
