package dev.fpub.lang.testing;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.tasks.Task;
import dev.fpub.base.yaml.Yaml;
import dev.fpub.lang.binding.Term;
import dev.fpub.lang.eval.Ending;
import dev.fpub.lang.eval.Evaluator;
import dev.fpub.lang.eval.PluginEvent;
import dev.fpub.lang.eval.PluginInput;
import dev.fpub.lang.eval.PluginRunner;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Runs many cases that each append one line, in one start of the plugin. A plugin may remember earlier
 * lines, so a second start gets the lines in reverse, and the results count only if the rules see the same in both.
 */
record SharedStart(
        PluginRunner plugins,
        Evaluator evaluator,
        String source,
        String parameters,
        Path directory,
        Optional<Object> config) {
    /** Two starts for this many cases would save nothing. */
    private static final int TOO_FEW = 3;

    /** The result of each case that could share a start. The others need one of their own. */
    static IdentityHashMap<BoundCase, CaseResult> resultsOf(List<BoundCase> cases) {
        Map<SharedStart, List<BoundCase>> alike = new LinkedHashMap<>();
        for (BoundCase bound : cases) {
            if (bound.written().input().orElse(null) instanceof PluginInput.Open open
                    && open.appendedLines().size() == 1
                    && open.events().isEmpty()) {
                PluginRunner plugins = bound.rulesfile().plugins().orElseThrow();
                SharedStart start = new SharedStart(
                        plugins,
                        bound.evaluator(),
                        bound.rule().source(),
                        open.parameters(),
                        open.directory(),
                        open.config().map(Yaml::data));
                alike.computeIfAbsent(start, any -> new ArrayList<>()).add(bound);
            }
        }
        IdentityHashMap<BoundCase, CaseResult> results = new IdentityHashMap<>();
        alike.forEach((start, some) -> {
            if (!start.plugins.parses(start.source)) {
                start.collect(some, results);
            }
        });
        return results;
    }

    private void collect(List<BoundCase> cases, IdentityHashMap<BoundCase, CaseResult> results) {
        if (cases.size() <= TOO_FEW) {
            return;
        }
        Set<Term.FromField> deciding = new LinkedHashSet<>(evaluator.fieldsOf(source));
        cases.forEach(bound -> deciding.addAll(bound.ownFields()));
        // Falco's own fields, such as an event's number, say nothing of what the plugin remembers.
        List<Term.FromField> compared = deciding.stream()
                .filter(field -> !field.field().plugin().isEmpty())
                .toList();
        deciding.addAll(Term.FromField.bare(plugins.fieldsUnderTest(source)));
        List<PluginEvent> forward = run(cases, deciding, PluginRunner.Until.LAST_LINE);
        if (forward.size() != cases.size()) {
            halve(cases, forward, results);
            return;
        }
        // The second start also waits for any further event, and the cases are judged meanwhile.
        Task<List<CaseResult>> judging = Task.start(() -> IntStream.range(0, cases.size())
                .mapToObj(i -> new PluginCase(cases.get(i), input(cases.get(i))).on(forward.get(i)))
                .toList());
        List<PluginEvent> backward = reversed(run(reversed(cases), compared, PluginRunner.Until.QUIET));
        List<CaseResult> judged = judging.join();
        if (backward.size() != cases.size()) {
            halve(cases, backward, results);
        } else if (isSame(forward, backward, compared)) {
            judged.forEach(result -> results.put(result.bound(), result));
        }
    }

    /** Halving finds the few lines that give no event or several, or on which the plugin fails. */
    private void halve(List<BoundCase> cases, List<PluginEvent> given, IdentityHashMap<BoundCase, CaseResult> results) {
        if (!given.isEmpty()) {
            collect(cases.subList(0, cases.size() / 2), results);
            collect(cases.subList(cases.size() / 2, cases.size()), results);
        }
    }

    private static boolean isSame(List<PluginEvent> forward, List<PluginEvent> backward, List<Term.FromField> fields) {
        return IntStream.range(0, forward.size())
                .allMatch(i -> fields.stream()
                        .allMatch(field -> forward.get(i)
                                .event()
                                .given(field.key())
                                .equals(backward.get(i).event().given(field.key()))));
    }

    /** A fault takes the last event with it, so that the count does not fit. A start of its own then tells the case of that fault. */
    private List<PluginEvent> run(List<BoundCase> cases, Collection<Term.FromField> fields, PluginRunner.Until until) {
        PluginInput all = input(cases.get(0))
                .appending(cases.stream()
                        .map(bound -> input(bound).appendedLines().get(0))
                        .toList());
        List<PluginEvent> events = new ArrayList<>();
        try {
            Ending ending = plugins.run(
                    new PluginRunner.Order(all, source, fields, /* explains= */ true, until),
                    // A source that also gives events of its own accord is stopped once it has given too many.
                    event -> events.add(event) && events.size() > cases.size());
            boolean hasLastLine = until == PluginRunner.Until.LAST_LINE && events.size() == cases.size();
            return ending.isCutShort() && !hasLastLine ? List.of() : events;
        } catch (Failure fault) {
            fault.findingOrThrow();
            return events.subList(0, Math.min(events.size(), cases.size() - 1));
        }
    }

    private static PluginInput.Open input(BoundCase bound) {
        return (PluginInput.Open) bound.written().input().orElseThrow();
    }

    private static <T> List<T> reversed(List<T> items) {
        List<T> copy = new ArrayList<>(items);
        Collections.reverse(copy);
        return copy;
    }
}
