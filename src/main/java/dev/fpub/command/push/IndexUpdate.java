package dev.fpub.command.push;

import dev.fpub.base.problem.Log;
import dev.fpub.command.sign.SigningSetup;
import dev.fpub.publishing.index.Entry;
import dev.fpub.publishing.index.EntryEdit;
import dev.fpub.publishing.index.Index;
import dev.fpub.publishing.index.IndexChange;
import dev.fpub.publishing.index.PreparedIndex;
import dev.fpub.publishing.index.SignaturePolicy;
import dev.fpub.publishing.publish.Plan;
import dev.fpub.registry.oci.Repository;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** The entries to write into an index, and that index as it was read. */
public record IndexUpdate(Path file, Index current, List<EntryEdit> edits, boolean writesIndex) {

    /** The artifact's entry as it is now, if it will send users to the repository. */
    public Optional<Entry> entryFor(String name, Repository repository) {
        return current.entry(name).filter(entry -> writesIndex || entry.isAt(repository));
    }

    /**
     * Edits the index in memory. An entry stays where it is if its new repository will have no {@code latest}, which is
     * what users install. {@code plans} is asked only about an entry that would move.
     */
    public Optional<PreparedIndex> prepare(Optional<SigningSetup> signing, Supplier<List<Plan>> plans, Log log) {
        if (!writesIndex) {
            return Optional.empty();
        }
        Optional<SignaturePolicy> signature = signing.flatMap(SigningSetup::policy);
        IndexChange change = IndexChange.of(edits.stream()
                        .map(edit -> signature.map(edit::signedBy).orElse(edit))
                        .toList())
                .movingOnlyTo(
                        repository -> plans.get().stream()
                                .anyMatch(plan -> plan.repository().equals(repository) && plan.leavesLatest()),
                        current,
                        log);
        return Optional.of(PreparedIndex.of(file, current, change));
    }
}
