package dev.fpub.publishing.git;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.fpub.base.files.RealPath;
import dev.fpub.base.files.SharedFile;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Log;
import dev.fpub.base.tasks.Task;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.Stream;
import org.eclipse.jgit.lib.Constants;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.PersonIdent;
import org.eclipse.jgit.lib.RefUpdate;
import org.eclipse.jgit.lib.Repository;

/** Commits one file to a branch that need not be checked out, and leaves the work tree alone. */
public final class FileCommit {
    private static final int MOST_PUSHES = 12;
    private static final String PROTECTED =
            "The branch is protected. Keep the index on one that is not, with --branch gh-pages (the Action's index-branch); give the Action a `token` that may bypass the protection; or run `fpub index` in a clone, and open a pull request.";

    /** The branch, and the new commit unless the branch was current. */
    public record Result(String branch, Optional<String> commit) {}

    /** Gives the file's new content from a branch's, and from what that branch and HEAD last shared. */
    @FunctionalInterface
    public interface Edit {
        byte[] apply(Optional<byte[]> theirs, byte[] shared);
    }

    private final Checkout checkout;
    private final TrackedFile file;
    private final Map<String, String> environment;
    private final GitIdentity identity;

    public FileCommit(Path path, Map<String, String> environment, GitIdentity identity) {
        this.checkout = Checkout.around(requireNonNull(RealPath.of(path).getParent()), environment)
                .orElseThrow(() -> Failure.usage(
                        path + " is not in a git repository", "Run this in a clone, or leave out --commit."));
        this.file = new TrackedFile(
                checkout, checkout.top().relativize(RealPath.of(path)).toString());
        this.environment = environment;
        this.identity = identity;
    }

    public String path() {
        return file.path();
    }

    /** The branch that a push goes to unless another is named: origin's default one. */
    public String usualBranchToPush(Optional<String> named) {
        return originsDefault().or(checkout::branch).or(() -> named).orElseThrow(FileCommit::noBranch);
    }

    /** The branch that a local commit goes to unless another is named. Origin is asked only if none is checked out. */
    public String usualBranchToCommit(Optional<String> named) {
        return checkout.branch().or(() -> named).or(this::originsDefault).orElseThrow(FileCommit::noBranch);
    }

    private Optional<String> originsDefault() {
        return Upstream.of(checkout, environment, identity).defaultBranch();
    }

    private static Failure noBranch() {
        return Failure.usage("origin has no default branch", "Name one with --branch.");
    }

    /**
     * Edits the file on origin's branch and pushes the commit. If another push comes first, it starts again from that
     * one.
     */
    public Result push(String branch, Edit edit, String message, Log log) {
        Upstream origin = Upstream.of(checkout, environment, identity);
        Optional<ObjectId> tip = origin.fetch(checked(branch));
        for (int pushes = 1; ; pushes++) {
            Optional<ObjectId> commit = commitOn(tip, edit, message);
            Optional<String> rejection = commit.flatMap(id -> origin.push(id, branch));
            if (rejection.isEmpty()) {
                return new Result(branch, commit.map(ObjectId::name));
            }
            pause();
            Optional<ObjectId> newer = origin.fetch(branch);
            if (newer.equals(tip) || pushes == MOST_PUSHES) {
                throw Failure.unavailable(
                        "the index was not updated, though any artifacts of this run are published: origin did not take the push to "
                                + branch + ": " + rejection.get(),
                        rejection.get().matches("(?is).*(protected|GH006|GH013|rule violation|hook declined).*")
                                ? PROTECTED
                                : Upstream.FIX);
            }
            log.notice(branch + " has moved; applying the change to its newest commit");
            tip = newer;
        }
    }

    public Result commit(String branch, Edit edit, String message) {
        Optional<ObjectId> local = checkout.tip(Constants.R_HEADS + checked(branch));
        Optional<ObjectId> commit =
                commitOn(local.or(() -> checkout.tip("refs/remotes/origin/" + branch)), edit, message);
        if (commit.isPresent()) {
            refuseIfBusy(branch);
            RefUpdate.Result moved = checkout.read(() -> {
                RefUpdate update = checkout.repository().updateRef(Constants.R_HEADS + branch);
                update.setExpectedOldObjectId(local.orElse(ObjectId.zeroId()));
                update.setNewObjectId(commit.get());
                update.setRefLogMessage("commit: " + message, false);
                return update.update();
            });
            if (moved != RefUpdate.Result.NEW && moved != RefUpdate.Result.FAST_FORWARD) {
                throw Failure.unavailable(
                        "cannot move the branch " + branch + ": " + moved,
                        "Run the command again when no other git command is running.");
            }
            if (checkout.branch().equals(Optional.of(branch))) {
                file.stage(file.in(commit).orElseThrow());
            }
        }
        return new Result(branch, commit.map(ObjectId::name));
    }

    /** Throws before the branch moves, if a lock or another work tree would keep the commit from being made whole. */
    private void refuseIfBusy(String branch) {
        Path shared = checkout.repository().getCommonDirectory().toPath();
        boolean checkedOutHere = checkout.branch().equals(Optional.of(branch));
        Stream.concat(
                        checkedOutHere
                                ? Stream.of(Path.of(checkout.repository().getIndexFile() + ".lock"))
                                : Stream.empty(),
                        Stream.of(shared.resolve(Constants.R_HEADS + branch + ".lock")))
                .filter(Files::exists)
                .findFirst()
                .ifPresent(lock -> {
                    throw GitFaults.locked(lock);
                });

        Stream<Path> linked = Stream.ofNullable(
                        shared.resolve("worktrees").toFile().listFiles())
                .flatMap(Stream::of)
                .map(File::toPath);
        boolean checkedOutElsewhere = !checkedOutHere
                && Stream.concat(linked, Stream.of(shared).filter(main -> main.endsWith(".git")))
                        .flatMap(folder -> SharedFile.read(folder.resolve(Constants.HEAD)).stream())
                        .anyMatch(head -> new String(head, UTF_8).strip().equals("ref: " + Constants.R_HEADS + branch));
        if (checkedOutElsewhere) {
            throw Failure.refused(
                    "the branch " + branch + " is checked out in another worktree, whose files would fall behind it",
                    "Run the command there, or add --push to commit on origin's branch.");
        }
    }

    private Optional<ObjectId> commitOn(Optional<ObjectId> parent, Edit edit, String message) {
        Optional<byte[]> before = file.in(parent);
        byte[] after = edit.apply(before, file.sharedWith(parent).orElse(new byte[0]));
        return before.isPresent() && Arrays.equals(before.get(), after)
                ? Optional.empty()
                : Optional.of(file.commit(parent, after, message, author()));
    }

    private PersonIdent author() {
        return new PersonIdent(
                setting("GIT_AUTHOR_NAME", "name", identity.name()),
                setting("GIT_AUTHOR_EMAIL", "email", identity.email()));
    }

    private String setting(String variable, String key, String fallback) {
        return environment.getOrDefault(
                variable, checkout.setting("user", null, key).orElse(fallback));
    }

    private static String checked(String branch) {
        if (!Repository.isValidRefName(Constants.R_HEADS + branch)) {
            throw Failure.usage("'" + branch + "' is not a branch name", "Give one such as gh-pages.");
        }
        return branch;
    }

    /** Waits a random moment, so that the push which came first can finish and several that lost do not meet again. */
    private static void pause() {
        Task.pause(Duration.ofMillis(ThreadLocalRandom.current().nextLong(100, 500)));
    }
}
