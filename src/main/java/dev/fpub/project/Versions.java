package dev.fpub.project;

import dev.fpub.artifact.Version;
import java.util.Map;
import java.util.Optional;

/**
 * The version of each artifact in a release, settled once by {@link VersionFinder}. An artifact with none is not part
 * of the release.
 */
public record Versions(Map<Component, Version> byComponent, VersionRequest.Kind kind) {
    public Optional<Version> of(Component component) {
        return Optional.ofNullable(byComponent.get(component));
    }

    public boolean areSnapshots() {
        return kind == VersionRequest.Kind.SNAPSHOT;
    }
}
