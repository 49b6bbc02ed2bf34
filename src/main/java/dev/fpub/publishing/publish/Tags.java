package dev.fpub.publishing.publish;

import dev.fpub.base.version.Version;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The names of a version's tags: the standard four, channels with their history, and the marker of a yank with its reason. */
public final class Tags {
    private static final String YANKED = "yanked-";

    /** Versions in any form, commits, signatures and fpub's own records name one build for good. */
    private static final Pattern NOT_A_CHANNEL = Pattern.compile(
            "latest|v?\\d.*|yanked-.*|yank-reason-.*|channel\\..*\\.\\d+|sha256-.*|(?:\\w+-)?g?(?=[a-f]*\\d)[0-9a-f]{7,}");

    private Tags() {}

    /** Whether the tag is one such as {@code stable} or {@code main}, which its owner moves from version to version. */
    public static boolean isChannel(String tag) {
        return !NOT_A_CHANNEL.matcher(tag).matches();
    }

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

    public static String yankMarker(Object version) {
        return YANKED + version;
    }

    static String yankReason(Version version) {
        return "yank-reason-" + version;
    }

    /** What the tags of a channel's history start with. A number follows. */
    static String historyPrefix(String channel) {
        return "channel." + channel + ".";
    }

    public static Optional<Version> yankedBy(String tag) {
        return tag.startsWith(YANKED) ? Version.ofTag(tag.substring(YANKED.length())) : Optional.empty();
    }
}
