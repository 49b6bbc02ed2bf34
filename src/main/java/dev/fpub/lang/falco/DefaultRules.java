package dev.fpub.lang.falco;

import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** The names that Falco's default rules define. fpub keeps only the names, not what they stand for. */
public final class DefaultRules {
    private static final Map<String, Set<String>> BY_KIND = Table.rows("default-names").stream()
            .collect(Collectors.groupingBy(
                    row -> row[0], Collectors.mapping(row -> row[1], Collectors.toUnmodifiableSet())));

    private DefaultRules() {}

    /** {@code kind} is "rule", "macro" or "list". */
    public static Set<String> names(String kind) {
        return BY_KIND.getOrDefault(kind, Set.of());
    }
}
