package dev.fpub.listing;

import dev.fpub.git.FileCommit;
import dev.fpub.index.Index;
import dev.fpub.index.IndexChange;
import dev.fpub.index.PreparedIndex;
import dev.fpub.problem.Log;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

/**
 * Carries the working copy's index to a branch, and keeps whatever other releases have put there.
 *
 * @param branch the branch to commit to, if it is not the usual one
 */
public record IndexCommit(FileCommit git, Optional<String> branch, Reach reach, Log log) {

    /** Whether the commit stays in this clone, or is made on origin's newest and pushed. */
    public enum Reach {
        LOCAL,
        ORIGIN
    }

    /** {@code named} are the entries that this run is about, which are carried even if the working copy left them alone. */
    public FileCommit.Result carry(PreparedIndex written, Set<String> named) {
        String usual = reach == Reach.ORIGIN ? git.usualBranchToPush(branch) : git.usualBranchToCommit(branch);
        String target = branch.orElse(usual);
        Index working = Index.read(written.file());
        // A branch such as gh-pages only publishes the file, so hand edits that are committed here must reach it.
        IndexChange.CommittedFields committed = target.equals(usual)
                ? IndexChange.CommittedFields.LEFT_TO_THE_BRANCH
                : IndexChange.CommittedFields.CARRIED;

        FileCommit.Edit edit = (theirs, shared) -> {
            Index base = Index.parse(git.path(), shared);
            return theirs.map(bytes -> new IndexMerge(
                                    base,
                                    working,
                                    IndexChange.carrying(base, working, named, committed),
                                    written.change())
                            .into(Index.parse(target + ":" + git.path(), bytes)))
                    .orElse(working.bytes());
        };
        String message = "Update " + git.path()
                + (named.isEmpty() || named.size() > 3 ? "" : " for " + String.join(", ", new TreeSet<>(named)));
        FileCommit.Result made =
                reach == Reach.ORIGIN ? git.push(target, edit, message, log) : git.commit(target, edit, message);

        log.step(made.commit()
                .map(id -> (reach == Reach.ORIGIN ? "pushed " : "committed ") + id + " to " + made.branch())
                .orElse(made.branch() + " is current"));
        return made;
    }
}
