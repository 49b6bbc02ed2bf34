package dev.fpub.command.index;

import dev.fpub.base.problem.Log;
import dev.fpub.publishing.git.FileCommit;
import dev.fpub.publishing.index.Index;
import dev.fpub.publishing.index.IndexChange;
import dev.fpub.publishing.index.PreparedIndex;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

/**
 * Carries the working copy's index to a branch, and keeps whatever other releases have put there.
 *
 * @param branch the branch to commit to, if it is not the usual one
 */
public record IndexCommit(FileCommit git, Optional<String> branch, boolean pushes, Log log) {

    /** {@code named} are the entries that this run is about, which are carried even if the working copy left them alone. */
    public FileCommit.Result carry(PreparedIndex written, Set<String> named) {
        String usual = pushes ? git.usualBranchToPush(branch) : git.usualBranchToCommit(branch);
        String target = branch.orElse(usual);
        Index working = Index.read(written.file());
        // A branch such as gh-pages only publishes the file, so hand edits that are committed here must reach it.
        boolean carriesCommitted = !target.equals(usual);

        FileCommit.Edit edit = (theirs, shared) -> {
            Index base = Index.parse(git.path(), shared);
            return theirs.map(bytes -> new IndexMerge(
                                    base,
                                    working,
                                    IndexChange.carrying(base, working, named, carriesCommitted),
                                    written.change())
                            .into(Index.parse(target + ":" + git.path(), bytes)))
                    .orElse(working.bytes());
        };
        String message = "Update " + git.path()
                + (named.isEmpty() || named.size() > 3 ? "" : " for " + String.join(", ", new TreeSet<>(named)));
        FileCommit.Result made = pushes ? git.push(target, edit, message, log) : git.commit(target, edit, message);

        log.step(made.commit()
                .map(id -> (pushes ? "pushed " : "committed ") + id + " to " + made.branch())
                .orElse(made.branch() + " is current"));
        return made;
    }
}
