package dev.fpub.command.copy;

import static java.util.stream.Collectors.toSet;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Finding;
import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.Location;
import dev.fpub.base.tasks.Lazy;
import dev.fpub.base.tasks.Parallel;
import dev.fpub.base.version.Need;
import dev.fpub.base.version.Version;
import dev.fpub.publishing.artifact.Artifact;
import dev.fpub.publishing.publish.FloatingTag;
import dev.fpub.publishing.publish.Plan;
import dev.fpub.publishing.publish.Planner;
import dev.fpub.publishing.publish.Retagging;
import dev.fpub.publishing.publish.TagMove;
import dev.fpub.publishing.publish.TagReader;
import dev.fpub.publishing.publish.TagRequest;
import dev.fpub.publishing.publish.TagState;
import dev.fpub.publishing.publish.Tags;
import dev.fpub.registry.oci.Denial;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Plans the copy of versions from one repository to another, with their digests, and of the yanks that concern it. */
final class Transfer {
    private final TagReader source;
    private final TagReader destination;
    private final boolean force;
    private final Consumer<Finding> warnings;
    private final Lazy<TagState> here;
    private final Lazy<TagState> there;

    Transfer(TagReader source, TagReader destination, boolean force, Consumer<Finding> warnings) {
        this.source = source;
        this.warnings = warnings;
        this.destination = destination;
        this.force = force;
        this.here = new Lazy<>(destination::whole);
        // Some registries let a user pull but not list. Yank markers are then asked for by name only.
        this.there = new Lazy<>(() -> new TagState(Denial.orElse(source.store()::tags, List.of()), Map.of()));
    }

    /** Starts listing the tags on both sides, while the artifacts are fetched. */
    Transfer started() {
        here.prepare();
        there.prepare();
        return this;
    }

    /** Plans one version, under the tags that a push would write unless some are named. Its plan comes first. */
    List<Plan> one(String tagOrDigest, List<String> named) {
        Artifact artifact = Artifact.read(source.store(), tagOrDigest);
        Version version = versionOf(artifact);
        Map<Version, Artifact> artifacts = new LinkedHashMap<>(Map.of(version, artifact));
        replacements(artifacts.keySet()).forEach(other -> artifacts.put(other, source.artifact(there.get(), other)));
        return plans(
                artifacts,
                Map.of(version, new TagRequest(named, /* addsFloating= */ false, force).tagsFor(version)),
                Map.of());
    }

    List<Plan> all() {
        return some(source.everyVersion());
    }

    /** Plans several versions. Each floating tag is asked for only by the best of them; the destination's tag policy then decides. */
    List<Plan> some(SortedMap<Version, Artifact> artifacts) {
        TagState listed = new TagState(names(artifacts.keySet()), Map.of()).with(markers(yanked(artifacts.keySet())));
        // Half a release is copied under its exact tag alone.
        TagState copied = source.withIncomplete(listed, TagState::leaders);
        Map<Version, List<String>> tags = new HashMap<>();
        for (Version version : artifacts.keySet()) {
            Stream<String> floating = FloatingTag.of(version).stream()
                    .filter(tag -> copied.best(tag).equals(Optional.of(version)))
                    .map(FloatingTag::name);
            tags.put(
                    version,
                    Stream.concat(Stream.of(version.toString()), floating).toList());
        }
        return plans(artifacts, tags, copied.incomplete());
    }

    /** The source's versions without which a floating tag of the destination would stay on a yanked one. */
    List<Version> replacements(Set<Version> copied) {
        Set<Version> yanked = yanked(copied);
        TagState offered = there.get().with(markers(yanked));
        return yanked.isEmpty()
                ? List.of()
                : Retagging.of(destination, here.get(), yanked).gaining(copied).stranded().stream()
                        .flatMap(tag -> FloatingTag.parse(tag).flatMap(offered::best).stream())
                        .distinct()
                        .toList();
    }

    private List<Plan> plans(
            Map<Version, Artifact> artifacts, Map<Version, List<String>> asked, Map<Version, Need> incomplete) {
        Set<Version> yanked = yanked(artifacts.keySet());
        List<String> askedTags = asked.values().stream().flatMap(List::stream).toList();
        TagState state = destination
                .read(
                        here.get(),
                        Stream.concat(names(artifacts.keySet()).stream(), askedTags.stream())
                                .toList())
                .withIncomplete(incomplete);
        Retagging retagging =
                yanked.isEmpty() ? new Retagging(destination, state, yanked) : Retagging.of(destination, state, yanked);
        Map<Version, List<String>> rolledBack = yanked.isEmpty()
                ? new TreeMap<>()
                : retagging.gaining(artifacts.keySet()).tags(Retagging.Scope.YANKED);

        Planner planner = new Planner(destination, retagging.state(), force);
        List<Plan> plans = new ArrayList<>(Parallel.map(artifacts.entrySet(), each -> {
            Version version = each.getKey();
            List<String> tags = Stream.of(
                            asked.getOrDefault(version, List.of(version.toString())),
                            rolledBack.getOrDefault(version, List.of()))
                    .flatMap(List::stream)
                    .distinct()
                    .toList();
            return planner.copy(each.getValue(), source.store().repository(), version, tags);
        }));

        // For versions that the destination already has, only yank markers and rolled-back tags are left to write.
        Set<String> placed = plans.stream()
                .flatMap(plan -> plan.moves().stream())
                .filter(move -> !move.isHeld())
                .map(TagMove::tag)
                .collect(toSet());
        rolledBack
                .values()
                .forEach(tags -> tags.removeIf(tag -> placed.contains(tag)
                        || (Tags.yankedBy(tag).isPresent() && state.tags().contains(tag))));
        rolledBack.entrySet().removeIf(each -> each.getValue().isEmpty() || artifacts.containsKey(each.getKey()));
        plans.addAll(retagging.plans(rolledBack));
        if (!yanked.isEmpty()) {
            retagging.gaining(artifacts.keySet()).stranded().stream()
                    .filter(tag -> Tags.isChannel(tag) && !placed.contains(tag))
                    .forEach(channel -> warnings.accept(FindingId.CHANNEL_STRANDED.at(
                            Location.NOWHERE,
                            destination.store().repository().at(channel)
                                    + " stays on a yanked version, since the destination has no record of an earlier choice",
                            "Copy the version that you want to that tag, as in `fpub copy SRC:1.2.0 DST:" + channel
                                    + "`.")));
        }
        return plans;
    }

    /** Which of the copied versions, and of those that the destination has, either side has yanked. */
    private Set<Version> yanked(Set<Version> copied) {
        Set<Version> all = new TreeSet<>(here.get().versions());
        all.addAll(copied);
        List<Version> listed = all.stream()
                .filter(version -> there.get().isYanked(version) || here.get().isYanked(version))
                .toList();
        TagState state = source.withUnlistedYanks(
                new TagState(names(all), Map.of()).with(markers(listed)),
                known -> Stream.concat(known.leaders().stream(), copied.stream().limit(1))
                        .toList());
        all.removeIf(version -> !state.isYanked(version));
        return all;
    }

    private static List<String> names(Collection<Version> versions) {
        return versions.stream().map(Version::toString).toList();
    }

    private static List<String> markers(Collection<Version> versions) {
        return versions.stream().map(Tags::yankMarker).toList();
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
