package dev.fpub.release;

import dev.fpub.artifact.Release;
import dev.fpub.index.EntryEdit;
import dev.fpub.index.Index;
import dev.fpub.index.MergedIndexes;
import dev.fpub.problem.Finding;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/**
 * Releases with what was found while reading them, and the index entries that follow. A project's draft also has the
 * indexes in which its dependencies are looked up.
 */
public record Draft(
        List<Release> releases,
        List<Finding> findings,
        Optional<IndexUpdate> index,
        Optional<MergedIndexes> dependencies,
        boolean checksVersionStep) {
    /** The host that all its releases go to. */
    public String registry() {
        return releases.isEmpty() ? "" : releases.get(0).repository().host();
    }

    /** Entries to write into a file, and the file as it was read. */
    public record IndexUpdate(Path file, Index current, List<EntryEdit> edits) {}
}
