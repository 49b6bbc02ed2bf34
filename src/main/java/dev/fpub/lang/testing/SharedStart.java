package dev.fpub.lang.testing;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.tasks.Lazy;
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
import java.util.function.BiConsumer;
import java.util.stream.IntStream;

/**
 * Runs many cases that each append one line, in one start of the plugin. A plugin may remember earlier
 * lines, so a second start gets the lines in reverse, and the results count only if the rules see the same in both.
 * That second start runs beside the first, in a twin process.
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
                try (PluginRunner twin = start.plugins.twin()) {
                    start.collect(some, twin, results);
                }
            }
        });
        return results;
    }

    private void collect(List<BoundCase> cases, PluginRunner twin, IdentityHashMap<BoundCase, CaseResult> results) {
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
        Lazy<List<PluginEvent>> beside = new Lazy<>(() -> inReverse(twin, cases, compared));
        List<CaseResult> judged = new ArrayList<>();
        // The twin waits until the source is open, so that a port or a lock that the plugin needs goes to this start.
        Pass first = new Pass(
                cases, beside::prepare, (bound, event) -> judged.add(new PluginCase(bound, input(bound)).on(event)));
        List<PluginEvent> forward = run(plugins, first, deciding, PluginRunner.Until.LAST_LINE);
        List<PluginEvent> backward = first.hasAppended ? beside.get() : List.of();
        if (forward.size() != cases.size()) {
            // If the first process has crashed, the twin may now hold what the next one needs.
            twin.close();
            halve(cases, forward, twin, results);
            return;
        }
        boolean isConfirmed = isSame(forward, backward, compared);
        if (!isConfirmed) {
            // The twin may have lacked that port or lock, and its file has another path, which a field may tell.
            backward = inReverse(plugins, cases, compared);
            isConfirmed = isSame(forward, backward, compared);
        }
        if (isConfirmed) {
            judged.forEach(result -> results.put(result.bound(), result));
        } else if (backward.size() != cases.size()) {
            halve(cases, backward, twin, results);
        }
    }

    /** Halving finds the few lines that give no event or several, or on which the plugin fails. */
    private void halve(
            List<BoundCase> cases,
            List<PluginEvent> given,
            PluginRunner twin,
            IdentityHashMap<BoundCase, CaseResult> results) {
        if (!given.isEmpty()) {
            collect(cases.subList(0, cases.size() / 2), twin, results);
            collect(cases.subList(cases.size() / 2, cases.size()), twin, results);
        }
    }

    private static boolean isSame(List<PluginEvent> forward, List<PluginEvent> backward, List<Term.FromField> fields) {
        List<String> keys = fields.stream().map(Term.FromField::key).toList();
        return forward.size() == backward.size()
                && IntStream.range(0, forward.size())
                        .allMatch(i -> keys.stream()
                                .allMatch(key -> forward.get(i)
                                        .event()
                                        .given(key)
                                        .equals(backward.get(i).event().given(key))));
    }

    private List<PluginEvent> inReverse(PluginRunner runner, List<BoundCase> cases, List<Term.FromField> fields) {
        Pass pass = new Pass(reversed(cases), () -> {}, (bound, event) -> {});
        // It also waits for any further event, so that the first start need not.
        return reversed(run(runner, pass, fields, PluginRunner.Until.QUIET));
    }

    /** A fault takes the last event with it, so that the count does not fit. A start of its own then tells the case of that fault. */
    private List<PluginEvent> run(
            PluginRunner runner, Pass pass, Collection<Term.FromField> fields, PluginRunner.Until until) {
        List<BoundCase> cases = pass.cases;
        List<PluginEvent> events = pass.events;
        PluginInput all = input(cases.get(0))
                .appending(cases.stream()
                        .map(bound -> input(bound).appendedLines().get(0))
                        .toList());
        try {
            Ending ending = runner.run(new PluginRunner.Order(all, source, fields, /* explains= */ true, until), pass);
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

    /** Keeps the events of one start, and hands each on with the case whose line it should come from. */
    private static final class Pass implements PluginRunner.Listener {
        private final List<BoundCase> cases;
        private final Runnable onAppended;
        private final BiConsumer<BoundCase, PluginEvent> onEvent;
        private final List<PluginEvent> events = new ArrayList<>();
        private boolean hasAppended;

        Pass(List<BoundCase> cases, Runnable onAppended, BiConsumer<BoundCase, PluginEvent> onEvent) {
            this.cases = cases;
            this.onAppended = onAppended;
            this.onEvent = onEvent;
        }

        @Override
        public void appended() {
            hasAppended = true;
            onAppended.run();
        }

        @Override
        public boolean accept(PluginEvent event) {
            if (events.size() < cases.size()) {
                onEvent.accept(cases.get(events.size()), event);
            }
            events.add(event);
            // A source that also gives events of its own accord is stopped once it has given too many.
            return events.size() > cases.size();
        }
    }
}
