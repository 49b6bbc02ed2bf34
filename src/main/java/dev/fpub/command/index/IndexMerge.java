package dev.fpub.command.index;

import dev.fpub.base.problem.Failure;
import dev.fpub.publishing.git.TextMerge;
import dev.fpub.publishing.index.HandEdits;
import dev.fpub.publishing.index.Index;
import dev.fpub.publishing.index.IndexChange;
import java.util.Arrays;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Brings a working copy's changes to the index of a branch that may have moved on.
 *
 * @param base the index that the working copy and the branch both started from
 * @param carried the working copy's entries, as a change to the branch's
 */
record IndexMerge(Index base, Index working, IndexChange carried, IndexChange own) {

    /** Entries are merged by their fields. Throws if a comment or a removed field, of either side, would be lost. */
    byte[] into(Index theirs) {
        if (Arrays.equals(theirs.bytes(), base.bytes())) {
            return working.bytes();
        }
        Index merged = Index.parse(
                theirs.name(),
                Index.parse(theirs.name(), theirs.edited(carried)).edited(own));
        HandEdits ours = new HandEdits(base, working);
        if (ours.lostIn(merged).isEmpty()) {
            return merged.bytes();
        }

        // The fields are settled. What is left is to find a text that has them and keeps both sides' hand edits.
        IndexChange settled = IndexChange.carrying(theirs, merged, Set.of(), /* carriesCommitted= */ false);
        IndexChange theirsOnly = IndexChange.carrying(base, theirs, Set.of(), /* carriesCommitted= */ false);
        return Stream.concat(
                        TextMerge.of(base.bytes(), working.bytes(), theirs.bytes()).stream(),
                        Stream.of(working.edited(theirsOnly)))
                .flatMap(text -> valid(text, settled).stream())
                .filter(candidate -> ours.lostIn(candidate).isEmpty()
                        && new HandEdits(base, theirs).lostIn(candidate).isEmpty()
                        && ours.explain(merged, candidate))
                .findFirst()
                .orElseThrow(() -> Failure.refused(
                        "conflict: " + theirs.name() + " has changed too, and merging would lose "
                                + ours.lostIn(merged).orElseThrow(),
                        "Nothing was committed. Pull that branch, merge " + working.name()
                                + " by hand, and run the command again."))
                .bytes();
    }

    private Optional<Index> valid(byte[] text, IndexChange settled) {
        try {
            return Optional.of(Index.parse(
                    working.name(), Index.parse(working.name(), text).edited(settled)));
        } catch (Failure malformed) {
            return Optional.empty();
        }
    }
}
