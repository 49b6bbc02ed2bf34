package dev.fpub.command.eval;

import dev.fpub.base.files.Limits;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Location;
import dev.fpub.base.problem.Log;
import dev.fpub.base.problem.Words;
import dev.fpub.command.diff.EarlierRules;
import dev.fpub.lang.alert.EventFile;
import dev.fpub.lang.alert.Grouping;
import dev.fpub.lang.alert.Recurrence;
import dev.fpub.lang.alert.TextAlerts;
import dev.fpub.lang.eval.Evaluation;
import dev.fpub.lang.eval.Evaluator;
import dev.fpub.lang.eval.EventReader;
import dev.fpub.lang.eval.WrittenEvent;
import dev.fpub.lang.rules.Rule;
import java.io.InputStream;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Reads a file of events for some rules, and tells what becomes of each alert in it. */
public final class AlertLog {
    private static final int RULES_NAMED = 5;

    /** {@code result} is empty for an event that is no alert of a named rule. */
    public record Entry(WrittenEvent written, Evaluation evaluation, Optional<Recurrence.Result> result) {}

    private final Evaluator evaluator;
    private final EventReader reader;
    private final Supplier<EarlierRules.Found> since;
    private final Recurrence recurrence;
    private final TextAlerts texts;
    private final Set<String> unknownRules = new TreeSet<>();

    public AlertLog(Evaluator evaluator, Supplier<EarlierRules.Found> since) {
        if (evaluator.ruleSet().all(Rule.class).isEmpty()) {
            throw Failure.usage(
                    "the rules files define no rule, so no event could fire one",
                    "Name the files that have the rules with --rules, or with --base if yours only amend them.");
        }
        this.evaluator = evaluator;
        this.reader = new EventReader(evaluator);
        this.since = since;
        this.recurrence = new Recurrence(evaluator, () -> since.get().rules());
        this.texts = new TextAlerts(() -> Stream.concat(since.get().rules().stream(), Stream.of(evaluator))
                .toList());
    }

    /** Counts the entries into the tally after the action has seen each. Having none is an error. */
    public void read(String name, InputStream in, Tally tally, Consumer<Entry> action) {
        long passedOver = new EventFile(
                        name,
                        texts,
                        written -> {
                            Entry entry = entry(written);
                            action.accept(entry);
                            tally.add(entry);
                        },
                        tally::add)
                .read(in);
        tally.end(
                passedOver,
                tally.alerts().isEmpty()
                        ? Optional.empty()
                        : Optional.of(since.get().label()));
        if (tally.events() == 0 && tally.problemCount() == 0) {
            String fix = "Give a log with Falco's alerts, or maps of fields such as {\"proc.name\": \"bash\"}.";
            if (passedOver == 0) {
                throw Failure.usage(name + " has no event", fix);
            }
            tally.add(Failure.usage(
                    Location.of(name),
                    "there is no event, since "
                            + (passedOver == 1 ? "the only line is no" : "none of the " + passedOver + " lines is an")
                            + " alert of a rule",
                    fix));
        }
    }

    private Entry entry(WrittenEvent written) {
        Evaluation evaluation = evaluator.ofPartial(reader.read(written));
        Optional<String> rule = written.alertOf().filter(name -> !name.isEmpty());
        rule.filter(name -> evaluator.rule(name).isEmpty()
                        && !recurrence.wasKnown(name)
                        && unknownRules.size() < Limits.NAMES_COMPARED)
                .ifPresent(unknownRules::add);
        return new Entry(written, evaluation, rule.map(name -> recurrence.of(name, evaluation)));
    }

    public Grouping grouping(Entry entry) {
        return new Grouping(reader.of(entry.evaluation.event().source()), entry.evaluation);
    }

    /** Says what of the alerts could not be used. */
    public void notice(Log log) {
        reader.notice().ifPresent(log::notice);
        if (!unknownRules.isEmpty()) {
            log.notice("some alerts are of rules that fpub was not given: "
                    + Words.first(
                            RULES_NAMED,
                            unknownRules.stream().map(name -> "'" + name + "'").toList())
                    + "; if Falco still has those, name them with --base, or give its Helm values with --values");
        }
    }
}
