package dev.fpub.lang.falco;

import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/** The plugins of Falco's registry. The official ones come with the fields that their READMEs list. */
public final class KnownPlugins {
    private static final Map<String, PluginOffer> BY_NAME = read();

    private KnownPlugins() {}

    public static Optional<PluginOffer> named(String name) {
        return Optional.ofNullable(BY_NAME.get(name));
    }

    /** All of them by name, so that k8saudit comes before its variants. */
    public static Collection<PluginOffer> all() {
        return BY_NAME.values();
    }

    private static Map<String, PluginOffer> read() {
        Map<String, Map<String, Field>> fields = new HashMap<>();
        for (String[] row : Table.rows("plugin-fields")) {
            for (String plugin : Table.words(row[4])) {
                Field field = Field.of(row, Feature.MODELLED, plugin);
                field.flags().add(Field.Flag.DOCUMENTED_ONLY);
                fields.computeIfAbsent(plugin, name -> new HashMap<>()).put(field.name(), field);
            }
        }
        Map<String, PluginOffer> plugins = new TreeMap<>();
        for (String[] row : Table.rows("plugins")) {
            plugins.put(
                    row[0],
                    new PluginOffer(
                            row[0],
                            row[1],
                            row[2],
                            Set.copyOf(Table.words(row[3])),
                            fields.getOrDefault(row[0], Map.of()),
                            Set.copyOf(Table.words(row[4]))));
        }
        return Collections.unmodifiableMap(plugins);
    }
}
