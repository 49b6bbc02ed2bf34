package dev.fpub.publish;

import dev.fpub.artifact.Version;
import dev.fpub.oci.Digest;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;

/** A repository's tags at one moment, with the targets of those that were read. */
public final class TagState {
    private final Set<String> tags;
    private final Map<String, TagTarget> targets;
    private final NavigableSet<Version> yanked = new TreeSet<>();
    /** For each published version, a tag that leads to it: its own if it has one. */
    private final TreeMap<Version, String> versions = new TreeMap<>();

    private final Map<List<Integer>, Version> bestByRange = new HashMap<>();

    public TagState(Collection<String> tags, Map<String, TagTarget> targets) {
        this.tags = new TreeSet<>(tags);
        this.targets = targets;
        for (String tag : this.tags) {
            Tags.yankedBy(tag).ifPresent(yanked::add);
            Version.ofTag(tag).ifPresent(version -> versions.putIfAbsent(version, tag));
        }
        // falcoctl lets a push leave out the exact tag; the version is published all the same.
        new TreeMap<>(targets)
                .forEach((tag, target) -> target.version()
                        .filter(version -> FloatingTag.parse(tag).isPresent())
                        .ifPresent(version -> versions.putIfAbsent(version, tag)));
        for (Version version : versions.keySet()) {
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
    public NavigableSet<Version> versions() {
        return versions.navigableKeySet();
    }

    public Optional<String> tagOf(Version version) {
        return Optional.ofNullable(versions.get(version));
    }

    public boolean isYanked(Version version) {
        return yanked.contains(version);
    }

    /** Where a floating tag belongs: on the highest stable version in its range that is not yanked. */
    public Optional<Version> best(FloatingTag floating) {
        return Optional.ofNullable(bestByRange.get(floating.range()));
    }

    /** The highest stable version below the given one that is not yanked. */
    public Optional<Version> bestBelow(Version version) {
        return versions().headSet(version, false).descendingSet().stream()
                .filter(this::isOffered)
                .findFirst();
    }

    /** Whether tags may lead users to the version: it is stable and not yanked. */
    public boolean isOffered(Version version) {
        return version.isStable() && !yanked.contains(version);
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
    public TagState with(List<String> more) {
        return new TagState(Stream.concat(tags.stream(), more.stream()).toList(), targets);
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
