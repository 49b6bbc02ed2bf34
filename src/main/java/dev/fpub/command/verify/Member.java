package dev.fpub.command.verify;

import dev.fpub.base.problem.Location;
import dev.fpub.base.version.Dependency;
import dev.fpub.base.version.Version;
import dev.fpub.publishing.artifact.Artifact;
import dev.fpub.publishing.artifact.Config;
import dev.fpub.publishing.index.Entry;
import dev.fpub.publishing.remote.Installation;
import java.util.List;
import java.util.Optional;

/** An artifact of an install, the entry that led to it, and the image that the platform gets. */
record Member(Entry entry, Artifact artifact, Artifact.Image image, Version version) implements Installation.Part {
    Config config() {
        return image.config();
    }

    @Override
    public String name() {
        return config().name();
    }

    @Override
    public Optional<Version> knownVersion() {
        return Optional.of(version);
    }

    @Override
    public List<Dependency> dependencies() {
        return config().dependencies();
    }

    @Override
    public Location location() {
        return entry.location("name");
    }

    @Override
    public String toString() {
        return name() + ":" + version;
    }
}
