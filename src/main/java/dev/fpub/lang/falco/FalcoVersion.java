package dev.fpub.lang.falco;

import java.util.List;
import java.util.Optional;

/**
 * A minor release of Falco, with the rules engine and the plugin API that it offers.
 *
 * @param eventSchema the layout of its system call events, if it checks that plugins fit it
 */
public record FalcoVersion(String name, Triple engine, Triple pluginApi, Optional<Triple> eventSchema) {
    private static final List<FalcoVersion> KNOWN = Table.rows("releases").stream()
            .map(row -> new FalcoVersion(
                    row[0],
                    Triple.leading(row[1]).orElseThrow(),
                    Triple.leading(row[2]).orElseThrow(),
                    Triple.leading(row[3])))
            .toList();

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
