package dev.fpub.publish;

import dev.fpub.artifact.Version;
import dev.fpub.oci.Digest;
import java.util.Optional;

/** What a tag points at. The version is the one in the artifact's config, and is empty if that cannot be told. */
public record TagTarget(Digest digest, Optional<Version> version) {
    @Override
    public String toString() {
        return version.map(Version::toString).orElseGet(digest::abbreviated);
    }
}
