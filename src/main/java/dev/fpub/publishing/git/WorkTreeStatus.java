package dev.fpub.publishing.git;

import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.eclipse.jgit.dircache.DirCache;
import org.eclipse.jgit.dircache.DirCacheEntry;
import org.eclipse.jgit.lib.Constants;
import org.eclipse.jgit.lib.FileMode;
import org.eclipse.jgit.lib.IndexDiff;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.submodule.SubmoduleWalk;
import org.eclipse.jgit.treewalk.FileTreeIterator;

/**
 * How a work tree differs from its commit. All paths are real.
 *
 * @param changed what is modified, staged, deleted or untracked, but not what is ignored
 * @param unwatched the tracked files that git has been told not to look at, as by a sparse checkout
 * @param submodules the commit that HEAD records for each
 */
public record WorkTreeStatus(
        Checkout checkout, List<Path> changed, Set<Path> tracked, Set<Path> unwatched, Map<Path, String> submodules) {

    public static WorkTreeStatus of(Checkout checkout) {
        return checkout.read(() -> {
            Set<Path> tracked = new HashSet<>();
            Set<Path> unwatched = new HashSet<>();
            Map<Path, String> submodules = new HashMap<>();
            DirCache staged = checkout.repository().readDirCache();
            for (int i = 0; i < staged.getEntryCount(); i++) {
                DirCacheEntry entry = staged.getEntry(i);
                Path path = checkout.top().resolve(entry.getPathString());
                tracked.add(path);
                if (entry.getRawMode() == FileMode.TYPE_GITLINK) {
                    submodules.put(
                            path,
                            new TrackedFile(checkout, entry.getPathString())
                                    .idIn(checkout.head())
                                    .map(ObjectId::name)
                                    .orElse(""));
                } else if (entry.isAssumeValid() || entry.isSkipWorkTree()) {
                    unwatched.add(path);
                }
            }
            return new WorkTreeStatus(checkout, changes(checkout), tracked, unwatched, submodules);
        });
    }

    /** JGit knows neither all of git's attributes nor conditional includes, so git has the last word where it is installed. */
    private static List<Path> changes(Checkout checkout) throws IOException {
        IndexDiff diff =
                new IndexDiff(checkout.repository(), Constants.HEAD, new FileTreeIterator(checkout.repository()));
        diff.setIgnoreSubmoduleMode(SubmoduleWalk.IgnoreSubmoduleMode.ALL);
        diff.diff();
        Set<String> paths = new TreeSet<>(diff.getModified());
        paths.removeIf(path -> new TrackedFile(checkout, path).isCheckedOutAsCommitted(/* gitSeesAChange= */ true));
        if (!paths.isEmpty()
                || (checkout.hasConditionalIncludes() && !diff.getUntracked().isEmpty())) {
            Optional<String> status = checkout.askGit(
                    "--no-optional-locks",
                    "status",
                    "--porcelain",
                    "-z",
                    "--untracked-files=all",
                    "--no-renames",
                    "--ignore-submodules=all");
            if (status.isPresent()) {
                return Stream.of(status.get().split("\0"))
                        .filter(line -> line.length() > 3)
                        .map(line -> line.substring(3))
                        .sorted()
                        .map(checkout.top()::resolve)
                        .toList();
            }
        }
        Stream.of(
                        diff.getAdded(),
                        diff.getChanged(),
                        diff.getRemoved(),
                        diff.getMissing(),
                        diff.getConflicting(),
                        diff.getUntracked())
                .forEach(paths::addAll);
        return paths.stream().map(checkout.top()::resolve).toList();
    }

    /** Whether one of the {@link #unwatched} files is there, and as the commit has it. */
    public boolean isAsCommitted(Path file) {
        return new TrackedFile(checkout, checkout.top().relativize(file).toString())
                .isCheckedOutAsCommitted(/* gitSeesAChange= */ false);
    }

    /** A submodule's status, if it is checked out at the recorded commit. */
    public Optional<WorkTreeStatus> ofSubmodule(Path folder) {
        return checkout.within(folder)
                .filter(inner -> inner.commit().equals(Optional.ofNullable(submodules.get(folder))))
                .map(WorkTreeStatus::of);
    }
}
