package dev.fpub.publishing.git;

import static java.util.stream.Collectors.joining;

import dev.fpub.base.problem.Failure;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.eclipse.jgit.errors.ConfigInvalidException;
import org.eclipse.jgit.errors.LockFailedException;
import org.eclipse.jgit.errors.MissingObjectException;

/** Names the cause behind JGit's exceptions, whose own words often point elsewhere. */
final class GitFaults {
    private GitFaults() {}

    static Failure of(Path top, Exception e) {
        List<Throwable> causes = Stream.<Throwable>iterate(e, Objects::nonNull, Throwable::getCause)
                .toList();
        String subject = "cannot use the git repository in " + top + ": ";
        if (e instanceof LockFailedException lock) {
            return locked(Path.of(lock.getFile() + ".lock"));
        }
        if (e instanceof MissingObjectException missing) {
            return Failure.unavailable(
                    subject + "it lacks the object " + missing.getObjectId().name()
                            + ", as a partial clone does until git fetches it",
                    "Have git on the PATH and origin within reach, or clone without --filter.");
        }
        if (causes.stream().anyMatch(ConfigInvalidException.class::isInstance)) {
            return Failure.unavailable(
                    subject + "a git config cannot be parsed: "
                            + causes.stream().skip(1).map(Throwable::getMessage).collect(joining(": ")),
                    "If that file has CRLF line endings, save it with LF; otherwise check it with `git config --list`.");
        }
        return Failure.unavailable(
                        subject + e.getMessage(),
                        "Check it with `git status`, or use a plain clone: JGit reads neither SHA-256 repositories nor split or sparse index files.")
                .causedBy(e);
    }

    static Failure locked(Path lock) {
        return Failure.unavailable(
                lock + " exists, so git is at work there or has been killed",
                "Wait for that command. If none is running, remove the file, and run this again.");
    }
}
