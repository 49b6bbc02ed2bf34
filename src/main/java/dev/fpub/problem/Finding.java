package dev.fpub.problem;

/** One thing that is wrong, or could not be checked, with where it is and what to do. */
public record Finding(FindingId id, Severity severity, Location location, String message, String fix) {
    public boolean isError() {
        return severity == Severity.ERROR;
    }

    public Finding asWarning() {
        return isError() ? new Finding(id, Severity.WARNING, location, message, fix) : this;
    }

    /** The location, the message and the id, as one line. */
    public String sentence() {
        return location.prefix() + message + " [" + id.label() + "]";
    }
}
