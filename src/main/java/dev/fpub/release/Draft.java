package dev.fpub.release;

import dev.fpub.artifact.Release;
import dev.fpub.index.EntryEdit;
import dev.fpub.index.Index;
import dev.fpub.index.MergedIndexes;
import dev.fpub.rules.Rules;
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
    /** A release, with its parsed rules if their version step is to be compared with the last release's. */
    public record Candidate(Release release, Optional<Rules> gradedRules) {}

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
