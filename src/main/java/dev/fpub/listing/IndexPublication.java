package dev.fpub.listing;

import dev.fpub.git.FileCommit;
import dev.fpub.index.Index;
import dev.fpub.index.IndexChange;
import dev.fpub.problem.Log;
import java.nio.file.Path;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;

/** Carries the working copy's index entries to a branch, keeping whatever other releases have put there. */
public record IndexPublication(Path file, FileCommit git, Log log) {
    /** {@code change} is what this run applied to the working copy; {@code named} are the entries that it is about. */
    public FileCommit.Result publish(IndexChange change, Set<String> named, Optional<String> branch, boolean push) {
        String usual = git.defaultBranch(push, branch);
        String target = branch.orElse(usual);
        Index working = Index.read(file);
        Index committed = Index.parse(git.path(), git.atHead().orElse(new byte[0]));
        // A branch such as gh-pages only publishes the file, so hand edits committed here must reach it.
        IndexChange carried = IndexChange.carrying(committed, working, named, !target.equals(usual));
        Function<Optional<byte[]>, byte[]> edit = theirs -> theirs.map(bytes -> {
                    String name = target + ":" + git.path();
                    return Index.parse(name, Index.parse(name, bytes).edited(carried))
                            .edited(change);
                })
                .orElse(working.bytes());
        String message = "Update " + git.path()
                + (named.isEmpty() || named.size() > 3 ? "" : " for " + String.join(", ", new TreeSet<>(named)));
        return push ? git.push(target, edit, message, log) : git.commit(target, edit, message);
    }
}
