package dev.fpub.lang.diff;

import static java.util.stream.Collectors.joining;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** The members that a set has lost and gained. */
record Members(List<String> removed, List<String> added) {
    static Members between(List<String> old, List<String> current) {
        return new Members(without(old, current), without(current, old));
    }

    /** Such as "lost a and gained b, c". Empty if the set is the same. */
    Optional<String> sentence() {
        return Optional.of(Stream.of(Map.entry("lost ", removed), Map.entry("gained ", added))
                        .filter(part -> !part.getValue().isEmpty())
                        .map(part -> part.getKey() + String.join(", ", part.getValue()))
                        .collect(joining(" and ")))
                .filter(text -> !text.isEmpty());
    }

    private static List<String> without(List<String> some, List<String> others) {
        Set<String> left = new LinkedHashSet<>(some);
        others.forEach(left::remove);
        return List.copyOf(left);
    }
}
