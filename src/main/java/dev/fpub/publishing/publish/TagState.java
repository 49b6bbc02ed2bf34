package dev.fpub.publishing.publish;

import dev.fpub.base.version.Need;
import dev.fpub.base.version.Version;
import dev.fpub.registry.oci.Digest;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A repository's tags at one moment, with the targets of those that were read. Pre-releases are parsed only when asked
 * for, since a repository can have thousands of snapshots.
 */
public final class TagState {
    private final Set<String> tags;
    private final Map<String, TagTarget> targets;
    /** The versions that are known to lack a dependency in their project, and that dependency. */
    private final Map<Version, Need> incomplete;

    /** A tag for each stable version: its exact tag, or else the floating tag whose config names that version. */
    private final TreeMap<Version, String> known = new TreeMap<>();

    private final Map<List<Integer>, Version> bestByRange = new HashMap<>();
    private @Nullable NavigableSet<Version> versions;

    public TagState(Collection<String> tags, Map<String, TagTarget> targets) {
        this(tags, targets, Map.of());
    }

    private TagState(Collection<String> tags, Map<String, TagTarget> targets, Map<Version, Need> incomplete) {
        this.incomplete = incomplete;
        this.tags = new TreeSet<>(tags);
        this.targets = targets;
        for (String tag : this.tags) {
            if (tag.indexOf('-') < 0) {
                Version.ofTag(tag).ifPresent(version -> known.putIfAbsent(version, tag));
            }
        }

        // falcoctl lets a push leave out the exact tag, and a listing can lack it. The version is published all the
        // same.
        new TreeMap<>(targets)
                .forEach((tag, target) -> target.version()
                        .filter(version -> FloatingTag.parse(tag).isPresent()
                                && tagOf(version).isEmpty())
                        .ifPresent(version -> known.put(version, tag)));
        for (Version version : known.keySet()) {
            if (isOffered(version)) {
                FloatingTag.of(version).forEach(floating -> bestByRange.put(floating.range(), version));
            }
        }
    }

    public Set<String> tags() {
        return tags;
    }

    public Optional<TagTarget> target(String tag) {
        return Optional.ofNullable(targets.get(tag));
    }

    /** The published versions, lowest first, with pre-releases and yanked ones. */
    public synchronized NavigableSet<Version> versions() {
        if (versions == null) {
            versions = Stream.concat(
                            known.keySet().stream(),
                            tags.stream()
                                    .filter(tag -> tag.indexOf('-') >= 0)
                                    .flatMap(tag -> Version.ofTag(tag).stream()))
                    .collect(Collectors.toCollection(TreeSet::new));
        }
        return versions;
    }

    /** The stable versions, highest first, with yanked ones. */
    public List<Version> stableVersions() {
        return known.descendingKeySet().stream().filter(Version::isStable).toList();
    }

    public boolean has(Version version) {
        return tagOf(version).isPresent();
    }

    /** Whether no tag that was listed or read is on the version, so that none can hold a build of it. */
    public boolean isNew(Version version) {
        return !has(version)
                && targets.values().stream()
                        .noneMatch(target -> target.version().equals(Optional.of(version)));
    }

    public Optional<String> tagOf(Version version) {
        return Stream.of(version.toString(), "v" + version)
                .filter(tags::contains)
                .findFirst()
                .or(() -> Optional.ofNullable(known.get(version)));
    }

    public boolean isYanked(Version version) {
        return tags.contains(Tags.yankMarker(version)) || tags.contains(Tags.yankMarker("v" + version));
    }

    /** Whether tags may lead users to the version: it is stable, not yanked, and not known to be incomplete. */
    public boolean isOffered(Version version) {
        return version.isStable() && !isYanked(version) && !incomplete.containsKey(version);
    }

    public Map<Version, Need> incomplete() {
        return incomplete;
    }

    /** This state, in which more versions are known to be incomplete. */
    public TagState withIncomplete(Map<Version, Need> more) {
        Map<Version, Need> all = new TreeMap<>(incomplete);
        all.putAll(more);
        return more.isEmpty() ? this : new TagState(tags, targets, all);
    }

    /** The versions that a floating tag belongs on and is not on. */
    Set<Version> awaitingTags() {
        return leaders().stream()
                .filter(version -> FloatingTag.of(version).stream()
                        .anyMatch(tag -> best(tag).equals(Optional.of(version))
                                && !target(tag.name())
                                        .flatMap(TagTarget::version)
                                        .equals(Optional.of(version))))
                .collect(Collectors.toSet());
    }

    /** Where a floating tag belongs: on the highest stable version in its range that is not yanked. */
    public Optional<Version> best(FloatingTag floating) {
        return Optional.ofNullable(bestByRange.get(floating.range()));
    }

    /** The highest stable version below the given one that is not yanked. */
    public Optional<Version> bestBelow(Version version) {
        return known.headMap(version, false).descendingKeySet().stream()
                .filter(this::isOffered)
                .findFirst();
    }

    /** The versions that some floating tag belongs on. */
    public Set<Version> leaders() {
        return new TreeSet<>(bestByRange.values());
    }

    /** The channel tags, by name. */
    public List<String> channels() {
        return tags.stream().filter(Tags::isChannel).toList();
    }

    public List<FloatingTag> floatingTags() {
        return tags.stream()
                .flatMap(tag -> FloatingTag.parse(tag).stream())
                .filter(floating ->
                        !floating.looksLikeBuildNumber() || best(floating).isPresent())
                .toList();
    }

    /** This state as it will be once more tags are written. */
    public TagState with(Collection<String> more) {
        return tags.containsAll(more)
                ? this
                : new TagState(Stream.concat(tags.stream(), more.stream()).toList(), targets, incomplete);
    }

    /** This state with more tags, and what they point at. */
    TagState with(Map<String, TagTarget> found) {
        Map<String, TagTarget> all = new HashMap<>(targets);
        all.putAll(found);
        return found.isEmpty()
                ? this
                : new TagState(
                        Stream.concat(tags.stream(), found.keySet().stream()).toList(), all, incomplete);
    }

    Collection<TagTarget> targets() {
        return targets.values();
    }

    List<String> tagsOn(Digest digest) {
        return targets.keySet().stream()
                .filter(tag -> target(tag).orElseThrow().digest().equals(digest))
                .sorted()
                .toList();
    }
}
