package dev.fpub.publish;

import static java.util.Objects.requireNonNull;

import dev.fpub.artifact.Artifact;
import dev.fpub.artifact.Version;
import dev.fpub.oci.Digest;
import dev.fpub.oci.Manifest;
import dev.fpub.oci.Store;
import dev.fpub.problem.Failure;
import dev.fpub.tasks.Memo;
import dev.fpub.tasks.Parallel;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Predicate;

/** Reads a repository's {@link TagState}, fetching only the tags that can matter and each digest only once. */
public final class TagReader {
    private final Store store;
    private final Map<Digest, Manifest> manifests = new ConcurrentHashMap<>();
    private final Memo<Digest, Artifact> artifacts;
    private final Memo<Version, Boolean> markers =
            new Memo<>(version -> digest(Tags.yankMarker(version)).isPresent());
    private final Map<Digest, Version> knownVersions = new ConcurrentHashMap<>();

    public TagReader(Store store) {
        this.store = store;
        this.artifacts = new Memo<>(digest -> Artifact.read(store, requireNonNull(manifests.get(digest))));
    }

    /** A reader that fetches no config whose version the given state already has. */
    static TagReader knowing(Store store, TagState earlier) {
        TagReader reader = new TagReader(store);
        earlier.targets()
                .forEach(target -> target.version().ifPresent(version -> reader.remember(target.digest(), version)));
        return reader;
    }

    public Store store() {
        return store;
    }

    /** Reads the tags that decide how one version can be published under the asked ones. */
    public TagState around(Version version, Collection<String> asked) {
        TagState listed = new TagState(store.tags(), Map.of());
        Set<String> wanted = new TreeSet<>(asked);
        wanted.addAll(floatingFrom(version, listed));
        listed.tagOf(version).ifPresent(wanted::add);
        Map<String, Digest> digests = digests(listed, wanted);
        // On a re-run every tag shares the exact tag's digest, and no config has to be fetched.
        Optional.ofNullable(digests.get(version.toString())).ifPresent(digest -> remember(digest, version));
        return withTargets(listed, digests);
    }

    /** Reads enough to tell whether a version above the given one has appeared. */
    TagState above(Version version) {
        TagState listed = new TagState(store.tags(), Map.of());
        return read(listed, floatingFrom(version, listed));
    }

    /** The floating tags that may be the only record of a version at or above the given one. */
    private static List<String> floatingFrom(Version version, TagState listed) {
        return listed.floatingTags().stream()
                .filter(tag -> tag.covers(version)
                        || (tag.reaches(version) && listed.best(tag).isEmpty()))
                .map(FloatingTag::name)
                .toList();
    }

    /** Reads every floating tag. */
    public TagState whole() {
        TagState listed = new TagState(store.tags(), Map.of());
        return read(
                listed, listed.floatingTags().stream().map(FloatingTag::name).toList());
    }

    /** The artifact of every version, lowest first. Throws if there is none. */
    public SortedMap<Version, Artifact> everyVersion() {
        TagState state = whole();
        if (state.versions().isEmpty()) {
            throw Failure.unavailable(
                    store.repository() + " has no versions, or was not found", "Check the repository's name.");
        }
        SortedMap<Version, Artifact> byVersion = new TreeMap<>();
        Parallel.map(state.versions(), (Version version) -> Map.entry(version, artifact(state, version)))
                .forEach(read -> byVersion.put(read.getKey(), read.getValue()));
        return byVersion;
    }

    /**
     * The state with the yank markers that its listing lacks, which can be older than a yank. They are asked for by name,
     * of the versions that would get a tag, until none of those is yanked.
     */
    public TagState withUnlistedYanks(TagState listed, Function<TagState, Collection<Version>> candidates) {
        TagState state = listed;
        while (true) {
            List<Version> unknown = candidates.apply(state).stream()
                    .filter(Predicate.not(state::isYanked))
                    .distinct()
                    .toList();
            List<Version> found = Parallel.filter(unknown, markers::get);
            if (found.isEmpty()) {
                return state;
            }
            state = state.with(found.stream().map(Tags::yankMarker).toList());
        }
    }

    /** The given state, with the targets of more tags read. */
    public TagState read(TagState state, Collection<String> wanted) {
        return withTargets(state, digests(state, wanted));
    }

    public Optional<TagTarget> target(String tag) {
        return digest(tag).map(digest -> target(tag, digest));
    }

    private Map<String, Digest> digests(TagState state, Collection<String> wanted) {
        Map<String, Digest> digests = new ConcurrentHashMap<>();
        List<String> unread = wanted.stream()
                .filter(tag -> state.tags().contains(tag) && state.target(tag).isEmpty())
                .toList();
        Parallel.each(unread, (String tag) -> digest(tag).ifPresent(digest -> digests.put(tag, digest)));
        return digests;
    }

    private TagState withTargets(TagState state, Map<String, Digest> digests) {
        Map<String, TagTarget> targets = new ConcurrentHashMap<>();
        Parallel.each(
                digests.entrySet(),
                (Map.Entry<String, Digest> tag) -> targets.put(tag.getKey(), target(tag.getKey(), tag.getValue())));
        state.tags().forEach(tag -> state.target(tag).ifPresent(target -> targets.put(tag, target)));
        return targets.isEmpty() ? state : new TagState(state.tags(), targets);
    }

    private Optional<Digest> digest(String tag) {
        Optional<Manifest> manifest = store.manifest(tag);
        manifest.ifPresent(found -> manifests.put(found.digest(), found));
        return manifest.map(Manifest::digest);
    }

    private TagTarget target(String tag, Digest digest) {
        return new TagTarget(digest, Version.ofTag(tag).or(() -> versionOf(digest)));
    }

    public Artifact artifact(TagTarget target) {
        return artifacts.get(target.digest());
    }

    /** The artifact of a version that the state lists. */
    public Artifact artifact(TagState state, Version version) {
        String tag = state.tagOf(version).orElseThrow();
        return artifact(state.target(tag)
                .or(() -> target(tag))
                .orElseThrow(() -> Failure.damaged(store.repository().at(tag) + " is listed but has no manifest")));
    }

    /** Records a digest's version, so that its config need not be fetched. */
    void remember(Digest digest, Version version) {
        knownVersions.put(digest, version);
    }

    private Optional<Version> versionOf(Digest digest) {
        if (knownVersions.containsKey(digest)) {
            return Optional.of(knownVersions.get(digest));
        }
        try {
            return artifacts.get(digest).config().semantic();
        } catch (Failure failure) {
            if (failure.kind() != Failure.Kind.DAMAGED) {
                throw failure;
            }
            // An artifact that falcoctl cannot install counts as no version, so no tag has to stay ahead of it.
            return Optional.empty();
        }
    }
}
