package dev.fpub.lang.falco;

import java.util.List;

/** A minor release of Falco, with the rules engine and the plugin API that it offers. */
public record FalcoRelease(String name, Triple engine, Triple pluginApi) {
    private static final List<FalcoRelease> KNOWN = Table.rows("releases").stream()
            .map(row -> new FalcoRelease(
                    row[0],
                    Triple.leading(row[1]).orElseThrow(),
                    Triple.leading(row[2]).orElseThrow()))
            .toList();

    /** Every release that fpub knows, oldest first. */
    public static List<FalcoRelease> known() {
        return KNOWN;
    }

    public static FalcoRelease newest() {
        return KNOWN.get(KNOWN.size() - 1);
    }

    @Override
    public String toString() {
        return name;
    }
}
