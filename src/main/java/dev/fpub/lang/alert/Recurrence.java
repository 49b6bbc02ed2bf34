package dev.fpub.lang.alert;

import dev.fpub.base.tasks.Lazy;
import dev.fpub.lang.binding.Term;
import dev.fpub.lang.eval.CompiledCondition;
import dev.fpub.lang.eval.Evaluation;
import dev.fpub.lang.eval.Evaluator;
import dev.fpub.lang.eval.Event;
import dev.fpub.lang.eval.Truth;
import dev.fpub.lang.falco.DefaultRules;
import dev.fpub.lang.rules.Item;
import dev.fpub.lang.rules.Rule;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;

/**
 * Tells whether an alert would come again. It prints few of the fields that its rule reads, but the rule did match. So
 * whatever a change has left alone still holds, and only the rest needs evaluating.
 */
public final class Recurrence {
    /** What becomes of an alert. It is gone if its rule no longer exists or is off. */
    public enum Verdict {
        FIRES,
        SILENCED,
        UNDECIDED,
        GONE;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** {@code open} are the comparisons that leave it undecided. */
    public record Result(Verdict verdict, List<CompiledCondition.Leaf> open) {
        Result(Verdict verdict) {
            this(verdict, List.of());
        }

        /** The fields that would decide it. */
        public List<String> missing(Evaluation event) {
            return open.stream()
                    .flatMap(leaf -> leaf.fields().stream())
                    .filter(field -> event.field(field).isUnknown())
                    .map(Term::written)
                    .distinct()
                    .toList();
        }
    }

    /** A condition that is taken to have raised an alert. */
    record Witness(Evaluator evaluator, CompiledCondition condition) {}

    /** {@code change} is what the rule now asks beyond the witness, on any event. */
    private record Basis(Witness witness, Formula change) {}

    private final Evaluator current;
    private final Supplier<Optional<Evaluator>> since;
    private final FirstForms firstForms;
    private final Map<String, List<Lazy<Optional<Basis>>>> bases = new HashMap<>();

    /** {@code since} are the rules that raised the alerts. For one that they cannot have raised, {@link FirstForms} stand in. */
    public Recurrence(Evaluator current, Supplier<Optional<Evaluator>> since) {
        this.current = current;
        this.since = since;
        this.firstForms = new FirstForms(current);
    }

    /** {@code alert} is a partial evaluation by the current rules. */
    public Result of(String name, Evaluation alert) {
        Optional<Rule> rule = current.rule(name);
        if (rule.isEmpty()) {
            return new Result(mayBeInUnseenBase(name) ? Verdict.UNDECIDED : Verdict.GONE);
        }
        if (current.whyOff(rule.get()).isPresent()
                || !rule.get().source().equals(alert.event().source())
                || alert.dropped().isPresent()) {
            return new Result(Verdict.GONE);
        }
        return of(rule.get(), alert.event(), alert);
    }

    /** Whether the rules that raised the alerts have one of this name. */
    public boolean wasKnown(String name) {
        return since.get().flatMap(rules -> rules.rule(name)).isPresent();
    }

    private boolean mayBeInUnseenBase(String name) {
        return !current.load().deployment().base().isComplete()
                && !wasKnown(name)
                && DefaultRules.names(Item.Kind.RULE.key()).contains(name);
    }

    /** For an event that is the {@code printed} one with some fields changed. Whether the rule is on does not count. */
    public Result of(Rule rule, Event printed, Evaluation event) {
        Truth truth = event.matches(rule);
        if (truth != Truth.UNDECIDED) {
            return new Result(truth == Truth.TRUE ? Verdict.FIRES : Verdict.SILENCED);
        }
        Formula rest = remaining(rule, printed, event);
        return switch (rest.on(event)) {
            case TRUE -> new Result(Verdict.FIRES);
            case FALSE -> new Result(Verdict.SILENCED);
            case UNDECIDED -> new Result(Verdict.UNDECIDED, newest(rest, rule, printed));
        };
    }

    /** The same as a test asks it: a field that neither the event nor the alert's proof settles has no value. */
    public boolean matches(Rule rule, Event printed, Event event) {
        Evaluation complete = current.ofComplete(event);
        return complete.matches(rule) == Truth.TRUE
                || remaining(rule, printed, current.ofPartial(event)).on(complete) == Truth.TRUE;
    }

    private Formula remaining(Rule rule, Event printed, Evaluation event) {
        Optional<Basis> basis = basis(rule, printed);
        if (basis.isPresent()
                && printed.equals(event.event())
                && basis.get().change.on(event) != Truth.UNDECIDED) {
            return basis.get().change;
        }
        Formula.Table table = new Formula.Table();
        CompiledCondition now = current.condition(rule);
        Formula wanted = table.of(now, true, event);
        Formula given = basis.map(
                        known -> table.of(known.witness.condition, true, known.witness.evaluator.ofPartial(printed)))
                .orElseGet(() -> table.constant(true));
        return table.implies(given, table.of(now, false, event))
                ? table.constant(false)
                : table.remaining(given, wanted);
    }

    /** Of the open comparisons, those that the change has brought, if it has brought any. */
    private List<CompiledCondition.Leaf> newest(Formula rest, Rule rule, Event printed) {
        Set<String> old = new HashSet<>();
        Set<String> entered = new HashSet<>();
        basis(rule, printed)
                .ifPresent(known -> known.witness.condition.forEachLeaf(
                        call -> entered.add(call.name()), leaf -> old.add(leaf.canonical())));
        Set<CompiledCondition.Leaf> open = rest.leaves();
        List<CompiledCondition.Leaf> added =
                open.stream().filter(leaf -> !old.contains(leaf.canonical())).toList();
        return added.isEmpty() ? List.copyOf(open) : added;
    }

    /** The first witness that the alert's own fields do not contradict. */
    private Optional<Basis> basis(Rule rule, Event printed) {
        for (Lazy<Optional<Basis>> each : bases.computeIfAbsent(rule.name(), name -> basesOf(rule))) {
            Optional<Basis> basis = each.get();
            if (basis.isPresent()
                    && basis.get()
                                    .witness
                                    .condition
                                    .on(basis.get().witness.evaluator.ofPartial(printed))
                            != Truth.FALSE) {
                return basis;
            }
        }
        return Optional.empty();
    }

    private List<Lazy<Optional<Basis>>> basesOf(Rule rule) {
        return List.of(
                new Lazy<>(() -> since.get()
                        .flatMap(rules -> rules.rule(rule.name())
                                .map(then -> basis(new Witness(rules, rules.condition(then)), rule)))),
                new Lazy<>(() -> firstForms.of(rule).map(witness -> basis(witness, rule))));
    }

    private Basis basis(Witness witness, Rule rule) {
        Event any = new Event(rule.source(), Map.of());
        Formula.Table table = new Formula.Table();
        Formula wanted = table.of(current.condition(rule), true, current.ofPartial(any));
        return new Basis(
                witness, table.remaining(table.of(witness.condition, true, witness.evaluator.ofPartial(any)), wanted));
    }
}
