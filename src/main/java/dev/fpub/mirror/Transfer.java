package dev.fpub.mirror;

import dev.fpub.artifact.Artifact;
import dev.fpub.artifact.Version;
import dev.fpub.oci.Store;
import dev.fpub.problem.Failure;
import dev.fpub.publish.FloatingTag;
import dev.fpub.publish.Plan;
import dev.fpub.publish.Planner;
import dev.fpub.publish.Safeguards;
import dev.fpub.publish.TagReader;
import dev.fpub.publish.TagRequest;
import dev.fpub.publish.TagState;
import dev.fpub.publish.Tags;
import dev.fpub.tasks.Parallel;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Plans the copy of versions from one repository to another, with their digests and yank markers. */
record Transfer(Store source, TagReader destination, Safeguards safeguards) {

    /** Plans one version, under the tags that a push would write unless some are named. */
    List<Plan> one(String tagOrDigest, List<String> named) {
        Artifact artifact = Artifact.read(source, tagOrDigest);
        Version version = versionOf(artifact);
        List<String> tags =
                new ArrayList<>(new TagRequest(named, TagRequest.Floating.NOT_ADDED, safeguards).tagsFor(version));
        String marker = Tags.yankMarker(version);
        boolean yanked = source.manifest(marker).isPresent();
        if (yanked) {
            tags.add(marker);
        }
        TagState state = destination.around(version, tags);
        return List.of(new Planner(destination, yanked ? state.with(List.of(marker)) : state, safeguards)
                .copy(artifact, source.repository(), version, tags));
    }

    /**
     * Plans several versions. Each floating tag is asked for only by the best of them; the destination's tag policy
     * then decides.
     */
    List<Plan> some(SortedMap<Version, Artifact> artifacts) {
        Predicate<Version> yankedAtSource = new TagState(source.tags(), Map.of())::isYanked;
        List<String> markers = artifacts.keySet().stream()
                .filter(yankedAtSource)
                .map(Tags::yankMarker)
                .toList();
        List<String> exact = artifacts.keySet().stream().map(Version::toString).toList();
        TagState here = destination
                .read(
                        destination.whole(),
                        Stream.concat(markers.stream(), exact.stream()).toList())
                .with(markers);
        TagState copied = new TagState(exact, Map.of())
                .with(artifacts.keySet().stream()
                        .filter(here::isYanked)
                        .map(Tags::yankMarker)
                        .toList());
        return Parallel.map(artifacts.entrySet(), (Map.Entry<Version, Artifact> each) -> {
            Version version = each.getKey();
            List<String> tags = new ArrayList<>(List.of(version.toString()));
            FloatingTag.of(version).stream()
                    .filter(floating -> copied.best(floating).equals(Optional.of(version)))
                    .forEach(floating -> tags.add(floating.name()));
            if (yankedAtSource.test(version)) {
                tags.add(Tags.yankMarker(version));
            }
            return new Planner(destination, here, safeguards).copy(each.getValue(), source.repository(), version, tags);
        });
    }

    static Version versionOf(Artifact artifact) {
        return artifact.config()
                .semantic()
                .orElseThrow(() -> Failure.refused(
                        artifact.digest() + " has the version '"
                                + artifact.config().version() + "', which is not semantic",
                        "falcoctl cannot install it either; copy a newer release."));
    }
}
