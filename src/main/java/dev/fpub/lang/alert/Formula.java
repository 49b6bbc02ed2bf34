package dev.fpub.lang.alert;

import dev.fpub.lang.eval.Comparison;
import dev.fpub.lang.eval.CompiledCondition;
import dev.fpub.lang.eval.Evaluation;
import dev.fpub.lang.eval.Truth;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What is left of a condition once an event's known fields are put in. It has no macros, and a {@code not} only on its
 * leaves. Equal formulas of one {@link Table} are the same object.
 */
final class Formula {
    private final CompiledCondition.@Nullable Leaf leaf;

    /** For a leaf, whether it must hold. For a junction, whether all of its parts must, and not just one. */
    private final boolean isPositive;

    private final Set<Formula> parts;

    private Formula(CompiledCondition.@Nullable Leaf leaf, boolean isPositive, Set<Formula> parts) {
        this.leaf = leaf;
        this.isPositive = isPositive;
        this.parts = parts;
    }

    private boolean isAnd() {
        return leaf == null && isPositive;
    }

    private boolean isOr() {
        return leaf == null && !isPositive;
    }

    Truth on(Evaluation event) {
        if (leaf != null) {
            return isPositive ? leaf.on(event) : leaf.on(event).not();
        }
        Truth whole = Truth.of(isPositive);
        for (Formula part : parts) {
            Truth truth = part.on(event);
            if (truth == Truth.of(!isPositive)) {
                return truth;
            }
            whole = truth == Truth.UNDECIDED ? truth : whole;
        }
        return whole;
    }

    Set<CompiledCondition.Leaf> leaves() {
        Set<CompiledCondition.Leaf> leaves = new LinkedHashSet<>();
        Set<Formula> seen = new HashSet<>();
        for (Deque<Formula> open = new ArrayDeque<>(List.of(this)); !open.isEmpty(); ) {
            Formula next = open.pop();
            if (next.leaf != null) {
                leaves.add(next.leaf);
            }
            next.parts.stream().filter(seen::add).forEach(open::add);
        }
        return leaves;
    }

    /** Makes formulas, and finds out which follow from which. */
    static final class Table {
        private record Key(Object content, boolean isPositive) {}

        private final Map<Key, Formula> known = new HashMap<>();
        private final Map<List<Formula>, Boolean> implications = new HashMap<>();

        /** The formula that holds if the condition is {@code wanted}. */
        Formula of(CompiledCondition condition, boolean wanted, Evaluation event) {
            return of(condition, wanted, event, new HashMap<>());
        }

        private Formula of(CompiledCondition condition, boolean wanted, Evaluation event, Map<Key, Formula> macros) {
            if (condition instanceof CompiledCondition.Junction junction) {
                List<Formula> parts = new ArrayList<>();
                for (CompiledCondition part : junction.parts()) {
                    parts.add(of(part, wanted, event, macros));
                }
                return junction(wanted == (junction.decisive() == Truth.FALSE), parts);
            }
            if (condition instanceof CompiledCondition.Negation negation) {
                return of(negation.negated(), !wanted, event, macros);
            }
            if (condition instanceof CompiledCondition.MacroCall call) {
                Key key = new Key(call.name(), wanted);
                Formula body = macros.containsKey(key) ? macros.get(key) : of(call.body(), wanted, event, macros);
                macros.put(key, body);
                return body;
            }
            CompiledCondition.Leaf leaf = (CompiledCondition.Leaf) condition;
            Truth truth = leaf.on(event);
            return truth != Truth.UNDECIDED
                    ? constant(truth == Truth.of(wanted))
                    : known.computeIfAbsent(
                            new Key(leaf.canonical(), wanted), key -> new Formula(leaf, wanted, Set.of()));
        }

        /** True is an {@code and} with no parts, and false such an {@code or}. */
        Formula constant(boolean holds) {
            return junction(holds, List.of());
        }

        private Formula junction(boolean isAnd, List<Formula> given) {
            Set<Formula> parts = new LinkedHashSet<>();
            for (Formula part : given) {
                if (part.leaf == null && part.isPositive == isAnd) {
                    parts.addAll(part.parts);
                } else if (part.leaf == null && part.parts.isEmpty()) {
                    return part;
                } else {
                    parts.add(part);
                }
            }
            return parts.size() == 1
                    ? parts.iterator().next()
                    : known.computeIfAbsent(new Key(parts, isAnd), key -> new Formula(null, isAnd, parts));
        }

        /** {@code wanted} without the parts that follow from {@code given}. */
        Formula remaining(Formula given, Formula wanted) {
            if (implies(given, wanted)) {
                return constant(true);
            }
            return wanted.leaf != null
                    ? wanted
                    : junction(
                            wanted.isPositive,
                            wanted.parts.stream()
                                    .map(part -> remaining(given, part))
                                    .toList());
        }

        /** It goes by the form of the two, so it may miss an implication, but never invents one. */
        boolean implies(Formula given, Formula wanted) {
            if (given.equals(wanted)
                    || (given.isAnd() && given.parts.contains(wanted))
                    || (wanted.isOr() && wanted.parts.contains(given))) {
                return true;
            }
            if (given.leaf != null && wanted.leaf != null) {
                return given.isPositive == wanted.isPositive
                        && given.leaf instanceof Comparison first
                        && wanted.leaf instanceof Comparison second
                        && (given.isPositive ? first.isNarrowerThan(second) : second.isNarrowerThan(first));
            }
            List<Formula> pair = List.of(given, wanted);
            Boolean result = implications.get(pair);
            if (result == null) {
                result = byParts(given, wanted);
                implications.put(pair, result);
            }
            return result;
        }

        private boolean byParts(Formula given, Formula wanted) {
            if (wanted.isAnd()) {
                return wanted.parts.stream().allMatch(part -> implies(given, part));
            }
            if (given.isOr()) {
                return given.parts.stream().allMatch(part -> implies(part, wanted));
            }
            return given.parts.stream().anyMatch(part -> implies(part, wanted))
                    || wanted.parts.stream().anyMatch(part -> implies(given, part));
        }
    }
}
