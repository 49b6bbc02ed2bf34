package dev.fpub.problem;

import java.util.Locale;

/** How much a finding weighs. Only {@link #ERROR} stops a release. */
public enum Severity {
    ERROR,
    WARNING,
    /** Neither passed nor failed: fpub had no way to tell. */
    UNCHECKED;

    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}
