package dev.fpub.command.eval;

import dev.fpub.base.files.Limits;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Finding;
import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.Location;
import dev.fpub.lang.alert.Recurrence;
import dev.fpub.lang.eval.Evaluation;
import dev.fpub.lang.eval.Reason;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

/** Counts what the rules made of all the events. */
public final class Tally {
    /** How often one rule matched, and how often it was undecided. */
    public record Count(long fires, long undecided) {
        private Count plus(Count other) {
            return new Count(fires + other.fires, undecided + other.undecided);
        }
    }

    /** What became of one rule's alerts. */
    public static final class Alerts {
        private static final int MOST_MISSING = 20;

        private final Map<Recurrence.Verdict, Long> byVerdict = new EnumMap<>(Recurrence.Verdict.class);
        private final Set<String> missing = new TreeSet<>();
        private Optional<String> otherDoubt = Optional.empty();

        public long count(Recurrence.Verdict verdict) {
            return byVerdict.getOrDefault(verdict, 0L);
        }

        public long all() {
            return byVerdict.values().stream().mapToLong(Long::longValue).sum();
        }

        /** The fields that would decide those which are undecided. */
        public Set<String> missing() {
            return Collections.unmodifiableSet(missing);
        }

        /** Why the first one is undecided that no field would decide. */
        public Optional<String> otherDoubt() {
            return otherDoubt;
        }

        private void add(String rule, Recurrence.Result result, Evaluation event) {
            byVerdict.merge(result.verdict(), 1L, Long::sum);
            if (result.verdict() == Recurrence.Verdict.UNDECIDED) {
                List<String> fields = result.missing(event);
                fields.stream().filter(any -> missing.size() < MOST_MISSING).forEach(missing::add);
                if (fields.isEmpty() && otherDoubt.isEmpty()) {
                    otherDoubt = Optional.of(event.evaluator().rule(rule).stream()
                            .flatMap(known -> Reason.of(known, event).stream())
                            .filter(reason -> result.open().contains(reason.leaf()))
                            .map(Reason::toString)
                            .findFirst()
                            .orElse("it is one of Falco's default rules; name those with --base"));
                }
            }
        }
    }

    private static final Count FIRES = new Count(1, 0);
    private static final Count UNDECIDED = new Count(0, 1);

    private final Map<String, Count> byRule = new LinkedHashMap<>();
    private final Map<String, Alerts> alerts = new LinkedHashMap<>();
    private final List<Failure> problems = new ArrayList<>();
    private long events;
    private long problemCount;
    private long passedOver;
    private Optional<String> since = Optional.empty();

    /** Nearly every other rule is undecided on an alert, so only those that match it count. */
    void addRules(Judgement judgement) {
        Optional<String> own = judgement.alert().map(Judgement.Alert::rule);
        judgement.outputs().keySet().stream()
                .filter(rule -> !own.equals(Optional.of(rule)))
                .forEach(rule -> byRule.merge(rule, FIRES, Count::plus));
        if (own.isEmpty()) {
            judgement.undecided().forEach(rule -> byRule.merge(rule, UNDECIDED, Count::plus));
        }
    }

    void addEvent() {
        events++;
    }

    void add(AlertLog.Entry entry) {
        addEvent();
        entry.result().ifPresent(result -> {
            String rule = entry.written().alertOf().orElseThrow();
            String row = alerts.size() < Limits.ALERT_GROUPS || alerts.containsKey(rule) ? rule : "(other rules)";
            alerts.computeIfAbsent(row, any -> new Alerts()).add(rule, result, entry.evaluation());
        });
    }

    void add(Failure problem) {
        if (++problemCount <= Limits.BAD_EVENTS_SHOWN) {
            problems.add(problem);
        }
    }

    void end(long otherLines, Optional<String> raisedBy) {
        passedOver = otherLines;
        since = raisedBy;
    }

    public long events() {
        return events;
    }

    /** The rules that matched or were undecided at least once, apart from their own alerts. */
    public Map<String, Count> byRule() {
        return Collections.unmodifiableMap(byRule);
    }

    /** The alerts among the events, by their rule. */
    public Map<String, Alerts> alerts() {
        return Collections.unmodifiableMap(alerts);
    }

    public long count(Recurrence.Verdict verdict) {
        return alerts.values().stream()
                .mapToLong(ofRule -> ofRule.count(verdict))
                .sum();
    }

    /** The first few lines that were damaged. */
    public List<Finding> problems() {
        return problems.stream()
                .map(problem -> problem.asFinding(FindingId.EVENT_INVALID, Location.NOWHERE))
                .toList();
    }

    public long problemCount() {
        return problemCount;
    }

    /** The lines of Falco's own log, and its internal alerts. */
    public long passedOver() {
        return passedOver;
    }

    /** Which rules the alerts were taken to come from, if there were alerts. */
    public Optional<String> since() {
        return since;
    }
}
