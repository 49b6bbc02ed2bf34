package dev.fpub.git;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.fpub.files.RealPath;
import dev.fpub.problem.Failure;
import dev.fpub.problem.Log;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Function;
import org.eclipse.jgit.lib.Constants;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.PersonIdent;
import org.eclipse.jgit.lib.RefUpdate;
import org.eclipse.jgit.lib.Repository;

/** Commits one file to a branch that need not be checked out, and leaves the work tree alone. */
public final class FileCommit {
    private static final int MOST_PUSHES = 12;

    /** The branch, and the new commit unless the branch was current. */
    public record Result(String branch, Optional<String> commit) {}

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

    public Optional<byte[]> atHead() {
        return file.in(checkout.head());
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
    public Result push(String branch, Function<Optional<byte[]>, byte[]> edit, String message, Log log) {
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
                        "origin did not take the push to " + branch + ": " + rejection.get(), Upstream.FIX);
            }
            log.notice(branch + " has moved; applying the change to its newest commit");
            tip = newer;
        }
    }

    public Result commit(String branch, Function<Optional<byte[]>, byte[]> edit, String message) {
        Optional<ObjectId> local = checkout.tip(Constants.R_HEADS + checked(branch));
        Optional<ObjectId> commit =
                commitOn(local.or(() -> checkout.tip("refs/remotes/origin/" + branch)), edit, message);
        if (commit.isPresent()) {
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

    private Optional<ObjectId> commitOn(
            Optional<ObjectId> parent, Function<Optional<byte[]>, byte[]> edit, String message) {
        Optional<byte[]> before = file.in(parent);
        byte[] after = edit.apply(before);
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
                variable, requireNonNullElse(checkout.repository().getConfig().getString("user", null, key), fallback));
    }

    private static String checked(String branch) {
        if (!Repository.isValidRefName(Constants.R_HEADS + branch)) {
            throw Failure.usage("'" + branch + "' is not a branch name", "Give one such as gh-pages.");
        }
        return branch;
    }

    /** Waits a random moment, so that the push which came first can finish and several that lost do not meet again. */
    private static void pause() {
        try {
            Thread.sleep(ThreadLocalRandom.current().nextLong(100, 500));
        } catch (InterruptedException e) {
            throw Failure.interrupted(e);
        }
    }
}
