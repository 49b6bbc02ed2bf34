package dev.fpub.lang.falco;

import dev.fpub.base.problem.Spelling;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** The keys of falco.yaml, with dots between the levels, as in "webserver.enabled". */
public final class ConfigKeys {
    private static final Map<String, FalcoVersions> RELEASES = new TreeMap<>();
    private static final Map<String, String> SUCCESSORS = new HashMap<>();

    static {
        for (String[] row : Table.rows("config-keys")) {
            if (row[1].isEmpty()) {
                SUCCESSORS.put(row[0], row[2]);
            } else {
                RELEASES.put(row[0], FalcoVersions.range(row[1]));
            }
        }
    }

    private ConfigKeys() {}

    public static FalcoVersions having(String key) {
        return RELEASES.getOrDefault(key, FalcoVersions.NONE);
    }

    /** Whether the release has the key, and those below it are fixed and not a user's own names. */
    public static boolean isSection(String key, FalcoVersion release) {
        return having(key).contains(release)
                && RELEASES.keySet().stream().anyMatch(other -> other.startsWith(key + "."));
    }

    /** What the release calls a key that it lacks: its later name, or the one that is spelt most like it. */
    public static Optional<String> meant(String key, FalcoVersion release) {
        String snakeCase = key.replaceAll("(?<=[a-z])(?=[A-Z0-9])", "_").toLowerCase(Locale.ROOT);
        List<String> known = RELEASES.keySet().stream()
                .filter(other -> having(other).contains(release))
                .toList();
        return Optional.ofNullable(SUCCESSORS.get(key)).or(() -> Spelling.nearest(snakeCase, known));
    }
}
