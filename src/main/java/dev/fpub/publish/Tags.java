package dev.fpub.publish;

import dev.fpub.artifact.Version;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The names of a version's tags: the standard four, and the marker of a yank. */
public final class Tags {
    private static final String YANKED = "yanked-";

    private Tags() {}

    /** X.Y.Z, X.Y, X and latest. */
    public static List<String> standard(Version version) {
        return Stream.concat(
                        Stream.of(version.toString()),
                        FloatingTag.of(version).stream().map(FloatingTag::name))
                .toList();
    }

    /** The standard tags first, in their order. */
    static List<String> inOrder(Collection<String> tags, Version version) {
        return Stream.concat(standard(version).stream().filter(tags::contains), tags.stream())
                .distinct()
                .toList();
    }

    public static String yankMarker(Version version) {
        return YANKED + version;
    }

    static Optional<Version> yankedBy(String tag) {
        return tag.startsWith(YANKED) ? Version.ofTag(tag.substring(YANKED.length())) : Optional.empty();
    }
}
