package dev.fpub.base.problem;

import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;

/**
 * How much a finding weighs, from most to least. An error stops a release, and with {@code --strict} so does a warning.
 */
public enum Severity {
    ERROR,
    WARNING,
    /** Neither passed nor failed: fpub had no way to tell. */
    UNCHECKED;

    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** Such as "2 errors, 1 warning", or empty text for no findings. */
    public static String count(List<Finding> findings) {
        StringJoiner counts = new StringJoiner(", ");
        for (Severity severity : values()) {
            long count = findings.stream()
                    .filter(finding -> finding.severity() == severity)
                    .count();
            if (count > 0) {
                counts.add(count + " " + severity.label() + (count > 1 && severity != UNCHECKED ? "s" : ""));
            }
        }
        return counts.toString();
    }
}
