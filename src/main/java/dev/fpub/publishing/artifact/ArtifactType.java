package dev.fpub.publishing.artifact;

import dev.fpub.base.files.Limits;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** The three kinds of artifact that falcoctl installs. */
public enum ArtifactType {
    PLUGIN,
    RULESFILE,
    ASSET;

    public static Optional<ArtifactType> named(String label) {
        return Stream.of(values()).filter(type -> type.toString().equals(label)).findFirst();
    }

    static Optional<ArtifactType> ofLayer(String mediaType) {
        return Stream.of(values())
                .filter(type -> type.layerMediaType().equals(mediaType))
                .findFirst();
    }

    public String configMediaType() {
        return "application/vnd.cncf.falco." + this + ".config.v1+json";
    }

    public String layerMediaType() {
        return "application/vnd.cncf.falco." + this + ".layer.v1+tar.gz";
    }

    /** The mode of packed files. It is fixed, so that a digest does not depend on the umask. */
    public int fileMode() {
        return this == PLUGIN ? 0755 : 0644;
    }

    public long unpackedLimit() {
        return this == RULESFILE ? Limits.UNPACKED_RULES_BYTES : Limits.UNPACKED_BYTES;
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
