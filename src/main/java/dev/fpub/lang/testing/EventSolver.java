package dev.fpub.lang.testing;

import static java.util.stream.Collectors.joining;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.yaml.Yaml;
import dev.fpub.base.yaml.YamlText;
import dev.fpub.lang.binding.Term;
import dev.fpub.lang.eval.Comparison;
import dev.fpub.lang.eval.CompiledCondition;
import dev.fpub.lang.eval.Evaluation;
import dev.fpub.lang.eval.Evaluator;
import dev.fpub.lang.eval.Event;
import dev.fpub.lang.eval.FieldReader;
import dev.fpub.lang.eval.FieldValue;
import dev.fpub.lang.eval.Reason;
import dev.fpub.lang.eval.Truth;
import dev.fpub.lang.falco.FieldType;
import dev.fpub.lang.rules.Rule;
import dev.fpub.lang.syntax.Operator;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Searches for an event that makes a rule alert. It gives values to one field at a time, each taken from a comparison that
 * stands in the way, and goes back when the rule can no longer match.
 */
final class EventSolver {
    private static final int MOST_TRIES = 20_000;

    private final Evaluator evaluator;
    private final Rule rule;
    private final FieldReader reader;
    private final Predicate<Evaluation> isWanted;
    private int tries;

    /** {@code isWanted} chooses among the events that the rule matches. */
    EventSolver(Evaluator evaluator, Rule rule, Predicate<Evaluation> isWanted) {
        this.evaluator = evaluator;
        this.rule = rule;
        this.reader = new FieldReader(evaluator, rule.source());
        this.isWanted = isWanted;
    }

    /** The fields to add to an event, each with a value as a test has it. Empty if none were found. */
    Optional<Map<String, Object>> complete(Event event) {
        Evaluation complete = evaluator.ofComplete(event);
        if (complete.matches(rule) == Truth.TRUE) {
            return isWanted.test(complete) ? Optional.of(new LinkedHashMap<>()) : Optional.empty();
        }
        Evaluation partial = evaluator.ofPartial(event);
        if (partial.matches(rule) == Truth.FALSE || ++tries > MOST_TRIES) {
            return Optional.empty();
        }
        Optional<Reason> next = Reason.of(rule, complete).stream()
                .filter(reason -> unknownField(reason.leaf(), event, partial).isPresent())
                .findFirst()
                .or(() -> Reason.of(rule, partial).stream()
                        .filter(reason ->
                                unknownField(reason.leaf(), event, partial).isPresent())
                        .findFirst());
        if (next.isEmpty()) {
            return Optional.empty();
        }
        Term field = unknownField(next.get().leaf(), event, partial).orElseThrow();
        for (Object value : candidates(field, (Comparison) next.get().leaf(), partial)) {
            Optional<Map<String, Object>> rest = with(event, field, value).flatMap(this::complete);
            if (rest.isPresent()) {
                Map<String, Object> fields = YamlText.mapping(Map.entry(field.written(), value));
                fields.putAll(rest.get());
                return Optional.of(fields);
            }
        }
        return Optional.empty();
    }

    /** One changed field that makes the rule false whatever the other fields are. The last comparisons of text are tried first. */
    Optional<Map<String, Object>> silence(Event event) {
        List<Reason> reasons = new ArrayList<>(Reason.of(rule, evaluator.ofComplete(event)));
        Collections.reverse(reasons);
        reasons.removeIf(reason -> reason.leaf().fields().isEmpty());
        reasons.sort(Comparator.comparing(reason -> reason.truth() != Truth.TRUE
                || reason.leaf().fields().get(0).type().family() != FieldType.Family.TEXT
                || reason.leaf().fields().get(0).written().startsWith("evt.")));
        Stream<Map.Entry<Term, Object>> changed = reasons.stream()
                .flatMap(reason -> Examples.flipping((Comparison) reason.leaf(), reason.truth()).stream()
                        .map(text -> Map.entry(
                                reason.leaf().fields().get(0),
                                written(reason.leaf().fields().get(0), text))));
        Stream<Map.Entry<Term, Object>> removed =
                reasons.stream().map(reason -> Map.entry(reason.leaf().fields().get(0), Yaml.Null.VALUE));
        return Stream.concat(changed, removed)
                .filter(change -> with(event, change.getKey(), change.getValue())
                        .filter(other -> evaluator.ofPartial(other).matches(rule) == Truth.FALSE)
                        .isPresent())
                .findFirst()
                .map(change -> Map.of(change.getKey().written(), change.getValue()));
    }

    private static Object written(Term field, String text) {
        return field.shape() == Term.Shape.SINGLE ? text : List.of(text);
    }

    /** The comparison's own examples, then those joined with what other comparisons want of the field, and last no value. */
    private List<Object> candidates(Term field, Comparison comparison, Evaluation partial) {
        List<String> own = comparison.fields().get(0).written().equals(field.written())
                ? Examples.satisfying(comparison)
                : Examples.others(field);
        List<Comparison> onField = Reason.of(rule, partial).stream()
                .map(Reason::leaf)
                .filter(leaf -> leaf instanceof Comparison
                        && leaf.fields().get(0).written().equals(field.written()))
                .map(Comparison.class::cast)
                .toList();
        List<String> others = onField.stream()
                .map(other -> Examples.satisfying(other).get(0))
                .distinct()
                .toList();
        String ofAll = onField.stream()
                .sorted(Comparator.comparingInt(other ->
                        other.operator() == Operator.STARTSWITH ? 0 : other.operator() == Operator.ENDSWITH ? 2 : 1))
                .map(other -> Examples.satisfying(other).get(0))
                .collect(joining());
        Stream<String> joined = field.type().family() != FieldType.Family.TEXT
                ? Stream.empty()
                : Stream.concat(
                        others.stream().flatMap(other -> Stream.of(own.get(0) + other, other + own.get(0))),
                        Stream.of(ofAll));
        // The values that satisfy this comparison come first.
        Stream<Object> values = Stream.of(own.stream(), others.stream(), joined)
                .flatMap(Function.identity())
                .distinct()
                .map(text -> written(field, text))
                .sorted(Comparator.comparing(value -> with(new Event(rule.source(), Map.of()), field, value)
                        .filter(alone -> comparison.on(evaluator.ofPartial(alone)) != Truth.FALSE)
                        .isEmpty()));
        return Stream.concat(values, Stream.of(Yaml.Null.VALUE)).toList();
    }

    private static Optional<Term> unknownField(CompiledCondition.Leaf leaf, Event event, Evaluation partial) {
        return leaf instanceof Comparison comparison && comparison.isPlaceholder()
                ? Optional.empty()
                : leaf.fields().stream()
                        .filter(field -> event.given(key(field)).isUnknown()
                                && partial.field(field).isUnknown())
                        .findFirst();
    }

    private static String key(Term field) {
        return ((Term.FromField) field.extraction()).key();
    }

    private Optional<Event> with(Event event, Term field, Object value) {
        Map<String, FieldValue> change = new HashMap<>();
        try {
            reader.put(field.written(), value == Yaml.Null.VALUE ? null : value, change);
            return Optional.of(event.with(change));
        } catch (Failure unsuitable) {
            return Optional.empty();
        }
    }

    Event with(Event event, Map<String, Object> fields) {
        Map<String, FieldValue> changes = new HashMap<>();
        fields.forEach((name, value) -> reader.put(name, value == Yaml.Null.VALUE ? null : value, changes));
        return event.with(changes);
    }
}
