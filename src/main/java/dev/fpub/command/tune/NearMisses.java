package dev.fpub.command.tune;

import dev.fpub.base.problem.Escapes;
import dev.fpub.base.yaml.YamlText;
import dev.fpub.lang.alert.Group;
import dev.fpub.lang.alert.Recurrence;
import dev.fpub.lang.binding.Term;
import dev.fpub.lang.eval.Comparison;
import dev.fpub.lang.eval.Evaluation;
import dev.fpub.lang.eval.Evaluator;
import dev.fpub.lang.eval.Event;
import dev.fpub.lang.eval.FieldReader;
import dev.fpub.lang.eval.FieldValue;
import dev.fpub.lang.eval.Output;
import dev.fpub.lang.eval.Truth;
import dev.fpub.lang.falco.FieldType;
import dev.fpub.lang.rules.Rule;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The test of an exception: an alert of its group stays silent, and one that differs in any one field fires. It has only
 * the exception's fields, since a command line may hold secrets.
 *
 * @param alert a real alert of the group
 * @param rules those that have the exception
 * @param others the log's other groups, which someone may accept next
 */
record NearMisses(Group group, Exemption exemption, Event alert, Evaluator rules, List<Group> others) {
    private static final int MOST_CONSTANTS = 200;

    /** A value for each field with which the rule still fires. A field has none if the rule itself allows only the group's. */
    Map<String, Object> nearMisses() {
        Rule rule = rules.rule(group.rule()).orElseThrow();
        FieldReader reader = new FieldReader(rules, rule.source());
        Recurrence recurrence = new Recurrence(rules, Optional::empty);
        Map<String, FieldValue> kept = new HashMap<>();
        fields().forEach((field, value) -> reader.put(field, value, kept));
        Event bare = new Event(rule.source(), kept);
        Map<String, Object> misses = new LinkedHashMap<>();
        fields().forEach((field, value) -> candidates(field, value, rule, reader)
                .filter(other -> !other.equals(value) && !isAnotherGroup(field, other))
                .filter(other -> read(field, other, reader)
                        .filter(change -> rules.ofPartial(alert.with(change)).matches(rule) != Truth.FALSE
                                && recurrence.matches(rule, bare, bare.with(change))
                                && (rules.ruleSet().config().matchesAll()
                                        || isNotHidden(rule, rules.ofPartial(bare.with(change)))))
                        .isPresent())
                .findFirst()
                .ifPresent(other -> misses.put(field, other)));
        return misses;
    }

    private static boolean isNotHidden(Rule rule, Evaluation event) {
        return event.before(rule).noneMatch(earlier -> event.matches(earlier) == Truth.TRUE);
    }

    private Map<String, Object> fields() {
        Map<String, Object> fields = new LinkedHashMap<>(group.fields());
        fields.keySet().retainAll(exemption.fields());
        return fields;
    }

    /** Small changes come first. The rule may ask for one of a few values, so those that it names follow. */
    private Stream<Object> candidates(String field, Object value, Rule rule, FieldReader reader) {
        Term term = reader.term(field).orElseThrow();
        List<Object> named = new ArrayList<>();
        Set<String> entered = new HashSet<>();
        rules.condition(rule).forEachLeaf(call -> entered.add(call.name()), leaf -> {
            if (leaf instanceof Comparison comparison
                    && comparison.binding().left().extraction().equals(term.extraction())) {
                comparison.binding().constants().forEach(constant -> named.add(Output.text(constant, term.type())));
            }
        });
        Stream<Object> near;
        if (value instanceof List<?> members) {
            return Stream.concat(Stream.of("other"), named.stream().limit(MOST_CONSTANTS))
                    .map(more ->
                            Stream.concat(members.stream(), Stream.of(more)).toList());
        } else if (value instanceof Long number) {
            near = Stream.of(number + 1, number - 1);
        } else if (value instanceof Boolean flag) {
            near = Stream.of(!flag);
        } else {
            String text = value.toString();
            near = term.type().family() != FieldType.Family.TEXT
                    ? Stream.of("192.0.2.1", "10.255.255.254")
                    : field.equals("container.id")
                            ? Stream.of("4f1c09ab77de")
                            : Stream.of(
                                    text + "-other",
                                    text.replaceFirst("[^/]*$", "other-$0"),
                                    "/other" + text,
                                    "other " + text);
        }
        return Stream.concat(near, named.stream().limit(MOST_CONSTANTS));
    }

    private boolean isAnotherGroup(String field, Object value) {
        Map<String, Object> fields = new HashMap<>(group.fields());
        fields.put(field, value);
        return others.contains(new Group(group.rule(), fields));
    }

    private static Optional<Map<String, FieldValue>> read(String field, Object value, FieldReader reader) {
        Map<String, FieldValue> change = new HashMap<>();
        return reader.putPrinted(field, value, change) && !change.isEmpty() ? Optional.of(change) : Optional.empty();
    }

    /** {@code deployments} are the only ones that have the exception, or none if all do. */
    String text(String reason, Map<String, Object> nearMisses, List<String> deployments) {
        List<String> lines = new ArrayList<>(List.of("# " + Escapes.line(reason)));
        lines.addAll(YamlText.item(Map.of("rule", group.rule())));
        if (!deployments.isEmpty()) {
            lines.add("  deployments: " + YamlText.terse(deployments));
        }
        lines.add("  alert:");
        fields().forEach((field, value) -> lines.add("    " + YamlText.terse(field) + ": " + YamlText.terse(value)));
        lines.addAll(List.of("  silent:", "    the group " + group.id() + ": {}"));
        if (!nearMisses.isEmpty()) {
            lines.add("  fires:");
        }
        nearMisses.forEach((field, value) ->
                lines.add("    " + YamlText.scalar("the group " + group.id() + " with another " + field) + ": {"
                        + YamlText.terse(field) + ": " + YamlText.terse(value) + "}"));
        return String.join("\n", lines) + "\n";
    }
}
