package dev.fpub.lang.testing;

import static java.util.Objects.requireNonNullElse;

import dev.fpub.base.problem.Escapes;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.yaml.Yaml;
import dev.fpub.base.yaml.YamlText;
import dev.fpub.lang.eval.Comparison;
import dev.fpub.lang.eval.CompiledCondition;
import dev.fpub.lang.eval.Evaluation;
import dev.fpub.lang.eval.Evaluator;
import dev.fpub.lang.eval.Event;
import dev.fpub.lang.eval.FieldReader;
import dev.fpub.lang.eval.FieldValue;
import dev.fpub.lang.eval.Reason;
import dev.fpub.lang.eval.Truth;
import dev.fpub.lang.eval.WrittenEvent;
import dev.fpub.lang.rules.Rule;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** A first test of a rule, as the lines of a test file. {@code notice} says why it will not pass as it is. */
public record FirstTest(List<String> lines, Optional<String> notice) {

    /** Starts from the alert's fields if there is one, and adds what else the condition needs. Throws if no event can match. */
    public static FirstTest of(LoadedRulesfile rulesfile, Rule rule, Optional<WrittenEvent> alert) {
        Evaluator evaluator = rulesfile.newest();
        EventSketch start = new EventSketch(
                evaluator,
                rule,
                alert.map(known -> fieldsOf(known, new FieldReader(evaluator, rule.source())))
                        .orElse(Map.of()),
                Map.of());
        if (alert.isPresent() && evaluator.ofPartial(start.event()).matches(rule) == Truth.FALSE) {
            return new FirstTest(
                    lines(start, Map.of("silent", Map.of("the alert that it no longer gives", Map.of()))),
                    Optional.empty());
        }
        EventSketch sketch = start.making(evaluator.condition(rule), Truth.TRUE)
                .orElseThrow(() -> noEvent(evaluator, rule, start.event()));
        Map<String, Object> cases = YamlText.mapping(
                Map.entry("fires", Map.of(alert.isPresent() ? "the alert" : "a matching event", Map.of())));
        sketch.silencing()
                .ifPresent(change ->
                        cases.put("silent", Map.of("another " + change.getKey(), typed(Map.ofEntries(change)))));
        return new FirstTest(
                lines(sketch, cases),
                whyItFails(rulesfile, sketch).map(why -> "this test fails as it is, because " + why));
    }

    private static Optional<String> whyItFails(LoadedRulesfile rulesfile, EventSketch sketch) {
        Rule rule = sketch.rule();
        Evaluation event = sketch.evaluator().ofComplete(sketch.event());
        if (!rule.isEnabled()) {
            return sketch.evaluator().whyOff(rule);
        }
        if (event.matches(rule) != Truth.TRUE) {
            return Optional.of(
                    sketch.blanks().isEmpty()
                            ? "its event needs other values; `fpub test` names the comparison that fails"
                            : "you must fill in the values that are marked TODO");
        }
        return rulesfile.matchesAll()
                ? Optional.empty()
                : event.before(rule)
                        .findFirst()
                        .map(earlier ->
                                "the earlier " + earlier.title() + " matches this event too, and hides the rule");
    }

    private static List<String> lines(EventSketch sketch, Map<String, Object> cases) {
        Map<String, Object> event = typed(sketch.fields());
        sketch.blanks().keySet().forEach(name -> event.putIfAbsent(name, Yaml.Null.VALUE));
        List<String> lines =
                new ArrayList<>(YamlText.item(Map.of("rule", sketch.rule().name())));
        lines.add(event.isEmpty() ? "  event: {}" : "  event:");
        event.forEach((name, value) -> {
            Optional.ofNullable(sketch.blanks().get(name))
                    .ifPresent(comparison ->
                            lines.add("    # TODO: choose a value for `" + Escapes.line(comparison.toString()) + "`"));
            lines.addAll(YamlText.indent(YamlText.field(name, value), 4));
        });
        cases.forEach((key, value) -> lines.addAll(YamlText.indent(YamlText.field(key, value), 2)));
        return lines;
    }

    /** Writes numbers and booleans without quotes. */
    private static Map<String, Object> typed(Map<String, Object> fields) {
        Map<String, Object> typed = new LinkedHashMap<>(fields);
        typed.replaceAll((name, value) -> value instanceof String text && text.matches("true|false|0|-?[1-9]\\d{0,17}")
                ? new Yaml.Scalar(text, Yaml.Style.PLAIN, 0, 0).data()
                : value);
        return typed;
    }

    private static Map<String, Object> fieldsOf(WrittenEvent alert, FieldReader reader) {
        Map<String, Object> fields = new LinkedHashMap<>();
        alert.fields().forEach((name, value) -> {
            Map<String, FieldValue> read = new HashMap<>();
            if (reader.putPrinted(name, value, read) && read.values().stream().anyMatch(each -> !each.isUnknown())) {
                fields.put(name, requireNonNullElse(value, Yaml.Null.VALUE));
            }
        });
        return fields;
    }

    private static Failure noEvent(Evaluator evaluator, Rule rule, Event start) {
        Optional<Reason> obstacle = Stream.of(evaluator.ofPartial(start), evaluator.ofComplete(start))
                .flatMap(event -> Reason.of(rule, event).stream())
                .filter(reason -> reason.leaf() instanceof CompiledCondition.Unseen
                        || (reason.leaf() instanceof Comparison comparison
                                && comparison.isPlaceholder()
                                && !reason.isNegated()))
                .findFirst();
        return Failure.refused(
                "fpub found no event that the " + rule.title() + " matches"
                        + obstacle.map(reason -> ": " + reason).orElse(""),
                "`fpub check` warns if the rule can never match. If it can, write the event by hand, or take it from an alert with --alerts FILE.");
    }
}
