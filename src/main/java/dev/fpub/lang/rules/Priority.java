package dev.fpub.lang.rules;

import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** Falco's priorities, lowest first. */
public enum Priority {
    DEBUG,
    INFORMATIONAL,
    NOTICE,
    WARNING,
    ERROR,
    CRITICAL,
    ALERT,
    EMERGENCY;

    public static Optional<Priority> named(String text) {
        String name = text.strip().toUpperCase(Locale.ROOT);
        return name.equals("INFO")
                ? Optional.of(INFORMATIONAL)
                : Stream.of(values())
                        .filter(priority -> priority.name().equals(name))
                        .findFirst();
    }
}
