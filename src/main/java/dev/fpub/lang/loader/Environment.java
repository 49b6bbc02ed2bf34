package dev.fpub.lang.loader;

import dev.fpub.base.version.Need;
import dev.fpub.base.version.Version;
import dev.fpub.lang.falco.PluginOffer;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What is loaded with some rules.
 *
 * @param plugins the plugins whose fields fpub has read from their binaries
 * @param ownPlugins the plugins that are released with the rules, built or not, each with its version if that is known
 * @param required the plugins that the release depends on, besides those that the rules name
 */
public record Environment(
        Base base, List<PluginOffer> plugins, Map<String, Optional<Version>> ownPlugins, List<Need> required) {

    public static Environment after(Base base) {
        return new Environment(base, List.of(), Map.of(), List.of());
    }

    /** For an earlier release of the same rules, which came with earlier builds of their plugins. */
    public Environment withoutAnswers() {
        return new Environment(
                base,
                List.of(),
                Stream.concat(ownPlugins.keySet().stream(), plugins.stream().map(PluginOffer::name))
                        .distinct()
                        .collect(Collectors.toMap(name -> name, name -> Optional.empty())),
                required);
    }

    /** Those of the {@link #plugins} that are released with the rules. */
    List<PluginOffer> ownOffers() {
        return plugins.stream()
                .filter(plugin -> ownPlugins.containsKey(plugin.name()))
                .toList();
    }
}
