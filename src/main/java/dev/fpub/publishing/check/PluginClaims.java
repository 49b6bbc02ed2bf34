package dev.fpub.publishing.check;

import dev.fpub.base.version.Need;
import dev.fpub.base.version.Version;
import dev.fpub.lang.falco.FalcoChoice;
import java.util.List;
import java.util.Optional;

/** What a release says about a plugin. What it does not say is not compared with the binary. */
public record PluginClaims(
        Optional<String> name,
        Optional<Version> version,
        List<Need> requirements,
        Optional<Version> maxGlibc,
        boolean requiresApiVersion,
        FalcoChoice falco) {
    public static final PluginClaims NONE = new PluginClaims(
            Optional.empty(),
            Optional.empty(),
            List.of(),
            Optional.empty(),
            /* requiresApiVersion= */ false,
            FalcoChoice.NONE);

    Optional<String> statedApi() {
        return requirements.stream()
                .filter(need -> need.name().equals(Need.PLUGIN_API))
                .map(Need::version)
                .findFirst();
    }
}
