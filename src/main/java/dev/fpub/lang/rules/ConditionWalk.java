package dev.fpub.lang.rules;

import dev.fpub.lang.binding.CheckedCondition;
import dev.fpub.lang.source.Place;
import dev.fpub.lang.syntax.Condition;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** Works out a value for checked conditions, from their comparisons up. Each macro is visited once, however many use it. */
public final class ConditionWalk<T> {
    /** The value of each kind of node, given those of its parts. */
    public interface Visitor<T> {
        T comparison(Condition.Comparison comparison, CheckedCondition whole);

        T junction(Condition.Connective connective, List<T> parts);

        T negation(T negated);

        /** The body is empty if the macro is not defined, does not parse, or leads back to itself. */
        T macro(String name, Place use, Optional<T> body);
    }

    private final CheckedRules rules;
    private final Function<String, Visitor<T>> visitors;
    private final Map<String, OfSource> sources = new HashMap<>();

    /** {@code visitors} makes the visitor for a source's rules, since a macro binds differently for each source. */
    public ConditionWalk(CheckedRules rules, Function<String, Visitor<T>> visitors) {
        this.rules = rules;
        this.visitors = visitors;
    }

    /** Empty if the condition does not parse. */
    public Optional<T> of(CheckedCondition condition, String source) {
        return sources.computeIfAbsent(source, OfSource::new).of(condition);
    }

    private final class OfSource {
        private final String source;
        private final Visitor<T> visitor;
        private final Map<String, Optional<T>> ofMacros = new HashMap<>();

        OfSource(String source) {
            this.source = source;
            this.visitor = visitors.apply(source);
        }

        Optional<T> of(CheckedCondition condition) {
            return condition.tree().map(tree -> visit(tree, condition));
        }

        private T visit(Condition tree, CheckedCondition whole) {
            if (tree instanceof Condition.Junction junction) {
                List<T> parts = new ArrayList<>();
                for (Condition part : junction.parts()) {
                    parts.add(visit(part, whole));
                }
                return visitor.junction(junction.connective(), parts);
            }
            if (tree instanceof Condition.Negation negation) {
                return visitor.negation(visit(negation.negated(), whole));
            }
            return tree instanceof Condition.MacroUse use
                    ? visitor.macro(use.name(), whole.text().placeOf(use.span()), body(use.name()))
                    : visitor.comparison((Condition.Comparison) tree, whole);
        }

        private Optional<T> body(String name) {
            if (!ofMacros.containsKey(name)) {
                // A macro that leads back to itself finds this entry, and ends the walk.
                ofMacros.put(name, Optional.empty());
                ofMacros.put(name, rules.macro(name, source).flatMap(this::of));
            }
            return ofMacros.getOrDefault(name, Optional.empty());
        }
    }
}
