package dev.fpub.publishing.host;

import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.Location;
import dev.fpub.lang.falco.PluginOffer;
import dev.fpub.lang.falco.Triple;
import dev.fpub.publishing.plugin.Binary;
import dev.fpub.publishing.plugin.Capability;
import dev.fpub.publishing.plugin.InitConfig;
import dev.fpub.publishing.plugin.Offers;
import dev.fpub.publishing.plugin.PluginInfo;
import dev.fpub.publishing.plugin.PluginSetup;
import dev.fpub.registry.oci.Platform;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * A plugin that a command has at hand, and its configuration.
 *
 * @param builds none if it is not built
 * @param offer is kept, since every case of a test asks for it
 * @param isOwn whether it is the author's, and not one that the rules only use
 */
public record HostedPlugin(
        String name, List<Binary> builds, Optional<PluginOffer> offer, PluginSetup setup, boolean isOwn) {
    public HostedPlugin(String name, List<Binary> builds, PluginSetup setup, boolean isOwn) {
        this(name, builds, Offers.of(builds), setup, isOwn);
    }

    /** It goes by the name that it reports, or else by its file's. */
    public static HostedPlugin of(List<Binary> builds, PluginSetup setup, boolean isOwn) {
        Optional<PluginOffer> offer = Offers.of(builds);
        String name = offer.map(PluginOffer::name)
                .orElseGet(() -> builds.get(0).file().name().replaceAll("^lib|\\.so$", ""));
        return new HostedPlugin(name, builds, offer, setup, isOwn);
    }

    public HostedPlugin with(InitConfig config) {
        return new HostedPlugin(name, builds, offer, new PluginSetup(Optional.of(config), setup.openParams()), isOwn);
    }

    /** This one, with the other's builds or configuration where it has none. */
    public HostedPlugin or(HostedPlugin other) {
        return new HostedPlugin(
                name,
                builds.isEmpty() ? other.builds : builds,
                new PluginSetup(setup.initConfig().or(other.setup::initConfig), setup.openParams()),
                isOwn);
    }

    /** The build for this machine. */
    public Optional<Binary> hostBuild() {
        return builds.stream()
                .filter(build -> build.platform().equals(Optional.of(Platform.host())))
                .findFirst();
    }

    /** The event source that it makes; empty text if it makes none, or that is not known. */
    public String source() {
        return offer.map(PluginOffer::source).orElse("");
    }

    /** Why fpub cannot run it, as the rest of a sentence that starts with its name. */
    Optional<String> obstacle() {
        if (builds.isEmpty()) {
            return Optional.of("is not built");
        }
        if (hostBuild().isEmpty()) {
            return Optional.of("has no build for " + Platform.host() + ", which is what this machine runs");
        }
        Binary build = build();
        if (build.info().isEmpty()) {
            return Optional.of("was not loaded"
                    + build.loadFindings().stream()
                            .findFirst()
                            .map(finding -> ": " + finding.message())
                            .orElse(
                                    build.exportsPluginSymbols()
                                            ? ", because of --no-load"
                                            : ": it exports no plugin_ function"));
        }
        return Stream.of("init", "destroy", "get_last_error")
                .filter(function -> !build.exports().contains(function))
                .findFirst()
                .map(function -> "does not export plugin_" + function)
                .or(() -> Optional.of(info().apiVersion())
                        .filter(api -> Triple.leading(api)
                                .filter(version -> version.major() == 3)
                                .isEmpty())
                        .map(api -> "needs the plugin API " + api + ", and fpub can host only the API 3"));
    }

    /** The build that runs here. There is one if there is no obstacle. */
    Binary build() {
        return hostBuild().orElseThrow();
    }

    PluginInfo info() {
        return build().info().orElseThrow();
    }

    /**
     * Falco starts a plugin once for each source that it accepts, all in one process. Two starts show whether
     * it can bear that.
     */
    int starts() {
        Set<String> sources = new HashSet<>(source().isEmpty() ? Set.of() : Set.of(source()));
        for (Capability capability : List.of(Capability.EXTRACTION, Capability.PARSING)) {
            List<String> named = capability == Capability.PARSING ? info().parseSources() : info().extractSources();
            if (build().has(capability)) {
                if (named.isEmpty() && source().isEmpty()) {
                    return 2;
                }
                sources.addAll(named);
            }
        }
        return sources.size() > 1 ? 2 : 1;
    }

    /** Whether it runs here, and keeps state from the events of the source. */
    boolean parses(String eventSource) {
        return obstacle().isEmpty()
                && build().has(Capability.PARSING)
                && (source().equals(eventSource)
                        || info().parseSources().contains(eventSource)
                        || (source().isEmpty() && info().parseSources().isEmpty()));
    }

    public Location location() {
        return builds.isEmpty() ? Location.NOWHERE : builds.get(0).location();
    }

    /** The line of the configuration, if that is in a file. */
    Location configLocation() {
        return Optional.of(setup.configOrEmpty().location())
                .filter(known -> !known.equals(Location.NOWHERE))
                .orElseGet(this::location);
    }

    /** Throws unless fpub can run it. */
    void requireRunnable() {
        obstacle().ifPresent(why -> {
            throw FindingId.PLUGIN_UNCHECKED.failure(
                    location(),
                    "the plugin " + name + " was not started, since it " + why,
                    "Run this where fpub can load a build of the plugin.");
        });
    }
}
