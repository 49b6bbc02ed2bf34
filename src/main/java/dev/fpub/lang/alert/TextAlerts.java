package dev.fpub.lang.alert;

import static java.util.stream.Collectors.joining;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Location;
import dev.fpub.base.problem.Words;
import dev.fpub.base.tasks.Lazy;
import dev.fpub.lang.binding.Term;
import dev.fpub.lang.eval.Evaluator;
import dev.fpub.lang.eval.EventReader;
import dev.fpub.lang.eval.FieldReader;
import dev.fpub.lang.eval.Truth;
import dev.fpub.lang.eval.WrittenEvent;
import dev.fpub.lang.falco.BuiltIns;
import dev.fpub.lang.falco.KnownPlugins;
import dev.fpub.lang.rules.Priority;
import dev.fpub.lang.rules.Rule;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Finds the rule and the fields of an alert that Falco printed as text, which names neither. */
public final class TextAlerts {
    /** The time and the priority that Falco puts before an output. */
    static final Pattern START = Pattern.compile(
            "((?:\\d{4}-\\d\\d-\\d\\dT)?\\d\\d:\\d\\d:\\d\\d\\.\\d{9}(?:[+-]\\d{4})?): (Emergency|Alert|Critical|Error|Warning|Notice|Informational|Debug) ");

    private static final String USE_JSON =
            "Or set `json_output: true` in falco.yaml, so that each alert names its rule.";

    /** Falco gives these the text {@code <NA>} as a value, which an alert cannot tell from none. */
    private static final Set<String> MAY_BE_NA =
            Set.of("user.name", "user.loginname", "user.homedir", "user.shell", "group.name");

    private record Candidate(EventReader reader, Rule rule, OutputForm form, int weight) {}

    private final Lazy<Map<Priority, List<Candidate>>> byPriority;

    /** {@code rules} are all that may have raised the alerts. They are asked for at the first alert. */
    public TextAlerts(Supplier<List<Evaluator>> rules) {
        this.byPriority = new Lazy<>(() -> {
            Map<Priority, List<Candidate>> all = new EnumMap<>(Priority.class);
            rules.get().stream()
                    .map(EventReader::new)
                    .forEach(reader -> reader.evaluator()
                            .ruleSet()
                            .all(Rule.class)
                            .forEach(rule -> rule.priority()
                                    .ifPresent(priority -> all.computeIfAbsent(priority, any -> new ArrayList<>())
                                            .addAll(candidates(reader, rule)))));
            all.values().forEach(some -> some.sort(Comparator.comparingInt(each -> -each.weight)));
            return all;
        });
    }

    /** Unless a deployment is given, fpub does not know what Falco appends, so it tries what the chart's plugins suggest. */
    private static List<Candidate> candidates(EventReader reader, Rule rule) {
        Evaluator evaluator = reader.evaluator();
        OutputForm own = OutputForm.of(evaluator.load().checked().output(rule, evaluator.release()));
        List<OutputForm> forms = new ArrayList<>(List.of(own));
        if (rule.source().equals(BuiltIns.SYSCALL)) {
            OutputForm container = suggested(own, BuiltIns.CONTAINER_PLUGIN);
            OutputForm pods = suggested(own, "k8smeta");
            forms.addAll(List.of(
                    container, pods, suggested(container, "k8smeta"), suggested(pods, BuiltIns.CONTAINER_PLUGIN)));
        }
        List<Candidate> all = new ArrayList<>();
        forms.forEach(form -> all.add(new Candidate(reader, rule, form, form.weight())));
        if (!own.last().isEmpty()) {
            all.add(new Candidate(reader, rule, own.then(" ", ""), own.weight() - 1));
        }
        return all;
    }

    private static OutputForm suggested(OutputForm start, String plugin) {
        OutputForm form = start;
        for (String field : KnownPlugins.suggestedBy(plugin)) {
            form = form.then(" " + field.replace('.', '_') + "=", field);
        }
        return form;
    }

    /** Throws unless the message is that of exactly one rule. If it may go on in the next line, its last field is unclear. */
    WrittenEvent read(Location location, String time, String priority, String message, boolean isWhole) {
        Map<String, WrittenEvent> fitting = new LinkedHashMap<>();
        List<Candidate> best = best(priority, message);
        for (Candidate each : best) {
            WrittenEvent alert = alert(each, location, time, message, isWhole);
            if (best.size() == 1
                    || each.reader
                                    .evaluator()
                                    .ofPartial(each.reader.read(alert))
                                    .matches(each.rule)
                            != Truth.FALSE) {
                fitting.putIfAbsent(each.rule.name(), alert);
            }
        }
        if (fitting.size() == 1) {
            return fitting.values().iterator().next();
        }
        throw best.isEmpty()
                ? Failure.usage(
                        "no rule has the priority and the output of this alert: " + Words.shortened(message, 80),
                        "Name the rules that raised it, with --since, --base or --values. " + USE_JSON)
                : Failure.usage(
                        "this alert may be of the rule "
                                + best.stream()
                                        .map(each -> "'" + each.rule.name() + "'")
                                        .collect(joining(" or ")) + ", which have the same output",
                        "Give each an output of its own. " + USE_JSON);
    }

    /** One for each rule among those whose fitting forms have the most weight. */
    private List<Candidate> best(String priority, String message) {
        List<Candidate> best = new ArrayList<>(1);
        for (Candidate each :
                byPriority.get().getOrDefault(Priority.named(priority).orElseThrow(), List.of())) {
            if (!best.isEmpty() && each.weight < best.get(0).weight) {
                break;
            }
            if (each.form.fits(message)
                    && best.stream().noneMatch(other -> other.rule.name().equals(each.rule.name()))) {
                best.add(each);
            }
        }
        return best;
    }

    private static WrittenEvent alert(Candidate fit, Location location, String time, String message, boolean isWhole) {
        FieldReader reader = fit.reader.of(fit.rule.source());
        Map<String, @Nullable Object> fields = new LinkedHashMap<>();
        fit.form
                .split(message, !fit.reader.evaluator().ruleSet().config().isWhole())
                .forEach((name, value) ->
                        fields.put(name, value instanceof String text ? value(reader, name, text) : value));
        List<String> printed = fit.form.fields();
        if (!isWhole
                && !printed.isEmpty()
                && !fit.rule.output().toString().strip().contains("\n")) {
            fields.replace(printed.get(printed.size() - 1), WrittenEvent.UNCLEAR);
        }
        return new WrittenEvent(location, Optional.of(fit.rule.source()), Optional.of(fit.rule.name()), time, fields);
    }

    /** A list is printed as (a,b), and a member may have a comma too. */
    private static @Nullable Object value(FieldReader reader, String name, String text) {
        if (text.equals("<NA>")) {
            return MAY_BE_NA.contains(name) ? WrittenEvent.UNCLEAR : null;
        }
        if (reader.term(name).filter(Term::isList).isEmpty()) {
            return text;
        }
        return text.matches("\\([^,]+\\)") ? List.of(text.substring(1, text.length() - 1)) : WrittenEvent.UNCLEAR;
    }
}
