package dev.fpub.publishing.publish;

import static java.util.Objects.requireNonNull;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.tasks.Memo;
import dev.fpub.base.tasks.Parallel;
import dev.fpub.base.tasks.Task;
import dev.fpub.base.version.Need;
import dev.fpub.base.version.Version;
import dev.fpub.publishing.artifact.Artifact;
import dev.fpub.registry.oci.Denial;
import dev.fpub.registry.oci.Descriptor;
import dev.fpub.registry.oci.Digest;
import dev.fpub.registry.oci.Manifest;
import dev.fpub.registry.oci.Platform;
import dev.fpub.registry.oci.Reference;
import dev.fpub.registry.oci.Store;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Reads a repository's {@link TagState}, fetching only the tags that can matter and each digest only once. A listing
 * can be older than a write, so the tags that decide something are also asked for by name. */
public final class TagReader {
    private final Store store;
    private final Optional<Siblings> siblings;
    private final Map<Digest, Manifest> manifests = new ConcurrentHashMap<>();
    private final Memo<Digest, Artifact> artifacts;

    private final Map<Digest, Version> knownVersions = new ConcurrentHashMap<>();

    public TagReader(Store store) {
        this(store, Optional.empty());
    }

    /** A reader for work that sends tags to versions other than the one that it publishes. */
    public TagReader(Store store, Siblings siblings) {
        this(store, Optional.of(siblings));
    }

    private TagReader(Store store, Optional<Siblings> siblings) {
        this.store = store;
        this.siblings = siblings;
        this.artifacts = new Memo<>(digest -> Artifact.read(store, requireNonNull(manifests.get(digest))));
    }

    /** A reader that fetches no config whose version the given state already has. */
    static TagReader knowing(Store store, Siblings siblings, TagState earlier) {
        TagReader reader = new TagReader(store, siblings);
        earlier.targets()
                .forEach(target -> target.version().ifPresent(version -> reader.remember(target.digest(), version)));
        return reader;
    }

    public Store store() {
        return store;
    }

    /** Reads the tags that decide how one version can be published under the asked ones. */
    public TagState around(Version version, Collection<String> asked) {
        Set<String> named = new TreeSet<>(asked);
        named.addAll(Tags.standard(version));
        named.add(Tags.yankMarker(version));
        Map<String, Digest> digests = new HashMap<>();
        TagState listed = listedBeside(named, digests);

        List<String> more = Stream.concat(floatingFrom(version, listed).stream(), listed.tagOf(version).stream())
                .filter(tag -> !named.contains(tag))
                .toList();
        digests.putAll(digests(listed, more));
        // On a re-run every tag shares the exact tag's digest, and no config has to be fetched.
        Optional.ofNullable(digests.get(version.toString())).ifPresent(digest -> remember(digest, version));
        return withUnlistedYanks(withTargets(listed, digests), state -> rivals(version, state));
    }

    /** Reads enough to tell whether a version above the given one has appeared, or this one has been yanked. */
    TagState above(Version version, Collection<FloatingTag> floating) {
        Set<String> named = floating.stream().map(FloatingTag::name).collect(Collectors.toCollection(TreeSet::new));
        Map<String, Digest> digests = new HashMap<>();
        TagState listed = listedBeside(named, digests);
        digests.putAll(digests(
                listed,
                floatingFrom(version, listed).stream()
                        .filter(tag -> !named.contains(tag))
                        .toList()));
        return withTargets(listed, digests);
    }

    /** The higher versions that hold one of the given one's floating tags. */
    static List<Version> rivals(Version version, TagState state) {
        return FloatingTag.of(version).stream()
                .flatMap(tag -> state.best(tag).stream())
                .filter(best -> best.isAbove(version))
                .toList();
    }

    /**
     * Lists the tags while it asks for the named ones, and adds those that it finds to {@code digests}. A denial is an error only if the listing shows that the repository exists.
     */
    private TagState listedBeside(Collection<String> named, Map<String, Digest> digests) {
        Task<List<String>> listing = Task.start(store::tags);
        Map<String, Digest> found = new ConcurrentHashMap<>();
        Parallel.each(
                named,
                tag -> Denial.unless(
                                () -> digest(tag),
                                Optional.<Digest>empty(),
                                () -> !listing.join().isEmpty())
                        .ifPresent(digest -> found.put(tag, digest)));
        digests.putAll(found);
        return new TagState(listing.join(), Map.of());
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
        Map<String, Digest> digests = new HashMap<>();
        TagState listed = listedBeside(List.of(Reference.LATEST), digests);
        digests.putAll(digests(
                listed,
                listed.floatingTags().stream()
                        .filter(tag -> !tag.equals(FloatingTag.LATEST))
                        .map(FloatingTag::name)
                        .toList()));
        return withIncomplete(
                withUnlistedYanks(withTargets(listed, digests), TagState::leaders), TagState::awaitingTags);
    }

    /** The state in which none of the versions that would get a tag is half of a release, or yanked unseen in its place. */
    public TagState withIncomplete(TagState given, Function<TagState, Collection<Version>> candidates) {
        Set<Version> asked = new HashSet<>();
        for (TagState state = given; ; ) {
            TagState current = state;
            Map<Version, Need> found = new ConcurrentHashMap<>();
            Parallel.each(
                    candidates.apply(state).stream().filter(asked::add).toList(),
                    version -> missingDependency(current, version).ifPresent(need -> found.put(version, need)));
            if (found.isEmpty()) {
                return state;
            }
            state = withUnlistedYanks(state.withIncomplete(found), candidates);
        }
    }

    /** Whether a channel may be sent to a version that the state has. */
    public boolean canTakeTags(TagState state, Version version) {
        return !state.isYanked(version)
                && !hasMarker(version)
                && missingDependency(state, version).isEmpty();
    }

    boolean hasMarker(Version version) {
        return digest(Tags.yankMarker(version)).isPresent();
    }

    private Optional<Need> missingDependency(TagState state, Version version) {
        try {
            return siblings.flatMap(project ->
                    project.missing(store.repository(), artifact(state, version).config()));
        } catch (Failure failure) {
            // Damage is reported by whatever would write the tag.
            if (failure.kind() != Failure.Kind.DAMAGED) {
                throw failure;
            }
            return Optional.empty();
        }
    }

    /** The given state, with those of the named tags that exist, whether it lists them or not. */
    public TagState readByName(TagState state, Collection<String> named) {
        return withTargets(state, digests(state.with(named), named));
    }

    /** The artifact of every version, lowest first. Throws if there is none. */
    public SortedMap<Version, Artifact> everyVersion() {
        TagState state = whole();
        if (state.versions().isEmpty()) {
            throw Failure.unavailable(
                    store.repository() + " has no versions, or was not found", "Check the repository's name.");
        }
        SortedMap<Version, Artifact> byVersion = new TreeMap<>();
        Parallel.map(state.versions(), version -> Map.entry(version, artifact(state, version)))
                .forEach(read -> byVersion.put(read.getKey(), read.getValue()));
        return byVersion;
    }

    /**
     * Adds the yank markers that a stale listing lacks. It asks by name for the marker of each version that would get a tag, and repeats that while one turns out to be yanked.
     */
    public TagState withUnlistedYanks(TagState listed, Function<TagState, Collection<Version>> candidates) {
        Set<Version> asked = new HashSet<>();
        TagState state = listed;
        while (true) {
            List<Version> unknown = candidates.apply(state).stream()
                    .filter(Predicate.not(state::isYanked))
                    .filter(asked::add)
                    .toList();
            List<Version> found = Parallel.filter(unknown, this::hasMarker);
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
        Parallel.each(unread, tag -> digest(tag).ifPresent(digest -> digests.put(tag, digest)));
        return digests;
    }

    private TagState withTargets(TagState state, Map<String, Digest> digests) {
        Map<String, TagTarget> targets = new ConcurrentHashMap<>();
        Parallel.each(digests.entrySet(), tag -> targets.put(tag.getKey(), target(tag.getKey(), tag.getValue())));
        return state.with(targets);
    }

    private Optional<Digest> digest(String tag) {
        Optional<Manifest> manifest = store.manifest(tag);
        manifest.ifPresent(found -> manifests.put(found.digest(), found));
        return manifest.map(Manifest::digest);
    }

    private TagTarget target(String tag, Digest digest) {
        Optional<Version> known = Version.ofTag(tag)
                .or(() -> Tags.yankedBy(tag))
                .or(() -> Optional.ofNullable(knownVersions.get(digest)));
        try {
            return new TagTarget(
                    digest, known.or(() -> artifacts.get(digest).config().semantic()));
        } catch (Failure failure) {
            if (failure.kind() != Failure.Kind.DAMAGED) {
                throw failure;
            }
            // What was never a Falco artifact is no version, so no tag has to stay ahead of it.
            return new TagTarget(
                    digest,
                    Optional.empty(),
                    Artifact.isForeign(store, requireNonNull(manifests.get(digest))) ? "" : failure.getMessage());
        }
    }

    /** The releases that a tag has led to, as far as the repository tells, lowest first. Yanked ones and snapshots are left out. */
    public List<Version> delivered(TagState state, String tag, TagTarget current) {
        Stream<Version> earlier = FloatingTag.parse(tag)
                .map(floating -> state.stableVersions().stream()
                        .filter(version -> floating.covers(version)
                                && current.version().filter(version::isBelow).isPresent()))
                .orElseGet(() -> Tags.isChannel(tag)
                        ? new ChannelHistory(this, state, tag).versions().stream()
                        : Stream.empty());
        return Stream.concat(earlier, current.version().stream())
                .filter(version -> state.has(version) && !state.isYanked(version) && !version.isSnapshot())
                .distinct()
                .sorted()
                .toList();
    }

    public Artifact artifact(TagTarget target) {
        return artifacts.get(target.digest());
    }

    /** The platforms that a target's index lists. Nothing more is fetched for that. */
    public List<Platform> platforms(TagTarget target) {
        return requireNonNull(manifests.get(target.digest())).children().stream()
                .map(Descriptor::platform)
                .filter(Objects::nonNull)
                .toList();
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
}
