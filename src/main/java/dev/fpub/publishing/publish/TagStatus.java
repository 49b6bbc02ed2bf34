package dev.fpub.publishing.publish;

import dev.fpub.base.version.Version;
import dev.fpub.registry.oci.Digest;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** Where a floating tag points, and where it belongs. */
public record TagStatus(FloatingTag tag, Optional<TagTarget> points, Optional<Version> belongs, State state) {
    /** Whether the tag is where it belongs. */
    public enum State {
        OK,
        MISSING,
        MISPLACED,
        /** No version is left in the tag's range, and registries cannot be relied on to delete a tag. */
        STRANDED;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** The status of every floating tag that exists or should, widest first. */
    public static List<TagStatus> ofAll(TagReader reader, TagState listed) {
        Set<FloatingTag> floating = new HashSet<>(listed.floatingTags());
        listed.versions().stream()
                .flatMap(version -> FloatingTag.of(version).stream())
                .filter(tag -> listed.best(tag).isPresent())
                .forEach(floating::add);
        Set<String> rivals = listed.floatingTags().stream()
                .flatMap(tag -> listed.best(tag).flatMap(listed::tagOf).stream())
                .collect(Collectors.toSet());
        TagState state = reader.read(listed, rivals);
        return floating.stream()
                .map(tag -> of(tag, state))
                .sorted(Comparator.<TagStatus>comparingInt(
                                status -> status.tag.range().size())
                        .thenComparing(
                                status -> status.belongs.orElse(null), Comparator.nullsLast(Comparator.reverseOrder()))
                        .thenComparing(status -> status.tag.name()))
                .toList();
    }

    private static TagStatus of(FloatingTag tag, TagState state) {
        Optional<TagTarget> points = state.target(tag.name());
        Optional<Version> belongs = state.best(tag);
        Optional<Digest> right =
                belongs.flatMap(state::tagOf).flatMap(state::target).map(TagTarget::digest);
        State verdict = belongs.isEmpty()
                ? State.STRANDED
                : points.isEmpty()
                        ? State.MISSING
                        : right.equals(points.map(TagTarget::digest)) ? State.OK : State.MISPLACED;
        return new TagStatus(tag, points, belongs, verdict);
    }

    public boolean needsRepair() {
        return state == State.MISSING || state == State.MISPLACED;
    }
}
