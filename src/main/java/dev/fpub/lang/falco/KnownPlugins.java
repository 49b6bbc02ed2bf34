package dev.fpub.lang.falco;

import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** The plugins of Falco's registry. The official ones come with the fields that their READMEs list. */
public final class KnownPlugins {
    private static final Map<String, PluginOffer> BY_NAME = read();
    private static final Map<String, List<String>> SUGGESTED = Table.rows("suggested-fields").stream()
            .collect(Collectors.toMap(row -> row[0], row -> Table.words(row[1])));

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

    /** How a deployment comes to load the plugin. */
    public static String howToLoad(String name) {
        return switch (name) {
            case BuiltIns.CONTAINER_PLUGIN ->
                "Load that plugin. The Helm chart does so if driver.enabled, collectors.enabled and collectors.containerEngine.enabled are true, and falco.plugins does not describe it.";
            case "k8smeta" -> "Load that plugin. The Helm chart does so if collectors.kubernetes.enabled is true.";
            default -> "Install " + name + ", describe it under `plugins`, and name it in `load_plugins`.";
        };
    }

    /** Whether fpub knows the plugin's fields without its binary. */
    public static boolean hasFields(String name) {
        return name.equals(BuiltIns.CONTAINER_PLUGIN)
                || named(name).filter(plugin -> !plugin.fields().isEmpty()).isPresent();
    }

    /** The fields that an official plugin suggests for every alert. */
    public static List<String> suggestedBy(String name) {
        return SUGGESTED.getOrDefault(name, List.of());
    }
}
