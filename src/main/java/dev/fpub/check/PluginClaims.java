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
        ApiVersion apiVersion,
        FalcoChoice falco) {
    public static final PluginClaims NONE = new PluginClaims(
            Optional.empty(), Optional.empty(), List.of(), Optional.empty(), ApiVersion.OPTIONAL, FalcoChoice.NONE);

    /** Whether the release must state a {@code plugin_api_version}. A project must; falcoctl's flags need not. */
    public enum ApiVersion {
        REQUIRED,
        OPTIONAL
    }

    Optional<String> statedApi() {
        return requirements.stream()
                .filter(need -> need.name().equals(Need.PLUGIN_API))
                .map(Need::version)
                .findFirst();
    }
}
