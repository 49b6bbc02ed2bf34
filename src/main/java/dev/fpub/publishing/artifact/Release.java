package dev.fpub.publishing.artifact;

import dev.fpub.base.problem.Location;
import dev.fpub.base.version.Needs;
import dev.fpub.base.version.Version;
import dev.fpub.registry.oci.Platform;
import dev.fpub.registry.oci.Repository;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Everything that decides what is published and where, whether it came from flags or from a project. */
public record Release(
        Repository repository,
        String name,
        Version version,
        Needs needs,
        List<Variant> variants,
        Map<String, String> annotations,
        List<String> tags) {

    /** The files for one platform. Only a plugin has platforms, and only a plugin can have several variants. */
    public record Variant(@Nullable Platform platform, Payload payload) {}

    public ArtifactType type() {
        return variants.get(0).payload().type();
    }

    public Config config() {
        return new Config(name, version.toString(), needs.dependencies(), needs.requirements());
    }

    /** The release's first file, which findings about the whole release point at. */
    public Location location() {
        return Location.of(variants.get(0).payload().origin());
    }
}
