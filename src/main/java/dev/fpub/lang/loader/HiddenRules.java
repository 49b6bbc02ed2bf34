package dev.fpub.lang.loader;

import dev.fpub.base.problem.FindingId;
import dev.fpub.lang.rules.Rule;
import dev.fpub.lang.source.Diagnostic;
import dev.fpub.lang.source.Node;
import dev.fpub.lang.syntax.Condition;
import dev.fpub.lang.syntax.Operand;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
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

    private final Macros macros;
    private final Map<String, long[]> partsOfRules = new HashMap<>();
    private final Map<String, Set<Long>> partsOfMacros = new HashMap<>();

    HiddenRules(Macros macros) {
        this.macros = macros;
    }

    void forgetMacros() {
        partsOfMacros.clear();
    }

    void note(ExpandedCondition rule) {
        partsOfRules.remove(rule.item().name());
        rule.parsed()
                .tree()
                .ifPresent(tree -> partsOfRules.put(
                        rule.item().name(),
                        parts(tree).stream().mapToLong(Long::longValue).sorted().toArray()));
    }

    /** {@code rules} are those that can alert, in load order. */
    void report(List<Rule> rules, Consumer<Diagnostic> diagnostics) {
        Map<Long, Integer> uses = new HashMap<>();
        rules.forEach(rule -> LongStream.of(partsOf(rule)).forEach(part -> uses.merge(part, 1, Integer::sum)));
        // Each rule is filed under its rarest part, so that few rules are compared with each other.
        Map<Long, List<Rule>> byRarestPart = new HashMap<>();
        for (Rule rule : rules) {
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

    private static Diagnostic hidden(Rule rule, Rule earlier) {
        Node first = earlier.provenance().node();
        return rule.provenance()
                .node()
                .diagnostic(
                        FindingId.RULES_HIDDEN,
                        "never alerts, since the earlier " + earlier.title() + " at "
                                + first.location()
                                + " matches every event that it does, and only the first rule that matches alerts",
                        (first.isOwn() ? "Move it before that rule" : "Give that rule an exception for these events")
                                + ". If your Falco has `rule_matching: all`, write `rule-matching: all` in fpub.yaml.");
    }

    private Set<Long> parts(Condition tree) {
        if (tree instanceof Condition.Junction junction && junction.connective() == Condition.Connective.AND) {
            Set<Long> parts = new HashSet<>();
            for (Condition part : junction.parts()) {
                parts.addAll(parts(part));
            }
            return parts;
        }
        if (!(tree instanceof Condition.MacroUse use)) {
            return Set.of(fingerprint(tree));
        }
        Set<Long> known = partsOfMacros.get(use.name());
        if (known == null) {
            Set<Long> whole = Set.of(fingerprint(tree));
            partsOfMacros.put(use.name(), whole);
            known = macros.named(use.name())
                    .flatMap(macro -> macro.parsed().tree())
                    .map(this::parts)
                    .filter(parts -> parts.size() <= MOST_MACRO_PARTS)
                    .orElse(whole);
            partsOfMacros.put(use.name(), known);
        }
        return known;
    }

    /** A hash of 64 bits that ignores quotes, and the difference between = and ==. */
    private static long fingerprint(Condition tree) {
        if (tree instanceof Condition.Comparison comparison) {
            long hash = mixed(
                    0,
                    comparison.left() + " " + comparison.operator().toString().replace("==", "=")
                            + comparison.modifier().orElse("")
                            + comparison
                                    .right()
                                    .filter(Operand.Call.class::isInstance)
                                    .map(Operand::toString)
                                    .orElse(""));
            for (Operand.Value value : comparison.values()) {
                hash = mixed(hash, value.text());
            }
            return hash;
        }
        if (tree instanceof Condition.Junction junction) {
            return mixed(
                    junction.parts().stream()
                            .mapToLong(HiddenRules::fingerprint)
                            .sum(),
                    junction.connective().name());
        }
        return tree instanceof Condition.Negation negation
                ? mixed(fingerprint(negation.negated()), "not")
                : mixed(0, tree.toString());
    }

    private static long mixed(long seed, String text) {
        long hash = seed + text.length() + 1;
        for (int i = 0; i < text.length(); i++) {
            hash = Long.rotateLeft((hash ^ text.charAt(i)) * 0x9E3779B97F4A7C15L, 29);
        }
        return hash;
    }
}
