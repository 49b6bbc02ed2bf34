package dev.fpub.publishing.publish;

import dev.fpub.base.version.Version;
import dev.fpub.publishing.artifact.Artifact;
import dev.fpub.publishing.artifact.ArtifactType;
import dev.fpub.registry.oci.Digest;
import dev.fpub.registry.oci.Manifest;
import dev.fpub.registry.oci.Platform;
import java.util.List;

/** What a plan and its outcome need to know of an artifact. Unlike an {@link Artifact}, it cannot fetch anything. */
public record ArtifactSummary(
        String name, ArtifactType type, Version version, List<Platform> platforms, Manifest root) {
    static ArtifactSummary of(Artifact artifact, Version version) {
        return new ArtifactSummary(
                artifact.config().name(), artifact.type(), version, artifact.platforms(), artifact.root());
    }

    public Digest digest() {
        return root.digest();
    }

    @Override
    public String toString() {
        return name + " " + version;
    }
}
