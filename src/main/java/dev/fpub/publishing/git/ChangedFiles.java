package dev.fpub.publishing.git;

import dev.fpub.base.problem.Failure;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.revwalk.RevCommit;
import org.eclipse.jgit.revwalk.RevWalk;
import org.eclipse.jgit.revwalk.filter.RevFilter;
import org.eclipse.jgit.treewalk.TreeWalk;
import org.eclipse.jgit.treewalk.filter.TreeFilter;

/** The files that a branch has changed, committed or not. */
public final class ChangedFiles {
    private ChangedFiles() {}

    /** As in a pull request, they are counted from where HEAD left the revision, so that its later commits are no change. */
    public static Set<Path> since(Checkout checkout, String revision) {
        Set<Path> changed = new TreeSet<>(WorkTreeStatus.of(checkout).changed());
        return checkout.read(() -> {
            try (RevWalk commits = new RevWalk(checkout.repository());
                    TreeWalk files = new TreeWalk(checkout.repository())) {
                RevCommit head = commits.parseCommit(commit(checkout, "HEAD"));
                commits.setRevFilter(RevFilter.MERGE_BASE);
                commits.markStart(List.of(head, commits.parseCommit(commit(checkout, revision))));
                RevCommit fork = Optional.ofNullable(commits.next())
                        .orElseThrow(() -> Failure.usage(
                                "HEAD and " + revision + " have no commit in common",
                                "Fetch the whole history. In GitHub Actions, give actions/checkout `fetch-depth: 0`."));
                files.reset(fork.getTree(), head.getTree());
                files.setRecursive(true);
                files.setFilter(TreeFilter.ANY_DIFF);
                while (files.next()) {
                    changed.add(checkout.top().resolve(files.getPathString()));
                }
                return changed;
            }
        });
    }

    private static ObjectId commit(Checkout checkout, String name) throws IOException {
        Optional<ObjectId> found = Revision.named(checkout, name).isPresent()
                ? Optional.ofNullable(checkout.repository().resolve(name + "^{commit}"))
                : Optional.empty();
        return found.orElseThrow(() -> Failure.usage(
                "git has no commit '" + name + "'", "Check the name. In a shallow clone, fetch it first."));
    }
}
