package dev.fpub.publishing.publish;

import dev.fpub.base.tasks.Parallel;
import dev.fpub.base.version.Version;
import dev.fpub.registry.oci.Reference;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The releases that a channel has left, as the tags {@code channel.stable.1}, {@code channel.stable.2} and so on. Each is
 * written once, on the release itself, so it works with immutable tags and needs no signature of its own.
 */
record ChannelHistory(TagReader reader, TagState state, String channel) {

    /** Notes the release that the channel is about to leave, unless that is the last note already. */
    void add(TagTarget left) {
        int last = lastNumber();
        if (Reference.isTag(tag(last + 1))
                && (last == 0
                        || reader.target(tag(last))
                                .filter(noted -> noted.digest().equals(left.digest()))
                                .isEmpty())) {
            reader.store().tag(reader.artifact(left).root(), tag(last + 1));
        }
    }

    /**
     * The last choice that can take the place of a yanked version. A higher one cannot: its owner has moved the channel
     * back from there.
     */
    Optional<Version> before(Version yanked) {
        for (int number = lastNumber(); number > 0; number--) {
            Optional<Version> chosen = reader.target(tag(number))
                    .flatMap(TagTarget::version)
                    .filter(version ->
                            version.isBelow(yanked) && state.has(version) && reader.canTakeTags(state, version));
            if (chosen.isPresent()) {
                return chosen;
            }
        }
        return Optional.empty();
    }

    /** The versions that the channel has left. */
    List<Version> versions() {
        return Parallel.flatMap(
                IntStream.rangeClosed(1, lastNumber()).boxed().toList(),
                number -> reader.target(tag(number)).flatMap(TagTarget::version).stream()
                        .toList());
    }

    /** A listing can be older than a write, so the numbers after its last are asked for by name. */
    private int lastNumber() {
        String prefix = Tags.historyPrefix(channel);
        int last = state.tags().stream()
                .filter(tag -> tag.startsWith(prefix))
                .map(tag -> tag.substring(prefix.length()))
                .filter(number -> number.matches("\\d{1,9}"))
                .mapToInt(Integer::parseInt)
                .max()
                .orElse(0);
        while (Reference.isTag(tag(last + 1))
                && reader.store().manifest(tag(last + 1)).isPresent()) {
            last++;
        }
        return last;
    }

    private String tag(int number) {
        return Tags.historyPrefix(channel) + number;
    }
}
