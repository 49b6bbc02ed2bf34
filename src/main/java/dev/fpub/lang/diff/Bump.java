package dev.fpub.lang.diff;

import dev.fpub.base.version.Version;
import java.util.Comparator;
import java.util.List;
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

    /** The largest step that the changes ask for. */
    public static Bump of(List<Change> changes) {
        return changes.stream().map(Change::bump).max(Comparator.naturalOrder()).orElse(NONE);
    }

    /** The version that is this step after the given one. */
    public Version after(Version last) {
        return switch (this) {
            case NONE -> last;
            case PATCH -> Version.parse(last.major() + "." + last.minor() + "." + (last.patch() + 1));
            case MINOR -> Version.parse(last.major() + "." + (last.minor() + 1) + ".0");
            case MAJOR -> Version.parse((last.major() + 1) + ".0.0");
        };
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
