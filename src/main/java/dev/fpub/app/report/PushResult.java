package dev.fpub.app.report;

import dev.fpub.base.version.Needs;
import dev.fpub.base.yaml.JsonObject;
import dev.fpub.command.push.Push;
import dev.fpub.command.snippet.Deliverable;
import dev.fpub.publishing.publish.ArtifactSummary;
import dev.fpub.publishing.publish.Outcome;
import dev.fpub.publishing.publish.Tags;
import dev.fpub.publishing.remote.Network;
import dev.fpub.registry.oci.Repository;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;

/** The artifacts that a command published, or would publish, and the index that lists them. */
public record PushResult(Push.Result push, boolean dryRun, Predicate<String> plainHttp) implements Result {
    public static PushResult of(Push.Result push, boolean dryRun, Network network) {
        return new PushResult(push, dryRun, network.http()::isPlain);
    }

    /** Nobody installs from a local build. */
    public static PushResult ofBuild(Push.Result built) {
        Push.Result push = new Push.Result(
                built.outcomes(), built.index(), built.verdicts(), List.of(), Map.of(), /* matchesAll= */ false);
        return new PushResult(push, /* dryRun= */ false, host -> false);
    }

    /** A copy opens no layer, so its files are not known. Of several versions, the last is the one to install. */
    public static PushResult ofCopy(List<Outcome> outcomes, boolean dryRun, Network network) {
        Map<Repository, Deliverable> last = new LinkedHashMap<>();
        outcomes.stream()
                .filter(outcome -> outcome.tags().stream()
                        .noneMatch(tag -> Tags.yankedBy(tag).isPresent()))
                .forEach(outcome -> last.put(
                        outcome.repository(),
                        Deliverable.of(outcome, List.of(), Needs.NONE, List.of(), /* isPaired= */ false)));
        return of(
                new Push.Result(
                        outcomes,
                        Optional.empty(),
                        List.of(),
                        List.copyOf(last.values()),
                        Map.of(),
                        /* matchesAll= */ false),
                dryRun,
                network);
    }

    public List<Outcome> outcomes() {
        return push.outcomes();
    }

    @Override
    public List<String> verdicts() {
        return push.verdicts();
    }

    /** A snapshot leaves the index alone. */
    public boolean isSnapshot() {
        return push.index().isEmpty()
                && outcomes().stream()
                        .allMatch(outcome -> outcome.artifact().version().isSnapshot());
    }

    @Override
    public List<String> lines() {
        return outcomes().stream()
                .map(outcome -> outcome.reference().toString())
                .toList();
    }

    @Override
    public JsonObject toJson() {
        return new JsonObject().put("artifacts", outcomes(), PushResult::toJson);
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
