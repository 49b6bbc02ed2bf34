package dev.fpub.lang.loader;

import dev.fpub.base.version.Need;
import dev.fpub.lang.falco.PluginOffer;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What is loaded with some rules.
 *
 * @param plugins the plugins whose own answers fpub has
 * @param ownPlugins the names of the plugins that are known to come with the rules, whether or not it has their answers
 * @param required the plugins that the release depends on, besides those that the rules name
 */
public record Environment(Base base, List<PluginOffer> plugins, Set<String> ownPlugins, List<Need> required) {
    public static Environment after(Base base) {
        return new Environment(base, List.of(), Set.of(), List.of());
    }

    /** For an earlier release of the same rules, which came with earlier builds of their plugins. */
    public Environment withoutAnswers() {
        return new Environment(
                base,
                List.of(),
                Stream.concat(ownPlugins.stream(), plugins.stream().map(PluginOffer::name))
                        .collect(Collectors.toSet()),
                required);
    }
}
