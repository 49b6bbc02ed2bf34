package dev.fpub.publishing.plugin;

import java.util.Optional;

/** The keys {@code init-config} and {@code open-params} of a plugin in fpub.yaml. */
public record PluginSetup(Optional<InitConfig> initConfig, String openParams) {
    public static final PluginSetup NONE = new PluginSetup(Optional.empty(), "");

    /** A plugin that has none gets empty text, as from a falco.yaml that has none. */
    public InitConfig configOrEmpty() {
        return initConfig.orElse(InitConfig.EMPTY);
    }
}
