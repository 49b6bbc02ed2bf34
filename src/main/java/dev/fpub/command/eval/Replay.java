package dev.fpub.command.eval;

import dev.fpub.base.files.Limits;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Log;
import dev.fpub.command.diff.EarlierRules;
import dev.fpub.lang.alert.Recurrence;
import dev.fpub.lang.eval.CompiledCondition;
import dev.fpub.lang.eval.Evaluation;
import dev.fpub.lang.eval.Evaluator;
import dev.fpub.lang.eval.Event;
import dev.fpub.lang.eval.PluginEvent;
import dev.fpub.lang.eval.Reason;
import dev.fpub.lang.eval.Truth;
import dev.fpub.lang.eval.WrittenEvent;
import dev.fpub.lang.rules.Cause;
import dev.fpub.lang.rules.Rule;
import dev.fpub.lang.testing.LoadedRulesfile;
import dev.fpub.lang.testing.TestSuite;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** The job of {@code fpub eval}. It holds one event at a time, so a file of any length takes the same memory. */
public final class Replay {
    private final Evaluator evaluator;

    private final List<Rule> explained;
    private final Set<String> unseen = new LinkedHashSet<>();
    private final Set<String> lookedInto = new HashSet<>();
    private final Log log;

    /** {@code explained} names the rules whose reasons are wanted. */
    public Replay(LoadedRulesfile rules, List<String> explained, Log log) {
        this.evaluator = rules.newest();

        this.explained = explained.stream()
                .map(name -> rules.rule(name)
                        .orElseThrow(() -> Failure.usage(
                                "there is no rule named '" + name + "'",
                                TestSuite.unknownRuleFix(name, List.of(rules)))))
                .toList();
        this.log = log;
    }

    /** {@code onQuiet} is run before each wait for more events. */
    public Tally run(
            String name,
            InputStream events,
            Supplier<EarlierRules.Found> since,
            Consumer<Judgement> judged,
            Runnable onQuiet) {
        AlertLog alerts = new AlertLog(evaluator, since);
        Tally tally = new Tally();
        alerts.read(name, announcingWaits(events, onQuiet), tally, entry -> {
            WrittenEvent written = entry.written();
            int line = written.location().line();
            Judgement judgement = judge(
                    "line " + line,
                    entry.evaluation(),
                    entry.result()
                            .map(result -> new Judgement.Alert(
                                    line,
                                    written.alertOf().orElseThrow(),
                                    result.verdict(),
                                    result.missing(entry.evaluation()))),
                    Optional.empty());
            tally.addRules(judgement);
            judged.accept(judgement);
        });
        alerts.notice(log);
        noticeUnseen();
        return tally;
    }

    private static InputStream announcingWaits(InputStream events, Runnable beforeWait) {
        return new FilterInputStream(events) {
            @Override
            public int read(byte[] buffer, int offset, int length) throws IOException {
                if (available() == 0) {
                    beforeWait.run();
                }
                return super.read(buffer, offset, length);
            }
        };
    }

    void noticeUnseen() {
        unseen.stream().limit(Limits.MACROS_SHOWN).forEach(why -> log.notice("a rule is undecided: " + why));
    }

    Judgement judge(
            String place, Evaluation evaluation, Optional<Judgement.Alert> alert, Optional<PluginEvent> extracted) {
        Map<String, String> outputs = new LinkedHashMap<>();
        List<String> undecided = new ArrayList<>();
        for (Rule rule : evaluation.candidates()) {
            Truth truth = matches(rule, evaluation, alert);
            if (truth == Truth.TRUE) {
                outputs.put(rule.name(), evaluation.output(rule));
            } else if (truth == Truth.UNDECIDED) {
                undecided.add(rule.name());
                if (alert.isEmpty()) {
                    noteUnseen(rule, evaluation, extracted.isPresent());
                }
            }
        }
        return new Judgement(
                place,
                alert,
                outputs,
                undecided,
                explained.stream().map(rule -> explain(rule, evaluation, alert)).toList(),
                extracted);
    }

    /** An alert says more of its own rule than its fields do. */
    private static Truth matches(Rule rule, Evaluation evaluation, Optional<Judgement.Alert> alert) {
        if (alert.isEmpty() || !alert.get().rule().equals(rule.name())) {
            return evaluation.matches(rule);
        }
        return alert.get().verdict() == Recurrence.Verdict.UNDECIDED
                ? Truth.UNDECIDED
                : Truth.of(alert.get().verdict() == Recurrence.Verdict.FIRES);
    }

    /** No field that an event could give decides such a rule, so the user is told once what it lacks. */
    private void noteUnseen(Rule rule, Evaluation evaluation, boolean isFromPlugin) {
        if (lookedInto.add(rule.name())) {
            Reason.of(rule, evaluation).stream()
                    .filter(reason -> isFromPlugin || reason.leaf() instanceof CompiledCondition.Unseen)
                    .findFirst()
                    .ifPresent(reason -> unseen.add(reason.toString()));
        }
    }

    private Judgement.Explanation explain(Rule rule, Evaluation evaluation, Optional<Judgement.Alert> alert) {
        Event event = evaluation.event();
        if (!rule.source().equals(event.source())) {
            return new Judgement.Explanation(
                    rule.name(),
                    Truth.FALSE,
                    List.of("the rule is for the source " + rule.source() + ", and the event is from "
                            + event.source()));
        }
        Optional<String> idle =
                evaluator.whyOff(rule).or(() -> evaluation.dropped().map(Cause::toString));
        if (idle.isPresent()) {
            return new Judgement.Explanation(rule.name(), Truth.FALSE, List.of(idle.get()));
        }
        Truth truth = matches(rule, evaluation, alert);
        Stream<String> reasons = truth == evaluation.matches(rule)
                ? Reason.of(rule, evaluation).stream().map(Reason::toString)
                : Stream.concat(
                        Stream.of(
                                "the alert shows that the rule matched, and so settles the fields that it does not print"),
                        Reason.critical(rule, evaluation).stream()
                                .filter(reason -> truth == Truth.TRUE && reason.truth() != Truth.UNDECIDED)
                                .map(Reason::toString));
        return new Judgement.Explanation(rule.name(), truth, reasons.toList());
    }
}
