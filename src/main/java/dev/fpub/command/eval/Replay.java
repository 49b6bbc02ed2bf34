package dev.fpub.command.eval;

import dev.fpub.base.files.Limits;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Log;
import dev.fpub.lang.binding.Term;
import dev.fpub.lang.eval.CompiledCondition;
import dev.fpub.lang.eval.Evaluation;
import dev.fpub.lang.eval.Evaluator;
import dev.fpub.lang.eval.Event;
import dev.fpub.lang.eval.EventFile;
import dev.fpub.lang.eval.EventReader;
import dev.fpub.lang.eval.PluginEvent;
import dev.fpub.lang.eval.Reason;
import dev.fpub.lang.eval.Truth;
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

/** The job of {@code fpub eval}. It holds one event at a time, so a file of any length takes the same memory. */
public final class Replay {
    private final Evaluator evaluator;
    private final EventReader reader;
    private final List<Rule> explained;
    private final Set<String> unseen = new LinkedHashSet<>();
    private final Set<String> lookedInto = new HashSet<>();
    private final Log log;

    /** {@code explained} names the rules whose reasons are wanted. */
    public Replay(LoadedRulesfile rules, List<String> explained, Log log) {
        this.evaluator = rules.newest();
        this.reader = new EventReader(evaluator);
        this.explained = explained.stream()
                .map(name -> rules.rule(name)
                        .orElseThrow(() -> Failure.usage(
                                "there is no rule named '" + name + "'",
                                TestSuite.unknownRuleFix(name, List.of(rules)))))
                .toList();
        this.log = log;
    }

    /** {@code onQuiet} is run before each wait for more events. */
    public Tally run(String name, InputStream events, Consumer<Judgement> judged, Runnable onQuiet) {
        if (evaluator.ruleSet().all(Rule.class).isEmpty()) {
            throw Failure.usage(
                    "the rules files define no rule, so no event could fire one",
                    "Name the files that have the rules with --rules, or with --base if yours only amend them.");
        }

        Tally tally = new Tally();
        new EventFile(
                        name,
                        written -> {
                            Judgement judgement = judge(
                                    "line " + written.location().line(),
                                    reader.read(written),
                                    written.alertOf(),
                                    Optional.empty());
                            tally.add(judgement);
                            judged.accept(judgement);
                        },
                        tally::add)
                .read(announcingWaits(events, onQuiet));

        if (tally.events() == 0 && tally.problemCount() == 0) {
            throw Failure.usage(
                    name + " has no event",
                    "Give Falco's JSON alerts, or maps of fields such as {\"proc.name\": \"bash\"}.");
        }
        reader.notice().ifPresent(log::notice);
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

    /** The fields that the rules of the source read. */
    Set<Term.FromField> fieldsOf(String source) {
        return evaluator.fieldsOf(evaluator.activeRules(source));
    }

    void noticeUnseen() {
        unseen.stream().limit(Limits.MACROS_SHOWN).forEach(why -> log.notice("a rule is undecided: " + why));
    }

    Judgement judge(String place, Event event, Optional<String> alertOf, Optional<PluginEvent> extracted) {
        Evaluation evaluation = evaluator.ofPartial(event);
        Map<String, String> outputs = new LinkedHashMap<>();
        List<String> undecided = new ArrayList<>();
        for (Rule rule : evaluation.candidates()) {
            Truth truth = evaluation.matches(rule);
            if (truth == Truth.TRUE) {
                outputs.put(rule.name(), evaluation.output(rule));
            } else if (truth == Truth.UNDECIDED) {
                undecided.add(rule.name());
                noteUnseen(rule, evaluation, extracted.isPresent());
            }
        }
        Optional<Truth> recurrence = alertOf.filter(rule -> evaluator.rule(rule).isPresent())
                .map(rule -> outputs.containsKey(rule)
                        ? Truth.TRUE
                        : undecided.contains(rule) ? Truth.UNDECIDED : Truth.FALSE);
        return new Judgement(
                place,
                alertOf,
                outputs,
                undecided,
                recurrence,
                explained.stream().map(rule -> explain(rule, event, evaluation)).toList(),
                extracted);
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

    private Judgement.Explanation explain(Rule rule, Event event, Evaluation evaluation) {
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
        return new Judgement.Explanation(
                rule.name(),
                evaluation.matches(rule),
                Reason.of(rule, evaluation).stream().map(Reason::toString).toList());
    }
}
