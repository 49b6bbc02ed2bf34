package dev.fpub.lang.falco;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * A minor release of Falco, with the rules engine and the plugin API that it offers.
 *
 * @param position its place among the {@link #known} releases
 * @param eventSchema the layout of its system call events, if it checks that plugins fit it
 */
public record FalcoVersion(int position, String name, Triple engine, Triple pluginApi, Optional<Triple> eventSchema) {
    private static final List<FalcoVersion> KNOWN = read();

    private static List<FalcoVersion> read() {
        List<FalcoVersion> releases = new ArrayList<>();
        for (String[] row : Table.rows("releases")) {
            releases.add(new FalcoVersion(
                    releases.size(),
                    row[0],
                    Triple.leading(row[1]).orElseThrow(),
                    Triple.leading(row[2]).orElseThrow(),
                    Triple.leading(row[3])));
        }
        return List.copyOf(releases);
    }

    /** Every release that fpub knows, oldest first. */
    public static List<FalcoVersion> known() {
        return KNOWN;
    }

    public static FalcoVersion newest() {
        return KNOWN.get(KNOWN.size() - 1);
    }

    @Override
    public String toString() {
        return name;
    }
}
