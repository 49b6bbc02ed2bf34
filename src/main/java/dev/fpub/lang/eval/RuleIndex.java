package dev.fpub.lang.eval;

import dev.fpub.lang.binding.Value;
import dev.fpub.lang.rules.Rule;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;

/**
 * Finds the rules that may match an event without trying each. A rule is filed under the rarest comparison that its
 * condition requires, such as {@code proc.name = nc}. A rule with no such comparison is always a candidate.
 */
final class RuleIndex {
    /** Filing a rule under each item of a long list would cost more than trying the rule. */
    private static final int MOST_TEXTS = 64;

    /** The first bytes of a field's text. */
    record Probe(String field, int length) {
        String of(Value.Text value) {
            String text = Bytes.upToNul(value.bytes());
            return text.substring(0, Math.min(length, text.length()));
        }
    }

    /** A comparison that is false unless the probe gives one of the texts. */
    record Guard(Probe probe, List<String> texts) {}

    private final List<Rule> rules;
    private final BitSet unguarded = new BitSet();
    private final Map<Probe, Map<String, List<Integer>>> positions = new HashMap<>();

    RuleIndex(List<Rule> rules, Function<Rule, CompiledCondition> conditions) {
        this.rules = rules;
        List<List<Guard>> guards = rules.stream()
                .map(rule -> guards(conditions.apply(rule), new HashSet<>()))
                .toList();
        Map<Guard, Integer> uses = new HashMap<>();
        guards.forEach(ofRule -> ofRule.forEach(guard -> uses.merge(guard, 1, Integer::sum)));
        for (int i = 0; i < rules.size(); i++) {
            int position = i;
            guards.get(i).stream()
                    .min(Comparator.comparing(guard -> uses.getOrDefault(guard, 0)))
                    .ifPresentOrElse(guard -> file(position, guard), () -> unguarded.set(position));
        }
    }

    private void file(int position, Guard guard) {
        Map<String, List<Integer>> byText = positions.computeIfAbsent(guard.probe(), probe -> new HashMap<>());
        guard.texts()
                .forEach(text ->
                        byText.computeIfAbsent(text, any -> new ArrayList<>()).add(position));
    }

    private static List<Guard> guards(CompiledCondition condition, Set<String> enteredMacros) {
        List<Guard> guards = new ArrayList<>();
        if (condition instanceof CompiledCondition.Junction junction && junction.decisive() == Truth.FALSE) {
            for (CompiledCondition part : junction.parts()) {
                guards.addAll(guards(part, enteredMacros));
            }
        } else if (condition instanceof CompiledCondition.MacroCall call && enteredMacros.add(call.name())) {
            return guards(call.body(), enteredMacros);
        } else if (condition instanceof Comparison comparison
                && comparison.binding().constants().size() <= MOST_TEXTS) {
            comparison.guard().ifPresent(guards::add);
        }
        return guards;
    }

    /** In load order. */
    List<Rule> candidates(Evaluation event) {
        BitSet found = (BitSet) unguarded.clone();
        positions.forEach((probe, byText) -> {
            FieldValue field = event.field(probe.field());
            if (field.isUnknown()) {
                byText.values().forEach(filed -> filed.forEach(found::set));
            }
            for (Value value : field.values()) {
                if (value instanceof Value.Text text) {
                    byText.getOrDefault(probe.of(text), List.of()).forEach(found::set);
                }
            }
        });
        return found.stream().mapToObj(rules::get).toList();
    }
}
