package dev.fpub.diff;

import dev.fpub.artifact.Version;
import java.util.Locale;

/** A version step, smallest first. */
public enum Bump {
    NONE,
    PATCH,
    MINOR,
    MAJOR;

    public static Bump between(Version earlier, Version later) {
        if (earlier.major() != later.major()) {
            return MAJOR;
        }
        if (earlier.minor() != later.minor()) {
            return MINOR;
        }
        return earlier.core().equals(later.core()) ? NONE : PATCH;
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
