package dev.fpub.base.problem;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The one exception that fpub shows to users. Its kind sets the exit code. */
public final class Failure extends RuntimeException {
    /** Why a command stopped. */
    public enum Kind {
        REFUSED(1),
        USAGE(2),
        /** The registry, the network or the disk did not do what was asked. */
        UNAVAILABLE(3),
        /** The registry lacks a part that it has just been sent. */
        INCOMPLETE(3),
        /** The registry answered 401 or 403. */
        DENIED(3),
        /** A store holds something incomplete, malformed or at odds with its digest. */
        DAMAGED(3);

        private final int exitCode;

        Kind(int exitCode) {
            this.exitCode = exitCode;
        }

        public int exitCode() {
            return exitCode;
        }
    }

    private @Nullable Finding finding;
    private List<Finding> shownFindings = List.of();
    private final Kind kind;
    private final Location location;
    private final String problem;
    private final String fix;

    public Failure(Kind kind, Location location, String problem, String fix) {
        super(location.prefix() + problem);
        this.kind = kind;
        this.location = location;
        this.problem = NoBreakSpaces.named(problem);
        this.fix = fix;
    }

    /** A failure for a finding after which the file cannot be read further. */
    public static Failure of(Finding finding) {
        Failure failure = new Failure(Kind.REFUSED, finding.location(), finding.message(), finding.fix());
        failure.finding = finding;
        return failure;
    }

    /**
     * A refusal because of findings that the user has been shown. Its message repeats the first, for JSON's readers.
     */
    static Failure stoppedBy(List<Finding> shown) {
        Finding first = shown.get(0);
        String more = shown.size() > 1 ? " (and " + (shown.size() - 1) + " more)" : "";
        Failure failure =
                refused("nothing was written: " + first.location().prefix() + first.message() + more, first.fix());
        failure.shownFindings = shown;
        return failure;
    }

    public static Failure refused(String problem, String fix) {
        return new Failure(Kind.REFUSED, Location.NOWHERE, problem, fix);
    }

    public static Failure usage(String problem, String fix) {
        return usage(Location.NOWHERE, problem, fix);
    }

    public static Failure usage(Location location, String problem, String fix) {
        return new Failure(Kind.USAGE, location, problem, fix);
    }

    public static Failure unavailable(String problem, String fix) {
        return new Failure(Kind.UNAVAILABLE, Location.NOWHERE, problem, fix);
    }

    public static Failure damaged(String problem) {
        return new Failure(
                Kind.DAMAGED,
                Location.NOWHERE,
                problem,
                "Check the reference. If it is right, publish that version again with --force.");
    }

    public static Failure disk(String action, Object file, IOException cause) {
        String reason = cause instanceof AccessDeniedException
                ? "permission denied"
                : cause instanceof FileSystemException system
                        ? requireNonNullElse(
                                system.getReason(), system.getClass().getSimpleName() + " at " + system.getFile())
                        : requireNonNullElse(
                                cause.getMessage(), cause.getClass().getSimpleName());
        return unavailable(
                        "cannot " + action + " " + file + ": " + reason,
                        "Check the path, its permissions and the free space, then run the command again.")
                .causedBy(cause);
    }

    public static Failure interrupted(InterruptedException cause) {
        Thread.currentThread().interrupt();
        return unavailable("interrupted", "Run the command again.").causedBy(cause);
    }

    public Failure causedBy(Throwable cause) {
        initCause(cause);
        return this;
    }

    /** The same failure, placed at the line that supplied the bad value. */
    public Failure at(Location origin) {
        return new Failure(kind, origin, problem, fix);
    }

    public Finding asFinding(FindingId id, Location fallback) {
        return id.at(location.equals(Location.NOWHERE) ? fallback : location, problem, fix);
    }

    /** This failure as it is shown next to the command's findings, none of which it repeats. */
    public Failure besideFindings() {
        if (shownFindings.isEmpty()) {
            return this;
        }
        String counted = "nothing was written, because of " + Severity.count(shownFindings);
        return shownFindings.stream().allMatch(Finding::isError)
                ? refused(counted, "Follow the fix of each finding, and run the command again.")
                : refused(
                        counted + " under --strict", "Follow the fix of each finding, or waive its id with --ignore.");
    }

    public Optional<Finding> finding() {
        return Optional.ofNullable(finding);
    }

    /**
     * The finding behind this failure, for a caller that reports findings and goes on. Any other failure is thrown
     * again.
     */
    public Finding findingOrThrow() {
        return finding().orElseThrow(() -> this);
    }

    /** For a caller that goes on after any other failure: work that could not finish must never read as a result. */
    public void throwIfUnavailable() {
        if (kind == Kind.UNAVAILABLE) {
            throw this;
        }
    }

    public Kind kind() {
        return kind;
    }

    public Location location() {
        return location;
    }

    public String fix() {
        return fix;
    }

    @Override
    public String getMessage() {
        return location.prefix() + problem;
    }
}
