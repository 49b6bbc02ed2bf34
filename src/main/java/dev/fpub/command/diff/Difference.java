package dev.fpub.command.diff;

import dev.fpub.base.version.Version;
import dev.fpub.lang.diff.Bump;
import dev.fpub.lang.diff.Change;
import dev.fpub.lang.testing.TestChanges;
import java.util.List;
import java.util.Optional;

/**
 * The changes to one artifact, largest step first.
 *
 * @param artifact its name, or empty text if both sides were given as files or references
 * @param since what it was compared with, or empty text if it has no release yet
 * @param next the version to release the changes as, where the old side has one
 * @param released the version of the new side, if that is a release already
 */
public record Difference(
        String artifact,
        String since,
        List<Change> changes,
        TestChanges tests,
        Optional<Version> next,
        Optional<Version> released) {

    public Bump bump() {
        return Bump.of(changes);
    }
}
