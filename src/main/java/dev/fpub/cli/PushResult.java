package dev.fpub.cli;

import static java.util.stream.Collectors.joining;

import dev.fpub.artifact.Artifact;
import dev.fpub.files.Limits;
import dev.fpub.problem.Log;
import dev.fpub.publish.MissingParts;
import dev.fpub.publish.Outcome;
import dev.fpub.publish.Plan;
import dev.fpub.yaml.JsonObject;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** The artifacts that a command published, or would publish, and the index that lists them. */
record PushResult(List<Outcome> outcomes, Optional<Path> index, boolean dryRun) {
    /** Shows the plans, then applies them unless this is a dry run. */
    static PushResult of(
            List<Plan> plans, Optional<Path> index, boolean dryRun, Supplier<List<Outcome>> apply, Log log) {
        plans.forEach(plan -> describe(plan, log));
        if (dryRun) {
            log.step("dry run: nothing was written");
        }
        return new PushResult(dryRun ? plans.stream().map(Plan::outcome).toList() : apply.get(), index, dryRun);
    }

    private static void describe(Plan plan, Log log) {
        Artifact artifact = plan.artifact();
        String platforms =
                artifact.platforms().stream().map(platform -> ", " + platform).collect(joining());

        log.step(artifact.config().name() + " " + plan.version() + " (" + artifact.type() + platforms + ") to "
                + plan.store().repository());
        log.step("  " + artifact.digest() + ": "
                + (plan.missing().equals(MissingParts.NOTHING)
                        ? "already published"
                        : Limits.describe(plan.missing().bytes()) + " to upload"));
        int width = plan.moves().stream()
                .mapToInt(move -> move.tag().length())
                .max()
                .orElse(0);
        plan.moves()
                .forEach(move -> log.step("  " + move.tag()
                        + " ".repeat(width - move.tag().length() + 2) + move.describe(plan.version())));
    }

    List<String> lines() {
        return outcomes.stream().map(outcome -> outcome.reference().toString()).toList();
    }

    JsonObject toJson() {
        return new JsonObject()
                .put("artifacts", outcomes.stream().map(PushResult::toJson).toList());
    }

    private static JsonObject toJson(Outcome outcome) {
        return new JsonObject()
                .put("name", outcome.name())
                .put("type", outcome.type())
                .put("version", outcome.version())
                .put("repository", outcome.repository())
                .put("digest", outcome.digest())
                .put("tags", outcome.tags())
                .put(
                        "heldTags",
                        outcome.heldTags().stream()
                                .map(held ->
                                        new JsonObject().put("tag", held.tag()).put("reason", held.reason()))
                                .toList())
                .put("changed", outcome.changed());
    }
}
