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
 * The plugins of a {@link Deployment}.
 *
 * @param offers those whose fields fpub has read from their binaries
 * @param own those that are released with the rules, built or not, each with its version if that is known
 * @param required those that the release depends on, besides those that the rules name
 */
public record Plugins(List<PluginOffer> offers, Map<String, Optional<Version>> own, List<Need> required) {
    public static final Plugins NONE = new Plugins(List.of(), Map.of(), List.of());

    /** For an earlier release of the same rules, which came with earlier builds of their plugins. */
    public Plugins withoutAnswers() {
        return new Plugins(
                List.of(),
                unversioned(Stream.concat(own.keySet().stream(), offers.stream().map(PluginOffer::name))),
                required);
    }

    /** For rules of any release, whatever versions they require. */
    public Plugins withoutVersions() {
        return new Plugins(
                offers.stream().map(PluginOffer::withoutVersion).toList(),
                unversioned(own.keySet().stream()),
                required);
    }

    /** As a value for {@link #own}. */
    public static Map<String, Optional<Version>> unversioned(Stream<String> names) {
        return names.distinct().collect(Collectors.toMap(name -> name, name -> Optional.empty()));
    }

    List<PluginOffer> ownOffers() {
        return offers.stream().filter(plugin -> own.containsKey(plugin.name())).toList();
    }
}
