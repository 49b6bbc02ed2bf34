package dev.fpub.publishing.publish;

import dev.fpub.base.version.Version;
import java.util.List;
import java.util.Optional;

/**
 * A tag such as {@code stable}, which its owner moves from version to version.
 *
 * @param belongs the version that it is on; if that is yanked, the one that its owner chose before
 */
public record Channel(String tag, TagTarget points, Optional<Version> belongs, TagStatus.State state) {

    /** Reads every channel that leads to a version of the artifact. */
    public static List<Channel> allOf(TagReader reader, TagState listed) {
        TagState state = reader.read(listed, listed.channels());
        return state.channels().stream()
                .flatMap(tag -> state
                        .target(tag)
                        .filter(target -> target.version().isPresent())
                        .map(target -> of(tag, target, reader, state))
                        .stream())
                .toList();
    }

    private static Channel of(String tag, TagTarget points, TagReader reader, TagState state) {
        Version version = points.version().orElseThrow();
        if (!state.isYanked(version)) {
            return new Channel(tag, points, points.version(), TagStatus.State.OK);
        }
        Optional<Version> earlier = new ChannelHistory(reader, state, tag).before(version);
        return new Channel(
                tag, points, earlier, earlier.isPresent() ? TagStatus.State.MISPLACED : TagStatus.State.STRANDED);
    }
}
