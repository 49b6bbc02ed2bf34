package dev.fpub.publishing.publish;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Words;
import dev.fpub.base.tasks.Parallel;
import dev.fpub.base.version.Version;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** The last look at the channels of a release. They are in several repositories, and no registry moves those at once. */
final class ChannelRaces {
    private ChannelRaces() {}

    /** Throws if the release was yanked meanwhile, or if another run has left a channel on two releases. */
    static void settle(List<TagWriter> writers) {
        Map<Version, List<TagWriter>> releases = writers.stream()
                .collect(Collectors.groupingBy(writer -> writer.plan().version()));
        Parallel.each(releases.values(), release -> {
            List<Failure> splits = Parallel.flatMap(
                    release.stream()
                            .flatMap(writer -> writer.channels().written().stream())
                            .distinct()
                            .toList(),
                    channel -> split(release, channel).stream().toList());
            // A yank that moves the channels back looks like a split for a moment, so it is asked about afterwards.
            takeBackIfYanked(release);
            if (!splits.isEmpty()) {
                throw splits.get(0);
            }
        });
    }

    /** A yank writes one marker after the other, so one is enough to take back the channels of the whole release. */
    private static void takeBackIfYanked(List<TagWriter> release) {
        if (Parallel.filter(release, writer -> writer.channels().wasYankedMeanwhile())
                .isEmpty()) {
            return;
        }
        Set<String> stranded = new TreeSet<>(
                Parallel.flatMap(release, writer -> writer.channels().takeBack()));
        throw Failure.refused(
                release.get(0).plan().version() + " was yanked while its channels were written, "
                        + (stranded.isEmpty()
                                ? "so they were taken back"
                                : "and " + String.join(", ", stranded) + " has no earlier version to go back to"),
                "Promote another version.");
    }

    private static Optional<Failure> split(List<TagWriter> release, String channel) {
        Map<TagWriter, TagMove> moves = new LinkedHashMap<>();
        release.forEach(writer -> writer.channelMoves().stream()
                .filter(move -> move.tag().equals(channel) && !move.isHeld())
                .forEach(move -> moves.put(writer, move)));
        List<String> places = Parallel.map(moves.entrySet(), each -> {
            Optional<TagTarget> rival = each.getKey().channels().rival(each.getValue());
            rival.ifPresent(target -> each.getKey().hold(ChannelWriter.held(each.getValue(), target)));
            return rival.map(TagTarget::toString)
                    .orElse(each.getKey().plan().version().toString());
        });
        if (Set.copyOf(places).size() == 1) {
            return Optional.empty();
        }
        Iterator<String> place = places.iterator();
        return Optional.of(Failure.refused(
                "another run moved " + channel + " at the same time, and it is split: "
                        + Words.list(
                                moves.keySet(),
                                writer -> writer.plan().artifact().name() + " is on " + place.next()),
                "When that run has ended, promote the version that you want to " + channel
                        + " again. Give such jobs a concurrency group."));
    }
}
