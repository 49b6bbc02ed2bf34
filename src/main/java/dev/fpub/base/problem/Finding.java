package dev.fpub.base.problem;

import java.util.List;
import java.util.Optional;

/**
 * One thing that is wrong, or could not be checked, with where it is and what to do.
 *
 * @param falco the releases of Falco on which it holds, if those are only some of the ones that were judged
 * @param isWaived whether a comment at its place waives it
 */
public record Finding(
        FindingId id,
        Severity severity,
        Location location,
        String message,
        String fix,
        List<String> falco,
        Optional<Excerpt> excerpt,
        boolean isWaived) {
    public Finding {
        message = NoBreakSpaces.named(message);
    }

    public Finding(FindingId id, Severity severity, Location location, String message, String fix) {
        this(id, severity, location, message, fix, List.of(), Optional.empty(), /* isWaived= */ false);
    }

    public boolean isError() {
        return severity == Severity.ERROR;
    }

    public Finding asWarning() {
        return isError() ? new Finding(id, Severity.WARNING, location, message, fix, falco, excerpt, isWaived) : this;
    }

    public Finding onlyOn(List<String> releases) {
        return new Finding(id, severity, location, message, fix, releases, excerpt, isWaived);
    }

    public Finding waived() {
        return new Finding(id, severity, location, message, fix, falco, excerpt, /* isWaived= */ true);
    }

    public Finding saying(String newMessage) {
        return new Finding(id, severity, location, newMessage, fix, falco, excerpt, isWaived);
    }

    /** The same place under another id, with that id's severity. */
    public Finding retold(FindingId other, String newMessage, String newFix) {
        return new Finding(other, other.severity(), location, newMessage, newFix, falco, excerpt, isWaived);
    }

    /** The location, the message and the id, as one line. */
    public String sentence() {
        return location.prefix() + message + " [" + id.label() + "]";
    }
}
