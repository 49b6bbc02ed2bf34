package dev.fpub.publishing.publish;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Log;
import dev.fpub.base.tasks.Parallel;
import dev.fpub.base.tasks.Task;
import dev.fpub.base.version.Version;
import dev.fpub.registry.oci.Manifest;
import dev.fpub.registry.oci.Store;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Writes one plan's tags while other releases may be writing theirs. Registries have no compare-and-set, so it looks
 * again just before each stage, and after the last until nothing is left to correct.
 */
final class TagWriter {
    private static final int MOST_ROUNDS = 20;

    private final Plan plan;
    private final TagReader reader;
    private final Store store;
    private final Log log;
    private final ChannelWriter channels;
    private List<TagMove> moves;

    TagWriter(Plan plan, TagReader reader, boolean rollsBack, Log log) {
        this.plan = plan;
        this.reader = reader;
        this.store = reader.store();
        this.log = log;
        this.channels = new ChannelWriter(plan, reader, rollsBack);
        this.moves = plan.moves();
        reader.remember(plan.artifact().digest(), plan.version());
    }

    Plan plan() {
        return plan;
    }

    Store store() {
        return store;
    }

    ChannelWriter channels() {
        return channels;
    }

    synchronized List<TagMove> channelMoves() {
        return moves.stream().filter(move -> Tags.isChannel(move.tag())).toList();
    }

    void hold(TagMove held) {
        replace(noticed(held));
    }

    Outcome outcome() {
        return plan.outcome(moves);
    }

    void checkStillUnpublished() {
        rival().ifPresent(this::reportRace);
    }

    void writeFixed() {
        Task<List<TagMove>> reconsidered = Task.start(this::reconsidered);
        write(TagMove::isFixed);
        moves = reconsidered.join();
    }

    void writeMoving() {
        write(move -> !move.isFixed());
    }

    void settle() {
        Task<Optional<Manifest>> rival = Task.start(this::rival);
        Map<FloatingTag, Version> written = new HashMap<>();
        guardedWrites().forEach(floating -> written.put(floating, plan.version()));
        claimFreedTags(written);
        for (int round = 0; !written.isEmpty() && correct(written); round++) {
            if (round == MOST_ROUNDS) {
                throw Failure.unavailable(
                        "the tags of " + store.repository() + " keep changing",
                        "When the other releases have ended, run `fpub tags " + store.repository() + " --repair`.");
            }
        }
        rival.join().ifPresent(winner -> {
            // The floating tags must agree with the exact tag, whichever build holds it.
            written.entrySet().stream()
                    .filter(tag -> tag.getValue().equals(plan.version()))
                    .forEach(tag -> store.tag(winner, tag.getKey().name()));
            reportRace(winner);
        });
        if (plan.origin().hasContent()) {
            Planner.refuseIfAllHeld(store.repository().at(plan.version()), moves);
        }
    }

    /**
     * Decides the floating tags again: an upload can take minutes, in which a higher version may have been published.
     */
    private List<TagMove> reconsidered() {
        if (guardedWrites().isEmpty()) {
            return moves;
        }
        TagState current = reader.above(plan.version(), guardedWrites())
                .with(markersBefore())
                .withIncomplete(plan.before().incomplete());
        Function<TagState, Collection<Version>> rivals = state -> TagReader.rivals(plan.version(), state);
        TagPolicy policy = new TagPolicy(
                reader.withIncomplete(reader.withUnlistedYanks(current, rivals), rivals), /* force= */ false);
        return moves.stream()
                .map(move -> {
                    TagMove now = move.isWritten() && !move.isFixed()
                            ? policy.move(
                                    move.tag(), plan.version(), plan.artifact().digest())
                            : move;
                    return now.isHeld() && move.isWritten() ? noticed(now) : move;
                })
                .toList();
    }

    /** This run's own yank markers may still be on their way, and a listing may not show them for a while. */
    private List<String> markersBefore() {
        return plan.before().tags().stream()
                .filter(tag -> Tags.yankedBy(tag).isPresent())
                .toList();
    }

    /** Writes the floating tags that were held for a higher version, if that has been yanked since. */
    private void claimFreedTags(Map<FloatingTag, Version> written) {
        List<FloatingTag> held = moves.stream()
                .filter(move -> move.isHeld() && !plan.force() && plan.origin().hasContent())
                .flatMap(move -> FloatingTag.parse(move.tag()).stream())
                .filter(tag -> tag.covers(plan.version()) && plan.before().isOffered(plan.version()))
                .toList();
        if (held.isEmpty()) {
            return;
        }
        TagState state = reader.withUnlistedYanks(
                reader.above(plan.version(), held).with(plan.before().tags()),
                known -> Stream.concat(Stream.of(plan.version()), TagReader.rivals(plan.version(), known).stream())
                        .toList());
        for (FloatingTag tag : held) {
            TagMove move = new TagPolicy(state, /* force= */ false)
                    .move(tag.name(), plan.version(), plan.artifact().digest());
            if (move.isWritten()) {
                store.tag(plan.artifact().root(), tag.name());
                written.put(tag, plan.version());
            }
            replace(move);
        }
    }

    private synchronized void replace(TagMove changed) {
        moves = moves.stream()
                .map(move -> move.tag().equals(changed.tag()) ? changed : move)
                .toList();
    }

    /** Moves each written tag whose best version has changed, and returns whether there was one. */
    private boolean correct(Map<FloatingTag, Version> written) {
        Task<TagState> marked = Task.start(
                () -> reader.withUnlistedYanks(new TagState(markersBefore(), Map.of()), any -> written.values()));
        TagState listed = new TagState(store.tags(), Map.of())
                .with(plan.before().tags())
                .with(marked.join().tags())
                .withIncomplete(plan.before().incomplete());
        Function<TagState, Collection<Version>> others = known -> written.keySet().stream()
                .flatMap(tag -> known.best(tag).stream())
                .filter(best -> !written.containsValue(best))
                .toList();
        TagState state = reader.withIncomplete(reader.withUnlistedYanks(listed, others), others);
        boolean moved = false;
        for (Map.Entry<FloatingTag, Version> tag : written.entrySet()) {
            Version current = tag.getValue();
            Optional<Version> better =
                    state.best(tag.getKey()).filter(best -> best.isAbove(current) || state.isYanked(current));
            if (better.isPresent()) {
                String name = tag.getKey().name();
                store.tag(reader.artifact(state, better.get()).root(), name);
                tag.setValue(better.get());
                replace(noticed(new TagMove(
                        name,
                        TagMove.Action.HOLD,
                        Optional.empty(),
                        "it belongs to " + better.get() + " after another run's change")));
                moved = true;
            }
        }
        return moved;
    }

    private TagMove noticed(TagMove held) {
        log.notice(store.repository().at(held.tag()) + " " + held.describe(plan.version()));
        return held;
    }

    private List<FloatingTag> guardedWrites() {
        return moves.stream()
                .filter(move -> move.isWritten() && !plan.force())
                .flatMap(move -> FloatingTag.parse(move.tag()).stream())
                .filter(floating -> floating.covers(plan.version()))
                .toList();
    }

    private void write(Predicate<TagMove> stage) {
        Parallel.each(moves.stream().filter(TagMove::isWritten).filter(stage).toList(), move -> {
            if (!Tags.isChannel(move.tag())) {
                store.tag(plan.artifact().root(), move.tag());
            } else {
                Optional.of(channels.write(move)).filter(TagMove::isHeld).ifPresent(this::hold);
            }
        });
    }

    /** The manifest of another build, if one has taken the exact tag that this plan found free. */
    private Optional<Manifest> rival() {
        String exact = plan.version().toString();
        boolean claims = !plan.force()
                && plan.moves().stream()
                        .anyMatch(move -> move.isWritten() && move.tag().equals(exact));
        return claims
                ? store.manifest(exact)
                        .filter(found -> !found.digest().equals(plan.artifact().digest()))
                : Optional.empty();
    }

    private void reportRace(Manifest rival) {
        throw Failure.refused(
                "another build of " + store.repository().at(plan.version())
                        + " was published at the same time: the tag holds " + rival.digest() + ", not this run's "
                        + plan.artifact().digest(),
                "Run the command again to see what differs. Give release jobs a concurrency group so that one version has one build.");
    }
}
