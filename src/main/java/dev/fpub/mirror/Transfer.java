package dev.fpub.mirror;

import static java.util.Objects.requireNonNull;

import dev.fpub.artifact.Artifact;
import dev.fpub.artifact.Version;
import dev.fpub.oci.Store;
import dev.fpub.problem.Failure;
import dev.fpub.problem.Log;
import dev.fpub.publish.FloatingTag;
import dev.fpub.publish.Outcome;
import dev.fpub.publish.Plan;
import dev.fpub.publish.Planner;
import dev.fpub.publish.Publisher;
import dev.fpub.publish.TagReader;
import dev.fpub.publish.TagState;
import dev.fpub.publish.Tags;
import dev.fpub.signing.Signature;
import dev.fpub.tasks.Parallel;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Copies versions from one repository to another, with their digests, signatures and yank markers. */
public final class Transfer {
    private final Store source;
    private final TagReader destination;
    private final boolean force;

    public Transfer(Store from, Store to, boolean force) {
        this.source = from;
        this.destination = new TagReader(to);
        this.force = force;
    }

    /** The tags are those that a push would write, unless some are named. */
    public List<Plan> one(String tagOrDigest, List<String> named) {
        Artifact artifact = Artifact.read(source, tagOrDigest);
        Version version = versionOf(artifact);
        List<String> tags = new ArrayList<>(Tags.asked(version, named, false, force));
        String marker = Tags.yankMarker(version);
        boolean yanked = source.manifest(marker).isPresent();
        if (yanked) {
            tags.add(marker);
        }
        TagState state = destination.around(version, tags);
        return List.of(new Planner(destination, yanked ? state.with(List.of(marker)) : state, force)
                .copy(artifact, version, tags));
    }

    public static SortedMap<Version, Artifact> everyVersion(Store store) {
        TagReader source = new TagReader(store);
        TagState there = source.whole();
        if (there.versions().isEmpty()) {
            throw Failure.unavailable(
                    store.repository() + " has no versions, or was not found", "Check the repository's name.");
        }
        List<Version> versions = List.copyOf(there.versions());
        List<Artifact> artifacts = Parallel.map(versions, (Version version) -> source.artifact(there, version));
        TreeMap<Version, Artifact> byVersion = new TreeMap<>();
        IntStream.range(0, versions.size()).forEach(i -> byVersion.put(versions.get(i), artifacts.get(i)));
        return byVersion;
    }

    /** Each floating tag is asked for once, for the best of the copied versions; the destination's guard then decides. */
    public List<Plan> some(SortedMap<Version, Artifact> artifacts) {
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
            return new Planner(destination, here, force).copy(each.getValue(), version, tags);
        });
    }

    /** Signatures arrive before any tag does. */
    public static List<Outcome> apply(Map<Transfer, List<Plan>> transfers, Log log) {
        IdentityHashMap<Store, Store> sources = new IdentityHashMap<>();
        transfers.keySet().forEach(transfer -> sources.put(transfer.destination.store(), transfer.source));
        List<Plan> plans = transfers.values().stream().flatMap(List::stream).toList();
        return new Publisher(log)
                .apply(
                        plans,
                        plan -> Signature.copy(
                                requireNonNull(sources.get(plan.store())),
                                plan.store(),
                                plan.artifact().digest()));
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
