package dev.fpub.publishing.publish;

import dev.fpub.base.tasks.Task;
import dev.fpub.publishing.artifact.Artifact;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Writes one plan's channels, keeps their history, and looks at them again once all plans have written theirs. */
final class ChannelWriter {
    private static final int MOST_LOOKS = 4;
    private static final Duration FIRST_PAUSE = Duration.ofMillis(100);

    private final Plan plan;
    private final boolean rollsBack;
    private final TagReader reader;
    private final Set<String> written = ConcurrentHashMap.newKeySet();
    private final Map<String, TagTarget> left = new ConcurrentHashMap<>();

    ChannelWriter(Plan plan, TagReader reader, boolean rollsBack) {
        this.plan = plan;
        this.rollsBack = rollsBack;
        this.reader = reader;
    }

    /** Returns the move as it was made. A rollback leaves a channel alone that its owner has moved on meanwhile. */
    TagMove write(TagMove move) {
        Optional<TagTarget> now = isSnapshot()
                ? Optional.empty()
                : reader.target(move.tag()).or(move::from).filter(target -> !isOwn(target));
        if (rollsBack && now.filter(target -> !wasYanked(target)).isPresent()) {
            return held(move, now.get());
        }
        now.filter(target -> target.version().isPresent() && !wasYanked(target)).ifPresent(target -> {
            new ChannelHistory(reader, plan.before(), move.tag()).add(target);
            left.put(move.tag(), target);
        });
        reader.store().tag(plan.artifact().root(), move.tag());
        written.add(move.tag());
        return move;
    }

    Set<String> written() {
        return written;
    }

    /** A yank that ran beside this plan may have ended before the channels were written, and so has not moved them. */
    boolean wasYankedMeanwhile() {
        return !written.isEmpty() && reader.hasMarker(plan.version());
    }

    /** Puts the written channels back, and returns those that were nowhere before. */
    List<String> takeBack() {
        List<String> stranded = new ArrayList<>();
        TagState state = plan.before().with(List.of(Tags.yankMarker(plan.version())));
        for (String channel : written) {
            Optional<Artifact> earlier = Optional.ofNullable(left.get(channel))
                    .filter(target -> !reader.hasMarker(target.version().orElseThrow()))
                    .map(reader::artifact)
                    .or(() -> new ChannelHistory(reader, state, channel)
                            .before(plan.version())
                            .map(version -> reader.artifact(state, version)));
            if (reader.target(channel).filter(this::isOwn).isPresent()) {
                earlier.ifPresentOrElse(
                        artifact -> reader.store().tag(artifact.root(), channel), () -> stranded.add(channel));
            }
        }
        return stranded;
    }

    /** Where another run has put a channel since, if one has. A replica may give what was there before for a moment. */
    Optional<TagTarget> rival(TagMove move) {
        for (int look = 1; ; look++) {
            Optional<TagTarget> found = reader.target(move.tag()).filter(target -> !isOwn(target));
            if (found.isEmpty()
                    || look == MOST_LOOKS
                    || !found.map(TagTarget::digest).equals(move.from().map(TagTarget::digest))) {
                return found;
            }
            Task.pause(FIRST_PAUSE.multipliedBy((long) look * look));
        }
    }

    static TagMove held(TagMove move, TagTarget rival) {
        return new TagMove(move.tag(), TagMove.Action.HOLD, move.from(), "another run has moved it to " + rival);
    }

    /** A branch's tag moves with every commit, and a history would double the tags of its snapshots. */
    private boolean isSnapshot() {
        return plan.version().isSnapshot();
    }

    private boolean isOwn(TagTarget target) {
        return target.digest().equals(plan.artifact().digest());
    }

    private boolean wasYanked(TagTarget target) {
        return target.version().filter(plan.before()::isYanked).isPresent();
    }
}
