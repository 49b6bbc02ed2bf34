package dev.fpub.publishing.publish;

import dev.fpub.base.version.Version;
import dev.fpub.registry.oci.Reference;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** {@code latest}, {@code X} or {@code X.Y}: a tag that follows the highest stable version in a range. */
public record FloatingTag(String name, List<Integer> range) {

    public static final FloatingTag LATEST = new FloatingTag(Reference.LATEST, List.of());

    private static final Pattern FORM = Pattern.compile("v?(0|[1-9]\\d{0,8})(?:\\.(0|[1-9]\\d{0,8}))?");

    public static Optional<FloatingTag> parse(String tag) {
        if (tag.equals(Reference.LATEST)) {
            return Optional.of(LATEST);
        }
        if (tag.indexOf('-') >= 0) {
            return Optional.empty();
        }
        Matcher form = FORM.matcher(tag);
        if (!form.matches()) {
            return Optional.empty();
        }
        return Optional.of(new FloatingTag(
                tag,
                Stream.of(form.group(1), form.group(2))
                        .filter(Objects::nonNull)
                        .map(Integer::valueOf)
                        .toList()));
    }

    /** The three floating tags that can follow a version, narrowest first. */
    public static List<FloatingTag> of(Version version) {
        return List.of(
                new FloatingTag(version.major() + "." + version.minor(), List.of(version.major(), version.minor())),
                new FloatingTag(String.valueOf(version.major()), List.of(version.major())),
                LATEST);
    }

    public boolean covers(Version version) {
        return List.of(version.major(), version.minor())
                .subList(0, range.size())
                .equals(range);
    }

    /** Whether the range has room for a version that is the given one or higher. */
    boolean reaches(Version version) {
        return covers(version)
                || range.get(0) > version.major()
                || (range.size() == 2 && range.get(0) == version.major() && range.get(1) > version.minor());
    }

    /**
     * Whether the tag is a date or a build number. That has the form of {@code X}, but nobody follows it as a major
     * version.
     */
    boolean looksLikeBuildNumber() {
        return range.size() == 1 && range.get(0) >= 10_000;
    }
}
