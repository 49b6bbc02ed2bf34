package dev.fpub.app.report;

import java.util.Locale;

/** The form of a result on standard output, as {@code --format} names it. */
public enum Format {
    TEXT,
    JSON,
    MARKDOWN,
    SARIF,
    JUNIT,
    /** A layer for MITRE's ATT&CK Navigator. */
    NAVIGATOR;

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
