package dev.fpub.cli;

import dev.fpub.publish.ArtifactSummary;
import dev.fpub.publish.Outcome;
import dev.fpub.release.Push;
import dev.fpub.yaml.JsonObject;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** The artifacts that a command published, or would publish, and the index that lists them. */
public record PushResult(
        List<Outcome> outcomes,
        Optional<Path> index,
        @Override List<String> verdicts,
        Mode mode) implements Result {
    /** Whether the outcomes were written or only planned. */
    public enum Mode {
        WRITTEN,
        DRY_RUN
    }

    static PushResult of(Push.Result result, Mode mode) {
        return new PushResult(result.outcomes(), result.index(), result.verdicts(), mode);
    }

    public boolean isDryRun() {
        return mode == Mode.DRY_RUN;
    }

    @Override
    public List<String> lines() {
        return outcomes.stream().map(outcome -> outcome.reference().toString()).toList();
    }

    @Override
    public JsonObject toJson() {
        return new JsonObject()
                .put("artifacts", outcomes.stream().map(PushResult::toJson).toList());
    }

    private static JsonObject toJson(Outcome outcome) {
        ArtifactSummary artifact = outcome.artifact();
        List<JsonObject> held = outcome.heldTags().stream()
                .map(move -> new JsonObject().put("tag", move.tag()).put("reason", move.reason()))
                .toList();
        return new JsonObject()
                .put("name", artifact.name())
                .put("type", artifact.type())
                .put("version", artifact.version())
                .put("repository", outcome.repository())
                .put("digest", artifact.digest())
                .put("tags", outcome.tags())
                .put("heldTags", held)
                .put("changed", outcome.changed());
    }
}
