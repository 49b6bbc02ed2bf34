package dev.fpub.artifact;

import dev.fpub.oci.Platform;
import dev.fpub.oci.Repository;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Everything that decides what is published and where, whether it came from flags or from a project. */
public record Release(
        Repository repository,
        ArtifactType type,
        Config config,
        List<Variant> variants,
        Map<String, String> annotations,
        List<String> tags) {
    /** The files for one platform. Only a plugin has platforms, and only a plugin can have several variants. */
    public record Variant(@Nullable Platform platform, Payload payload) {}

    public String name() {
        return config.name();
    }

    public Version version() {
        return Version.parse(config.version());
    }
}
