package dev.fpub.publishing.publish;

import dev.fpub.base.version.Version;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What a plan does with one tag. Only a held tag has a {@code reason}. */
public record TagMove(String tag, Action action, Optional<TagTarget> from, String reason) {
    /** Whether the tag is written, and why not. */
    public enum Action {
        WRITE,
        /** The tag points at the digest already. */
        KEEP,
        HOLD
    }

    public boolean isWritten() {
        return action == Action.WRITE;
    }

    public boolean isHeld() {
        return action == Action.HOLD;
    }

    /**
     * Whether the tag is an exact version or a yank marker. Those never move, and are written before any tag that does.
     */
    public boolean isFixed() {
        return Version.ofTag(tag).isPresent() || Tags.yankedBy(tag).isPresent();
    }

    public String describe(Version version) {
        return switch (action) {
            case WRITE ->
                from.map(old -> "moves from "
                                + (old.version().equals(Optional.of(version))
                                        ? old.digest().abbreviated()
                                        : old))
                        .orElse("new");
            case KEEP -> "already there";
            case HOLD -> "held: " + reason;
        };
    }

    /** The tags that the moves write, by what each pointed at before. */
    public static Map<TagTarget, List<String>> tagsByOld(Stream<TagMove> moves) {
        return moves.filter(move -> move.isWritten() && move.from().isPresent())
                .collect(Collectors.groupingBy(
                        move -> move.from().orElseThrow(),
                        LinkedHashMap::new,
                        Collectors.mapping(TagMove::tag, Collectors.toList())));
    }

    public static String describe(List<String> tags, String artifact, TagTarget from, Object to) {
        return (tags.size() == 1 ? "the tag `" : "the tags `") + String.join("` and `", tags) + "` of " + artifact
                + (tags.size() == 1 ? " moves" : " move") + " from " + from + " to " + to;
    }
}
