package dev.fpub.publishing.project;

import dev.fpub.base.version.Version;
import dev.fpub.publishing.artifact.Config;
import java.util.List;
import java.util.Optional;

/** What is published of a project's artifacts, for working out which versions they depend on. */
public interface PublishedVersions {
    /** For a command that asks no registry. */
    PublishedVersions UNKNOWN = new PublishedVersions() {
        @Override
        public List<Version> offered(Component component) {
            return List.of();
        }

        @Override
        public Optional<Config> config(Component component, Version version) {
            return Optional.empty();
        }
    };

    /** The stable versions that are not yanked, highest first. */
    List<Version> offered(Component component);

    /** The config of a version, if it is where this push would put it. */
    Optional<Config> config(Component component, Version version);
}
