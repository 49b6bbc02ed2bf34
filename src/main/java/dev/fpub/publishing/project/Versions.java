package dev.fpub.publishing.project;

import dev.fpub.base.version.Version;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The versions of a release, settled once by {@link VersionFinder}.
 *
 * @param released the artifacts that are to be published
 * @param byComponent their versions, and those that this commit gives to the artifacts that they depend on
 */
public record Versions(List<Component> released, Map<Component, Settled> byComponent, VersionRequest.Kind kind) {

    /**
     * A version, and the git tag that gives it or would.
     *
     * @param tag empty if the artifact is not being released, and only {@code --version} suggests that it will be
     */
    record Settled(Version version, Optional<String> tag) {}

    public Optional<Version> of(Component component) {
        return settled(component).map(Settled::version);
    }

    /** The version, unless it is only assumed. */
    public Optional<Version> tagged(Component component) {
        return settled(component).filter(known -> known.tag().isPresent()).map(Settled::version);
    }

    Optional<Settled> settled(Component component) {
        return Optional.ofNullable(byComponent.get(component));
    }

    public boolean areSnapshots() {
        return kind == VersionRequest.Kind.SNAPSHOT;
    }
}
