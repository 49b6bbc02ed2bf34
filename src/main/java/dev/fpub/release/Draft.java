package dev.fpub.release;

import dev.fpub.artifact.Release;
import dev.fpub.index.EntryEdit;
import dev.fpub.index.Index;
import dev.fpub.index.MergedIndexes;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/**
 * Releases that have been read, and are not yet checked, packed or planned.
 *
 * @param dependencyIndexes where to look up dependencies, if their tags are to be checked
 */
public record Draft(
        Inspection inspection,
        List<Candidate> candidates,
        Optional<IndexUpdate> index,
        Optional<MergedIndexes> dependencyIndexes) {
    /** A release, and whether it answers to the last one for its version step and the names that it needs. */
    public record Candidate(Release release, Lineage lineage) {}

    /** Only a project's release follows the last one. A snapshot, a local build and given files stand on their own. */
    public enum Lineage {
        FOLLOWS_LAST_RELEASE,
        NONE
    }

    /** The entries to write into an index, and that index as it was read. */
    public record IndexUpdate(Path file, Index current, List<EntryEdit> edits) {}

    List<Release> releases() {
        return candidates.stream().map(Candidate::release).toList();
    }

    /** The registry that a login without a host is for: that of the first release. */
    String host() {
        return candidates.isEmpty()
                ? ""
                : candidates.get(0).release().repository().host();
    }
}
