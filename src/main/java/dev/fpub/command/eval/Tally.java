package dev.fpub.command.eval;

import dev.fpub.base.files.Limits;
import dev.fpub.base.problem.Failure;
import dev.fpub.lang.eval.Truth;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Counts what the rules made of all the events. */
public final class Tally {
    /** How often one rule matched, and how often it was undecided. */
    public record Count(long fires, long undecided) {
        private Count plus(Count other) {
            return new Count(fires + other.fires, undecided + other.undecided);
        }
    }

    private static final Count FIRES = new Count(1, 0);
    private static final Count UNDECIDED = new Count(0, 1);

    private final Map<String, Count> byRule = new LinkedHashMap<>();
    private final Map<Truth, Long> alerts = new EnumMap<>(Truth.class);
    private final List<Failure> problems = new ArrayList<>();
    private long events;
    private long problemCount;

    void add(Judgement judgement) {
        events++;
        judgement.outputs().keySet().forEach(rule -> byRule.merge(rule, FIRES, Count::plus));
        judgement.undecided().forEach(rule -> byRule.merge(rule, UNDECIDED, Count::plus));
        judgement.recurrence().ifPresent(truth -> alerts.merge(truth, 1L, Long::sum));
    }

    void add(Failure problem) {
        if (++problemCount <= Limits.BAD_EVENTS_SHOWN) {
            problems.add(problem);
        }
    }

    public long events() {
        return events;
    }

    /** The rules that matched or were undecided at least once. */
    public Map<String, Count> byRule() {
        return Collections.unmodifiableMap(byRule);
    }

    /** The alerts among the events, by whether their own rule still matches. */
    public Map<Truth, Long> alerts() {
        return Collections.unmodifiableMap(alerts);
    }

    /** The first few lines that were no events. */
    public List<Failure> problems() {
        return Collections.unmodifiableList(problems);
    }

    public long problemCount() {
        return problemCount;
    }
}
