package dev.fpub.lang.eval;

import static java.util.stream.Collectors.joining;

import dev.fpub.base.files.Limits;
import dev.fpub.base.problem.Location;
import dev.fpub.base.problem.Words;
import dev.fpub.base.yaml.YamlText;
import dev.fpub.lang.binding.Term;
import dev.fpub.lang.binding.Value;
import dev.fpub.lang.rules.ExceptionClause;
import dev.fpub.lang.rules.Rule;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * A comparison that made a rule's condition what it is for an event.
 *
 * @param macros the uses of macros that lead from the rule to it
 * @param isNegated whether an odd number of {@code not} stand above it
 */
public record Reason(
        Rule rule,
        CompiledCondition.Leaf leaf,
        Truth truth,
        List<CompiledCondition.MacroCall> macros,
        boolean isNegated,
        Evaluation event) {
    private static final int LONGEST_VALUE = 200;

    /** The comparisons that decide the rule. Of several parts of a junction that would each decide it, that is the first. */
    public static List<Reason> of(Rule rule, Evaluation event) {
        return new Walk(rule, event, /* isStrict= */ false)
                .from(event.evaluator().condition(rule));
    }

    /** The comparisons that the result depends on: if any one of them were the opposite, the result would change. */
    public static List<Reason> critical(Rule rule, Evaluation event) {
        return new Walk(rule, event, /* isStrict= */ true)
                .from(event.evaluator().condition(rule));
    }

    public Location location() {
        return event.evaluator().load().location(leaf.place());
    }

    /** The exception of the rule that the comparison was made from, if any. */
    public Optional<ExceptionClause> exception() {
        return rule.exceptionAt(leaf.place());
    }

    /** The fields that the comparison reads and the event does not settle. */
    public List<String> unknownFields() {
        return leaf.fields().stream()
                .filter(field -> event.field(field).isUnknown())
                .map(Term::written)
                .toList();
    }

    /** Such as: rules.yaml:7: `proc.name = sh` is false: proc.name is "bash" (through the macro shell at rules.yaml:12). */
    @Override
    public String toString() {
        if (leaf instanceof CompiledCondition.Unseen unseen) {
            return location().prefix() + unseen.why();
        }
        List<String> context = new ArrayList<>();
        exception()
                .ifPresentOrElse(
                        exception -> context.add("in the exception '" + exception.name() + "'"),
                        () -> context.addAll(isNegated ? List.of("under a 'not'") : List.of()));
        if (!macros.isEmpty()) {
            context.add("through "
                    + macros.stream()
                            .map(call -> "the macro " + call.name() + " at "
                                    + event.evaluator().load().location(call.place()))
                            .collect(joining(", then ")));
        }
        return location().prefix() + "`" + leaf + "` is " + truth + ": "
                + leaf.fields().stream()
                        .map(field -> describe(field, event))
                        .distinct()
                        .collect(joining(" and "))
                + (context.isEmpty() ? "" : " (" + String.join(", ", context) + ")");
    }

    /** Such as: proc.name is "bash". */
    public static String describe(Term field, Evaluation event) {
        FieldValue value = event.field(field);
        if (value.values().isEmpty()) {
            return field.written()
                    + (value.isUnknown() ? " is not known" : " has no value")
                    + event.note(field).map(note -> ", since " + note).orElse("");
        }
        String shown = shown(value, field);
        return field.written() + " is " + shown
                + (!event.event().isExact() && value.values().toString().contains("\uFFFD")
                        ? ", where U+FFFD stands for bytes that Falco does not print"
                        : "");
    }

    /** The values of a field that has some, as a test would write them. */
    public static String shown(FieldValue value, Term field) {
        String shown = Words.list(
                value.values(),
                member -> member instanceof Value.Text
                        ? YamlText.flow(member.toString())
                        : Output.text(member, field.type()));
        shown = Words.shortened(shown, LONGEST_VALUE);
        return field.shape() != Term.Shape.SINGLE
                ? "[" + shown + (value.isUnknown() ? ", and perhaps more]" : "]")
                : shown;
    }

    /** Follows the parts that matter from a rule's condition down to its comparisons, and into each macro once. */
    private static final class Walk {
        private final Rule rule;
        private final Evaluation event;
        private final boolean isStrict;
        private final List<Reason> reasons = new ArrayList<>();
        private final Deque<CompiledCondition.MacroCall> path = new ArrayDeque<>();
        private final Set<String> entered = new HashSet<>();

        Walk(Rule rule, Evaluation event, boolean isStrict) {
            this.rule = rule;
            this.event = event;
            this.isStrict = isStrict;
        }

        List<Reason> from(CompiledCondition root) {
            visit(root, /* isNegated= */ false);
            return reasons;
        }

        private void visit(CompiledCondition check, boolean isNegated) {
            if (check instanceof CompiledCondition.Junction junction) {
                Truth found = junction.on(event);
                // An alert shows that the rule matched, so a part that its fields leave open is what the match needed.
                Truth whole = isStrict && found == Truth.UNDECIDED ? Truth.of(!isNegated) : found;
                List<CompiledCondition> agreeing = junction.parts().stream()
                        .filter(part -> part.on(event) == whole || (whole != found && part.on(event) == found))
                        .toList();
                int count = whole != junction.decisive() ? agreeing.size() : isStrict && agreeing.size() > 1 ? 0 : 1;
                for (CompiledCondition part : agreeing.subList(0, count)) {
                    visit(part, isNegated);
                }
            } else if (check instanceof CompiledCondition.Negation negation) {
                visit(negation.negated(), !isNegated);
            } else if (check instanceof CompiledCondition.MacroCall call && entered.add(call.name())) {
                path.addLast(call);
                visit(call.body(), isNegated);
                path.removeLast();
            } else if (check instanceof CompiledCondition.Leaf leaf) {
                reasons.add(new Reason(
                        rule,
                        leaf,
                        leaf.on(event),
                        path.stream().limit(Limits.MACROS_SHOWN).toList(),
                        isNegated,
                        event));
            }
        }
    }
}
