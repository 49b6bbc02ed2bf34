package dev.fpub.lang.lint;

import static java.util.stream.Collectors.toSet;

import dev.fpub.base.problem.FindingId;
import dev.fpub.lang.binding.CheckedCondition;
import dev.fpub.lang.rules.CheckedRules;
import dev.fpub.lang.rules.ConditionWalk;
import dev.fpub.lang.rules.FalcoConfig;
import dev.fpub.lang.rules.Rule;
import dev.fpub.lang.source.Diagnostic;
import dev.fpub.lang.source.Node;
import dev.fpub.lang.source.Place;
import dev.fpub.lang.syntax.Condition;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.LongStream;

/**
 * Finds the rules that an earlier one hides. A condition is taken as the set of the parts that its 'and's join, in its macros
 * too. If an earlier rule's parts are all among a later one's, it matches every event that the later one does.
 */
final class HiddenRules {
    /** A macro with more parts counts as one part, which keeps the work linear for long chains of macros. */
    private static final int MOST_MACRO_PARTS = 100;

    private final FalcoConfig config;
    private final ConditionWalk<Shape> shapes;
    private final Map<String, long[]> partsOfRules = new HashMap<>();

    HiddenRules(CheckedRules rules) {
        this.config = rules.ruleSet().config();
        this.shapes = new ConditionWalk<>(rules, source -> new Shapes());
    }

    void note(Rule rule, CheckedCondition condition) {
        shapes.of(condition, rule.source())
                .ifPresent(shape -> partsOfRules.put(
                        rule.name(),
                        shape.parts.stream().mapToLong(Long::longValue).sorted().toArray()));
    }

    /** {@code alive} are the rules that can alert, in load order. */
    void report(List<Rule> alive, Consumer<Diagnostic> diagnostics) {
        Map<Long, Integer> uses = new HashMap<>();
        alive.forEach(rule -> LongStream.of(partsOf(rule)).forEach(part -> uses.merge(part, 1, Integer::sum)));
        // Each rule is filed under its rarest part, so that few rules are compared with each other.
        Map<Long, List<Rule>> byRarestPart = new HashMap<>();
        for (Rule rule : alive) {
            long[] parts = partsOf(rule);
            Optional<Rule> hiding = LongStream.of(parts)
                    .boxed()
                    .flatMap(part -> byRarestPart.getOrDefault(part, List.of()).stream())
                    .filter(earlier -> earlier.source().equals(rule.source())
                            && LongStream.of(partsOf(earlier)).allMatch(part -> Arrays.binarySearch(parts, part) >= 0))
                    .min(Comparator.comparingInt(earlier -> earlier.provenance().index()));
            hiding.ifPresentOrElse(
                    earlier -> diagnostics.accept(hidden(rule, earlier)),
                    () -> LongStream.of(parts)
                            .boxed()
                            .min(Comparator.comparing(part -> uses.getOrDefault(part, 0)))
                            .ifPresent(rarest -> byRarestPart
                                    .computeIfAbsent(rarest, absent -> new ArrayList<>())
                                    .add(rule)));
        }
    }

    private long[] partsOf(Rule rule) {
        return partsOfRules.getOrDefault(rule.name(), new long[0]);
    }

    private Diagnostic hidden(Rule rule, Rule earlier) {
        Node first = earlier.provenance().node();
        return rule.provenance()
                .node()
                .diagnostic(
                        FindingId.RULES_HIDDEN,
                        "never alerts, since the earlier " + earlier.title() + " at "
                                + first.location()
                                + " matches every event that it does, and only the first rule that matches alerts",
                        (first.isOwn() ? "Move it before that rule" : "Give that rule an exception for these events")
                                + ". " + config.howToMatchAll());
    }

    /** A hash of 64 bits of the canonical form, and the hashes of the parts that 'and' joins. */
    private record Shape(long hash, Set<Long> parts) {
        Shape(long hash) {
            this(hash, Set.of(hash));
        }
    }

    private static final class Shapes implements ConditionWalk.Visitor<Shape> {
        @Override
        public Shape comparison(Condition.Comparison comparison, CheckedCondition whole) {
            return new Shape(mixed(0, comparison.canonical()));
        }

        @Override
        public Shape junction(Condition.Connective connective, List<Shape> parts) {
            long hash = mixed(parts.stream().mapToLong(Shape::hash).sum(), connective.name());
            return connective == Condition.Connective.AND
                    ? new Shape(
                            hash,
                            parts.stream().flatMap(part -> part.parts.stream()).collect(toSet()))
                    : new Shape(hash);
        }

        @Override
        public Shape negation(Shape negated) {
            return new Shape(mixed(negated.hash, "not"));
        }

        @Override
        public Shape macro(String name, Place use, Optional<Shape> body) {
            long hash = mixed(0, name);
            return new Shape(
                    hash,
                    body.map(Shape::parts)
                            .filter(parts -> parts.size() <= MOST_MACRO_PARTS)
                            .orElse(Set.of(hash)));
        }
    }

    private static long mixed(long seed, String text) {
        long hash = seed + text.length() + 1;
        for (int i = 0; i < text.length(); i++) {
            hash = Long.rotateLeft((hash ^ text.charAt(i)) * 0x9E3779B97F4A7C15L, 29);
        }
        return hash;
    }
}
