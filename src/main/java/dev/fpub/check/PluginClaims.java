package dev.fpub.check;

import dev.fpub.artifact.Need;
import dev.fpub.artifact.Version;
import dev.fpub.falco.FalcoChoice;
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
