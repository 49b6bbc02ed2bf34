package dev.fpub.git;

import dev.fpub.files.RealPath;
import dev.fpub.problem.Failure;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.eclipse.jgit.errors.RepositoryNotFoundException;
import org.eclipse.jgit.lib.Constants;
import org.eclipse.jgit.lib.IndexDiff;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.Ref;
import org.eclipse.jgit.lib.Repository;
import org.eclipse.jgit.storage.file.FileRepositoryBuilder;
import org.eclipse.jgit.submodule.SubmoduleWalk;
import org.eclipse.jgit.treewalk.FileTreeIterator;

/** A git work tree, which may be shallow, detached or linked. */
public final class Checkout {
    private final Repository repository;
    private final Path top;

    private Checkout(Repository repository) {
        this.repository = repository;
        this.top = RealPath.of(repository.getWorkTree().toPath());
    }

    /** The work tree that holds the folder, if any. JGit, which is slow to load, is not touched where there is none. */
    public static Optional<Checkout> around(Path folder, Map<String, String> environment) {
        return Stream.iterate(RealPath.of(folder), Objects::nonNull, Path::getParent)
                .filter(candidate -> Files.exists(candidate.resolve(".git")))
                .findFirst()
                .flatMap(top -> open(top, environment));
    }

    private static Optional<Checkout> open(Path top, Map<String, String> environment) {
        GitSettings.install(environment);
        try {
            return Optional.of(new Checkout(new FileRepositoryBuilder()
                    .setWorkTree(top.toFile())
                    .setMustExist(true)
                    .build()));
        } catch (RepositoryNotFoundException none) {
            return Optional.empty();
        } catch (IOException e) {
            throw Failure.disk("read the git repository in", top, e);
        }
    }

    /** The id of HEAD, which is empty before the first commit. */
    public Optional<String> commit() {
        return head().map(ObjectId::name);
    }

    public Optional<String> branch() {
        return read(() -> Optional.ofNullable(repository.getFullBranch()))
                .filter(name -> name.startsWith(Constants.R_HEADS))
                .map(name -> name.substring(Constants.R_HEADS.length()));
    }

    public List<String> tagsOnHead() {
        Optional<ObjectId> head = head();
        return tags().entrySet().stream()
                .filter(tag -> head.equals(Optional.of(tag.getValue())))
                .map(Map.Entry::getKey)
                .toList();
    }

    /** What each tag leads to, by its name. */
    Map<String, ObjectId> tags() {
        return read(() -> {
            Map<String, ObjectId> tags = new TreeMap<>();
            for (Ref tag : repository.getRefDatabase().getRefsByPrefix(Constants.R_TAGS)) {
                Optional.ofNullable(repository.getRefDatabase().peel(tag).getPeeledObjectId())
                        .or(() -> Optional.ofNullable(tag.getObjectId()))
                        .ifPresent(target -> tags.put(tag.getName().substring(Constants.R_TAGS.length()), target));
            }
            return tags;
        });
    }

    /** Origin's URL as configured. It may hold a password, so never show it. */
    Optional<String> originUrl() {
        return Optional.ofNullable(repository.getConfig().getString("remote", Constants.DEFAULT_REMOTE_NAME, "url"));
    }

    public Optional<Remote> origin() {
        return originUrl().flatMap(Remote::parse);
    }

    /** The real paths of what is modified, staged, deleted or untracked, but not of what is ignored. */
    public List<Path> uncommitted() {
        return read(() -> {
            IndexDiff diff = new IndexDiff(repository, Constants.HEAD, new FileTreeIterator(repository));
            diff.setIgnoreSubmoduleMode(SubmoduleWalk.IgnoreSubmoduleMode.ALL);
            diff.diff();
            return Stream.of(
                            diff.getAdded(),
                            diff.getChanged(),
                            diff.getRemoved(),
                            diff.getMissing(),
                            diff.getModified(),
                            diff.getConflicting(),
                            diff.getUntracked())
                    .flatMap(Set::stream)
                    .distinct()
                    .sorted()
                    .map(top::resolve)
                    .toList();
        });
    }

    Repository repository() {
        return repository;
    }

    public Path top() {
        return top;
    }

    Optional<ObjectId> head() {
        return tip(Constants.HEAD);
    }

    Optional<ObjectId> tip(String ref) {
        return read(() -> Optional.ofNullable(repository.exactRef(ref))).map(Ref::getObjectId);
    }

    /** Work on the repository that may fail to read or write it. */
    interface Access<T> {
        T run() throws IOException;
    }

    <T> T read(Access<T> access) {
        try {
            return access.run();
        } catch (IOException e) {
            throw Failure.unavailable(
                            "cannot use the git repository in " + top + ": " + e.getMessage(),
                            "Check it with `git status`, or use a plain clone: JGit reads neither SHA-256 repositories nor split or sparse index files.")
                    .causedBy(e);
        }
    }
}
