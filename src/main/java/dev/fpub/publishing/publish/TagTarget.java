package dev.fpub.publishing.publish;

import dev.fpub.base.version.Version;
import dev.fpub.registry.oci.Digest;
import java.util.Optional;

/**
 * What a tag points at.
 *
 * @param version the one in the artifact's config; empty if that has none, or could not be read
 * @param damage why it could not be read; empty text if it could, or if this is no Falco artifact
 */
public record TagTarget(Digest digest, Optional<Version> version, String damage) {

    public TagTarget(Digest digest, Optional<Version> version) {
        this(digest, version, "");
    }

    @Override
    public String toString() {
        return version.map(Version::toString).orElseGet(digest::abbreviated);
    }
}
