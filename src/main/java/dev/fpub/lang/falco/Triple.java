package dev.fpub.lang.falco;

import java.util.Arrays;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A version as Falco reads one: the three numbers that a text starts with, whatever follows them. */
public record Triple(long major, long minor, long patch) implements Comparable<Triple> {
    private static final Pattern LEADING = Pattern.compile("\\s*\\+?(\\d{1,10})\\.\\s*(\\d{1,10})\\.\\s*(\\d{1,10})");

    /** Empty for text that Falco refuses as a version, such as {@code v0.1.0} or {@code 0.1}. */
    public static Optional<Triple> leading(String text) {
        Matcher numbers = LEADING.matcher(text);
        return numbers.lookingAt()
                ? Optional.of(new Triple(
                        Long.parseLong(numbers.group(1)),
                        Long.parseLong(numbers.group(2)),
                        Long.parseLong(numbers.group(3))))
                : Optional.empty();
    }

    /** Falco's rule for engines, plugins and its plugin API: the same major, and no lower. */
    public boolean meets(Triple need) {
        return major == need.major && compareTo(need) >= 0;
    }

    @Override
    public int compareTo(Triple other) {
        return Arrays.compare(new long[] {major, minor, patch}, new long[] {other.major, other.minor, other.patch});
    }

    @Override
    public String toString() {
        return major + "." + minor + "." + patch;
    }
}
