package dev.fpub.lang.testing;

import static java.util.Objects.requireNonNull;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.yaml.Yaml;
import dev.fpub.lang.binding.Term;
import dev.fpub.lang.eval.Comparison;
import dev.fpub.lang.eval.CompiledCondition;
import dev.fpub.lang.eval.Evaluator;
import dev.fpub.lang.eval.Event;
import dev.fpub.lang.eval.FieldReader;
import dev.fpub.lang.eval.FieldValue;
import dev.fpub.lang.eval.Output;
import dev.fpub.lang.eval.Reason;
import dev.fpub.lang.eval.Truth;
import dev.fpub.lang.rules.Rule;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The event of a first test. It has the values that a rule's plain comparisons give, such as {@code proc.name = nc}, and a
 * blank for each other comparison that must hold.
 *
 * @param fields each with its value as a test has it
 * @param blanks the comparisons that the user must still satisfy, by their field
 */
record EventSketch(Evaluator evaluator, Rule rule, Map<String, Object> fields, Map<String, Comparison> blanks) {
    /** Empty if the condition cannot be {@code wanted} with the fields that are there. */
    Optional<EventSketch> making(CompiledCondition condition, Truth wanted) {
        Event event = event();
        if (condition.on(evaluator.ofComplete(event)) == wanted) {
            return Optional.of(this);
        }
        if (condition instanceof CompiledCondition.Junction junction) {
            return junction.decisive() == wanted
                    ? makingAny(junction.parts(), wanted)
                    : makingAll(junction.parts(), wanted);
        }
        if (condition instanceof CompiledCondition.Negation negation) {
            return making(negation.negated(), wanted.not());
        }
        if (condition instanceof CompiledCondition.MacroCall call) {
            return making(call.body(), wanted);
        }
        return condition instanceof Comparison comparison
                        && !comparison.isPlaceholder()
                        && !comparison.fields().isEmpty()
                ? Optional.of(filledFor(comparison, wanted).orElseGet(() -> withBlank(comparison)))
                : Optional.empty();
    }

    private Optional<EventSketch> makingAll(List<CompiledCondition> parts, Truth wanted) {
        Optional<EventSketch> sketch = Optional.of(this);
        for (CompiledCondition part : parts) {
            sketch = sketch.flatMap(soFar -> soFar.making(part, wanted));
        }
        return sketch;
    }

    private Optional<EventSketch> makingAny(List<CompiledCondition> parts, Truth wanted) {
        return parts.stream()
                .flatMap(part -> making(part, wanted).stream())
                .min(Comparator.comparingInt(sketch -> sketch.blanks.size()));
    }

    /** Gives a field that has no value yet the comparison's first constant, or else a value that few rules name. */
    private Optional<EventSketch> filledFor(Comparison comparison, Truth wanted) {
        Term field = comparison.fields().get(0);
        if (fields.containsKey(field.written())) {
            return Optional.empty();
        }
        return Stream.concat(
                        comparison.binding().constants().stream()
                                .limit(1)
                                .map(constant -> Output.text(constant, field.type())),
                        Stream.of(unremarkable(field)))
                .flatMap(text -> with(field, text).stream())
                .filter(sketch -> comparison.on(evaluator.ofComplete(sketch.event())) == wanted)
                .findFirst();
    }

    private static String unremarkable(Term field) {
        return switch (field.type().family()) {
            case BOOLEAN -> "false";
            case NUMBER, PORT -> "1";
            case ADDRESS, NETWORK -> "192.0.2.1";
            default ->
                switch (field.name()) {
                    case "evt.type" -> "close";
                    case "container.id" -> "4f1c09ab77de";
                    default -> "other";
                };
        };
    }

    private EventSketch withBlank(Comparison comparison) {
        Map<String, Comparison> more = new LinkedHashMap<>(blanks);
        more.putIfAbsent(comparison.fields().get(0).written(), comparison);
        return new EventSketch(evaluator, rule, fields, more);
    }

    /** Empty if the text does not suit the field. */
    private Optional<EventSketch> with(Term field, String text) {
        Map<String, Object> more = new LinkedHashMap<>(fields);
        more.put(field.written(), field.shape() == Term.Shape.SINGLE ? text : List.of(text));
        EventSketch sketch = new EventSketch(evaluator, rule, more, blanks);
        try {
            Event unused = sketch.event();
            return Optional.of(sketch);
        } catch (Failure unsuitable) {
            return Optional.empty();
        }
    }

    /** One changed field that makes the rule false whatever the other fields are. The condition's last comparison is tried first. */
    Optional<Map.Entry<String, Object>> silencing() {
        List<Reason> reasons = new ArrayList<>(Reason.of(rule, evaluator.ofComplete(event())));
        Collections.reverse(reasons);
        return reasons.stream()
                .flatMap(reason -> reason.leaf().fields().stream().limit(1))
                .filter(field -> fields.containsKey(field.written()))
                .flatMap(field -> with(field, unremarkable(field))
                        .filter(other -> evaluator.ofPartial(other.event()).matches(rule) == Truth.FALSE)
                        .map(other -> Map.entry(field.written(), requireNonNull(other.fields.get(field.written()))))
                        .stream())
                .findFirst();
    }

    Event event() {
        FieldReader reader = new FieldReader(evaluator, rule.source());
        Map<String, FieldValue> values = new HashMap<>();
        fields.forEach((name, value) -> reader.put(name, value == Yaml.Null.VALUE ? null : value, values));
        return new Event(rule.source(), values);
    }
}
