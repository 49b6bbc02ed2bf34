package dev.fpub.app.cli;

import dev.fpub.base.version.Needs;
import dev.fpub.base.yaml.JsonObject;
import dev.fpub.command.push.Push;
import dev.fpub.command.snippet.Deliverable;
import dev.fpub.publishing.plugin.PluginSetup;
import dev.fpub.publishing.publish.ArtifactSummary;
import dev.fpub.publishing.publish.Outcome;
import dev.fpub.publishing.publish.Tags;
import dev.fpub.publishing.remote.Network;
import dev.fpub.registry.oci.Repository;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;

/** The artifacts that a command published, or would publish, and the index that lists them. */
public record PushResult(
        List<Outcome> outcomes,
        Optional<Path> index,
        @Override List<String> verdicts,
        boolean dryRun,
        List<Deliverable> deliverables,
        Map<String, PluginSetup> setups,
        Predicate<String> plainHttp)
        implements Result {

    static PushResult of(Push.Result result, boolean dryRun, Network network) {
        return new PushResult(
                result.outcomes(),
                result.index(),
                result.verdicts(),
                dryRun,
                result.deliverables(),
                result.setups(),
                network.http()::isPlain);
    }

    /** Nobody installs from a local build. */
    static PushResult ofBuild(Push.Result result) {
        return new PushResult(
                result.outcomes(),
                result.index(),
                result.verdicts(),
                /* dryRun= */ false,
                List.of(),
                Map.of(),
                host -> false);
    }

    /** A copy opens no layer, so its files are not known. Of several versions, the last is the one to install. */
    static PushResult ofCopy(List<Outcome> outcomes, boolean dryRun, Network network) {
        Map<Repository, Deliverable> last = new LinkedHashMap<>();
        outcomes.stream()
                .filter(outcome -> outcome.tags().stream()
                        .noneMatch(tag -> Tags.yankedBy(tag).isPresent()))
                .forEach(outcome ->
                        last.put(outcome.repository(), Deliverable.of(outcome, List.of(), Needs.NONE, List.of())));
        return of(
                new Push.Result(outcomes, Optional.empty(), List.of(), List.copyOf(last.values()), Map.of()),
                dryRun,
                network);
    }

    /** A snapshot leaves the index alone. */
    public boolean isSnapshot() {
        return index.isEmpty()
                && outcomes.stream()
                        .allMatch(outcome ->
                                outcome.artifact().version().toString().contains("-snapshot.g"));
    }

    @Override
    public List<String> lines() {
        return outcomes.stream().map(outcome -> outcome.reference().toString()).toList();
    }

    @Override
    public JsonObject toJson() {
        return new JsonObject().put("artifacts", outcomes, PushResult::toJson);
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
