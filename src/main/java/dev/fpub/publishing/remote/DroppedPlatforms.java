package dev.fpub.publishing.remote;

import static java.util.stream.Collectors.joining;

import dev.fpub.base.problem.Finding;
import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.Location;
import dev.fpub.publishing.publish.Plan;
import dev.fpub.publishing.publish.TagMove;
import dev.fpub.publishing.publish.TagReader;
import dev.fpub.publishing.publish.TagTarget;
import dev.fpub.registry.oci.Platform;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Warns where a tag that users follow leaves a plugin's release for one with fewer platforms. */
public final class DroppedPlatforms {
    private DroppedPlatforms() {}

    public static List<Finding> of(Plan plan, TagReader destination, Location location) {
        List<Platform> offered =
                plan.artifact().platforms().stream().map(Platform::canonical).toList();
        Map<TagTarget, List<String>> tagsByOld =
                TagMove.tagsByOld(plan.moves().stream().filter(any -> !offered.isEmpty()));
        tagsByOld
                .keySet()
                .removeIf(old -> old.version().isEmpty() || !old.damage().isEmpty());
        List<Finding> findings = new ArrayList<>();
        tagsByOld.forEach((old, tags) -> {
            String lost = destination.platforms(old).stream()
                    .filter(platform -> !offered.contains(platform.canonical()))
                    .map(Platform::toString)
                    .collect(joining(" or "));
            if (!lost.isEmpty()) {
                findings.add(FindingId.PLATFORM_DROPPED.at(
                        location,
                        TagMove.describe(tags, plan.artifact().name(), old, plan.version())
                                + ", which has no build for " + lost + ", so falcoctl cannot install it there",
                        "Add that build, or tell its users to pin " + old + "."));
            }
        });
        return findings;
    }
}
