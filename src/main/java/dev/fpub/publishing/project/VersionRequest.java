package dev.fpub.publishing.project;

import dev.fpub.base.version.Version;
import java.util.Optional;

/**
 * Where a project's version is to come from.
 *
 * @param given the value of {@code --version}, which takes the git tag's place
 */
public record VersionRequest(Optional<Version> given, Kind kind) {
    public static final VersionRequest FROM_GIT_TAG = new VersionRequest(Optional.empty(), Kind.RELEASE);

    /** What the version names. */
    public enum Kind {
        RELEASE,
        /** A pre-release that is unique to the commit. */
        SNAPSHOT,
        /** A release where there is a version, and otherwise a snapshot. */
        RELEASE_IF_VERSIONED,
        /** A snapshot of a commit that has no tag at all, and otherwise a release. */
        RELEASE_IF_TAGGED
    }
}
