package dev.fpub.lang.testing;

import static java.util.Objects.requireNonNullElse;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.yaml.Yaml;
import dev.fpub.base.yaml.YamlText;
import dev.fpub.lang.eval.Comparison;
import dev.fpub.lang.eval.CompiledCondition;
import dev.fpub.lang.eval.Evaluator;
import dev.fpub.lang.eval.Event;
import dev.fpub.lang.eval.FieldReader;
import dev.fpub.lang.eval.FieldValue;
import dev.fpub.lang.eval.Reason;
import dev.fpub.lang.eval.Truth;
import dev.fpub.lang.eval.WrittenEvent;
import dev.fpub.lang.rules.Rule;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** A first test of a rule, as the lines of a test file. {@code notice} says why it will not pass as it is. */
public record FirstTest(List<String> lines, Optional<String> notice) {

    /** Starts from the alert's fields if there is one, and adds what else the condition needs. Throws if no event is found. */
    public static FirstTest of(LoadedRulesfile rulesfile, Rule rule, Optional<WrittenEvent> alert) {
        return write(rulesfile, rule, alert);
    }

    private static FirstTest write(LoadedRulesfile rulesfile, Rule rule, Optional<WrittenEvent> alert) {
        Evaluator evaluator = rulesfile.newest();
        Map<String, Object> fields = alert.map(known -> fieldsOf(known, new FieldReader(evaluator, rule.source())))
                .orElseGet(LinkedHashMap::new);
        EventSolver solver = new EventSolver(evaluator, rule, any -> true);
        Event start = solver.with(new Event(rule.source(), Map.of()), fields);
        Optional<Map<String, Object>> found = new EventSolver(
                        evaluator,
                        rule,
                        event -> rulesfile.matchesAll()
                                || event.firstBefore(rule).isEmpty())
                .complete(start)
                .or(() -> solver.complete(start));
        if (found.isEmpty() && alert.isPresent() && evaluator.ofPartial(start).matches(rule) == Truth.FALSE) {
            return new FirstTest(
                    lines(rule, fields, Map.of("silent", Map.of("the alert that it no longer gives", Map.of()))),
                    Optional.empty());
        }
        fields.putAll(found.orElseThrow(() -> noEvent(evaluator, rule, start)));
        Event event = solver.with(start, fields);
        Map<String, Object> cases = YamlText.mapping(
                Map.entry("fires", Map.of(alert.isPresent() ? "the alert" : "a matching event", Map.of())));
        solver.silence(event)
                .ifPresent(change -> cases.put(
                        "silent", Map.of("another " + change.keySet().iterator().next(), typed(change))));
        Optional<String> notice = !rule.isEnabled()
                ? Optional.of("the rule is disabled")
                : evaluator
                        .ofComplete(event)
                        .firstBefore(rule)
                        .filter(any -> !rulesfile.matchesAll())
                        .map(earlier ->
                                "the earlier " + earlier.title() + " matches this event too, and hides the rule");
        return new FirstTest(lines(rule, fields, cases), notice.map(why -> "this test fails as it is, because " + why));
    }

    private static List<String> lines(Rule rule, Map<String, Object> event, Map<String, Object> cases) {
        Map<String, Object> test = YamlText.mapping(Map.entry("rule", rule.name()), Map.entry("event", typed(event)));
        test.putAll(cases);
        return YamlText.item(test);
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
            if (reader.putPrinted(name, value, read) && !read.isEmpty()) {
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
