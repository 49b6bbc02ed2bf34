package dev.fpub.lang.falco;

import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** The names of Falco's incubating and sandbox rules. Many rules use them, though Falco does not load those by default. */
public final class OptionalRules {
    private static final Map<String, String> ARTIFACTS = Table.rows("optional-names").stream()
            .collect(Collectors.toMap(row -> row[0] + " " + row[1], row -> row[2]));

    private OptionalRules() {}

    /** The rules that define the name, such as "falco-incubating-rules:6". {@code kind} is "rule", "macro" or "list". */
    public static Optional<String> artifact(String kind, String name) {
        return Optional.ofNullable(ARTIFACTS.get(kind + " " + name));
    }

    /** What to do about the name, if those rules define it. */
    public static Optional<String> hint(String kind, String name) {
        return artifact(kind, name)
                .map(artifact -> "Falco's " + artifact.split("-")[1]
                        + " rules define it, and Falco does not load those by default. Load " + artifact
                        + " first, and add it to `base` or --base.");
    }
}
