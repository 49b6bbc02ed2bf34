package dev.fpub.lang.binding;

import dev.fpub.lang.falco.FalcoVersions;
import dev.fpub.lang.falco.Feature;
import dev.fpub.lang.syntax.Condition;
import dev.fpub.lang.syntax.Operand;
import dev.fpub.lang.syntax.Operator;
import dev.fpub.lang.syntax.TextDiagnostic;
import dev.fpub.lang.syntax.TextDiagnostic.Kind;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Works out which event types a condition can match, as Falco does: from its tests of {@code evt.type} alone. Any other
 * test may hold or fail for every type.
 *
 * @param typeFields the fields that hold an event's type
 * @param macros what each macro matches; empty for one that fpub cannot see
 */
public record EventSearch(Set<String> typeFields, Function<String, Optional<Matches>> macros) {
    /** What fpub can say of a condition that it cannot see. */
    public static final Matches UNKNOWN = new Matches(EventTypes.ALL, EventTypes.ALL, Certainty.AT_MOST);

    private static final Set<String> EVENT_TYPE = Set.of("evt.type");
    private static final Set<String> BOTH_TYPES = Set.of("evt.type", "syscall.type");
    private static final Matches ANY = new Matches(EventTypes.ALL, EventTypes.ALL, Certainty.EXACT);

    /** Whether the types are all that the condition matches, or a macro that fpub cannot see may narrow them. */
    public enum Certainty {
        EXACT,
        AT_MOST
    }

    /** The types for which a condition can hold, and those for which its negation can. */
    public record Matches(EventTypes holding, EventTypes failing, Certainty certainty) {
        Matches negated() {
            return new Matches(/* holding= */ failing, /* failing= */ holding, certainty);
        }

        Matches and(Matches other) {
            return new Matches(
                    holding.and(other.holding),
                    failing.or(other.failing),
                    certainty == Certainty.EXACT ? other.certainty : certainty);
        }
    }

    /** The fields that select events on all the given releases. */
    public static Set<String> typeFieldsOn(FalcoVersions versions) {
        return Feature.SYSCALL_TYPE_SELECTS_EVENTS.having().covers(versions) ? BOTH_TYPES : EVENT_TYPE;
    }

    public Matches of(Condition condition) {
        if (condition instanceof Condition.Junction junction) {
            boolean isAnd = junction.connective() == Condition.Connective.AND;
            Matches all = new Matches(EventTypes.ALL, EventTypes.NONE, Certainty.EXACT);
            for (Condition part : junction.parts()) {
                all = all.and(isAnd ? of(part) : of(part).negated());
            }
            return isAnd ? all : all.negated();
        }
        if (condition instanceof Condition.Negation negation) {
            return of(negation.negated()).negated();
        }
        if (condition instanceof Condition.MacroUse use) {
            return macros.apply(use.name()).orElse(UNKNOWN);
        }
        return of((Condition.Comparison) condition);
    }

    private Matches of(Condition.Comparison comparison) {
        if (!isSearched(comparison)
                || !(comparison.left() instanceof Operand.FieldUse field)
                || !typeFields.contains(field.name())) {
            return ANY;
        }
        EventTypes types = comparison.operator() == Operator.EXISTS
                ? EventTypes.ALL
                : new EventTypes(
                        EventTypes.Extent.ONLY,
                        comparison.values().stream().map(Operand.Value::text).collect(Collectors.toSet()));
        Matches matches = new Matches(types, types.complement(), Certainty.EXACT);
        return comparison.operator() == Operator.DIFFERS ? matches.negated() : matches;
    }

    /** Falco makes this search for each rule on system calls, and refuses the file for these comparisons. */
    public static List<TextDiagnostic> diagnostics(Condition.Comparison comparison) {
        boolean withField = comparison.right().orElse(null) instanceof Operand.Call;
        if (!isSearched(comparison) || (!withField && comparison.left() instanceof Operand.FieldUse)) {
            return List.of();
        }
        return fieldsIn(comparison.left())
                .filter(field -> BOTH_TYPES.contains(field.name()))
                .map(field -> Kind.TYPE
                        .at(
                                field.span(),
                                "tests " + field.name()
                                        + " through a transformer or against a field, so Falco cannot tell which events to give it",
                                "Compare " + field.name() + " itself with names.")
                        .on(
                                EVENT_TYPE.contains(field.name())
                                        ? Feature.MODELLED
                                        : Feature.SYSCALL_TYPE_SELECTS_EVENTS.having()))
                .toList();
    }

    private static boolean isSearched(Condition.Comparison comparison) {
        Operator operator = comparison.operator();
        return comparison.modifier().isEmpty()
                && (operator.isEquality() || operator == Operator.IN || operator == Operator.EXISTS);
    }

    private static Stream<Operand.FieldUse> fieldsIn(Operand operand) {
        List<Operand.FieldUse> fields = new ArrayList<>();
        for (Deque<Operand> open = new ArrayDeque<>(List.of(operand)); !open.isEmpty(); ) {
            Operand next = open.pop();
            if (next instanceof Operand.FieldUse field) {
                fields.add(field);
            } else if (next instanceof Operand.Call call) {
                open.addAll(call.arguments());
            } else if (next instanceof Operand.Group group && !group.members().isEmpty()) {
                // Falco's search looks only at a list's last member.
                open.add(group.members().get(group.members().size() - 1));
            }
        }
        return fields.stream();
    }
}
