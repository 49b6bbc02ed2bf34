package dev.fpub.base.version;

import static java.util.Objects.requireNonNullElse;

import dev.fpub.base.problem.Failure;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.semver4j.Semver;

/** A semantic version as falcoctl accepts it: no {@code v} and no build metadata. */
public record Version(Semver semver) implements Comparable<Version> {
    private static final Pattern FORM = Pattern.compile("\\d{1,9}\\.\\d{1,9}\\.\\d{1,9}(-[0-9A-Za-z.-]{1,100})?");
    private static final Pattern LOOSE = Pattern.compile("v?(\\d+)(\\.\\d+)?(\\.\\d+)?(-[^+]*)?(\\+.*)?");

    /** Parses a version that a user typed, which may start with {@code v}. */
    public static Version parse(String text) {
        return ofTag(text)
                .orElseThrow(() -> Failure.usage(
                        "'" + text + "' is not a semantic version",
                        text.contains("+")
                                ? "Drop the +build part: neither falcoctl nor a tag can hold it."
                                : "Write X.Y.Z or X.Y.Z-suffix, such as 1.2.3 or 1.2.3-rc1."));
    }

    /** The version that a tag such as {@code 1.2.3} or {@code v1.2.3} names, if it names one. */
    public static Optional<Version> ofTag(String tag) {
        String text = tag.startsWith("v") ? tag.substring(1) : tag;
        if (!FORM.matcher(text).matches()) {
            return Optional.empty();
        }
        return Optional.ofNullable(Semver.parse(text)).map(Version::new);
    }

    /** Reads a published version as falcoctl does: {@code 1.2} is 1.2.0, and build metadata is dropped. */
    public static Optional<Version> tolerant(String text) {
        Matcher parts = LOOSE.matcher(text.strip());
        if (!parts.matches()) {
            return Optional.empty();
        }
        return ofTag(parts.group(1)
                + requireNonNullElse(parts.group(2), ".0")
                + requireNonNullElse(parts.group(3), ".0")
                + requireNonNullElse(parts.group(4), ""));
    }

    public int major() {
        return semver.getMajor();
    }

    public int minor() {
        return semver.getMinor();
    }

    public int patch() {
        return semver.getPatch();
    }

    public boolean isStable() {
        return semver.getPreRelease().isEmpty();
    }

    /** Whether {@code fpub push --snapshot} has made it. */
    public boolean isSnapshot() {
        return toString().contains("-snapshot.");
    }

    /** X.Y.Z without the pre-release suffix. */
    public Version core() {
        return isStable() ? this : new Version(semver.withClearedPreRelease());
    }

    public boolean isBelow(Version other) {
        return compareTo(other) < 0;
    }

    public boolean isAbove(Version other) {
        return compareTo(other) > 0;
    }

    /**
     * Whether this version satisfies a need by Falco's rule for plugins and its API: the same major, and no lower.
     * Suffixes do not count.
     */
    public boolean meets(Version need) {
        return major() == need.major() && !need.core().isAbove(core());
    }

    @Override
    public int compareTo(Version other) {
        return semver.compareTo(other.semver);
    }

    @Override
    public String toString() {
        return semver.getVersion();
    }

    /** Whether the version is in a range such as "4.x" or ">=8.0.0 <9.0.0". */
    public boolean satisfies(String range) {
        return semver.satisfies(range);
    }
}
