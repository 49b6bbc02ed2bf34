package dev.fpub.publish;

import dev.fpub.artifact.Version;
import dev.fpub.oci.Digest;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** Where a floating tag points, and where it belongs. */
public record Placement(FloatingTag tag, Optional<Target> points, Optional<Version> belongs, Status status) {
    /** How the two compare. */
    public enum Status {
        OK,
        MISSING,
        MISPLACED,
        /** No version is left in its range, and registries cannot be relied on to delete a tag. */
        STRANDED;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** Every floating tag that exists or should, widest first. */
    public static List<Placement> survey(Surveyor surveyor, TagState listed) {
        Set<FloatingTag> floating = new HashSet<>(listed.floatingTags());
        listed.versions().stream()
                .flatMap(version -> FloatingTag.of(version).stream())
                .filter(tag -> listed.best(tag).isPresent())
                .forEach(floating::add);
        Set<String> rivals = listed.floatingTags().stream()
                .flatMap(tag -> listed.best(tag).flatMap(listed::tagOf).stream())
                .collect(Collectors.toSet());
        TagState state = surveyor.read(listed, rivals);
        return floating.stream()
                .map(tag -> of(tag, state))
                .sorted(Comparator.<Placement>comparingInt(
                                placement -> placement.tag.range().size())
                        .thenComparing(
                                placement -> placement.belongs.orElse(null),
                                Comparator.nullsLast(Comparator.reverseOrder()))
                        .thenComparing(placement -> placement.tag.name()))
                .toList();
    }

    private static Placement of(FloatingTag tag, TagState state) {
        Optional<Target> points = state.target(tag.name());
        Optional<Version> belongs = state.best(tag);
        Optional<Digest> right =
                belongs.flatMap(state::tagOf).flatMap(state::target).map(Target::digest);
        Status status = belongs.isEmpty()
                ? Status.STRANDED
                : points.isEmpty()
                        ? Status.MISSING
                        : right.equals(points.map(Target::digest)) ? Status.OK : Status.MISPLACED;
        return new Placement(tag, points, belongs, status);
    }

    public boolean needsRepair() {
        return status == Status.MISSING || status == Status.MISPLACED;
    }
}
