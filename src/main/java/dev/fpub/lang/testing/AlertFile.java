package dev.fpub.lang.testing;

import dev.fpub.base.files.Content;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Finding;
import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.Location;
import dev.fpub.lang.eval.CompiledCondition;
import dev.fpub.lang.eval.Evaluation;
import dev.fpub.lang.eval.Event;
import dev.fpub.lang.eval.EventFile;
import dev.fpub.lang.eval.EventReader;
import dev.fpub.lang.eval.FieldValue;
import dev.fpub.lang.eval.Reason;
import dev.fpub.lang.eval.Truth;
import dev.fpub.lang.rules.Rule;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.ObjIntConsumer;

/**
 * The alerts of one case, each of which counts as a case of its own. The file is read again for each use, so its length
 * takes no memory.
 *
 * @param shared the test's event, which each alert changes
 * @param changes the fields that the case writes over each alert's
 */
public record AlertFile(Path path, EventReader reader, Event shared, Map<String, FieldValue> changes, long count) {
    /** Reads the whole file, and tells {@code problems} of each mistake. */
    static AlertFile checked(
            RuleTest.Case written,
            Rule rule,
            EventReader reader,
            Event shared,
            Map<String, FieldValue> changes,
            List<Finding> problems) {
        Path path = written.alerts().orElseThrow();
        AtomicLong count = new AtomicLong();
        int known = problems.size();
        new EventFile(
                        path.toString(),
                        alert -> {
                            if (!alert.source().orElse(rule.source()).equals(rule.source())) {
                                throw Failure.usage(
                                        "this alert is from the source "
                                                + alert.source().orElseThrow() + ", but the " + rule.title()
                                                + " is for " + rule.source(),
                                        "Keep only that source's alerts in the file.");
                            }
                            reader.checkEventType(alert, rule.source());
                            reader.read(alert, rule.source());
                            count.incrementAndGet();
                        },
                        mistake -> problems.add(mistake.asFinding(FindingId.TEST_INVALID, Location.of(path))))
                .read(Content.of(path));
        if (count.get() == 0 && problems.size() == known) {
            problems.add(FindingId.TEST_INVALID.at(
                    written.location(), path + " has no alert", "Put Falco's JSON alerts in it, one on each line."));
        }
        return new AlertFile(path, reader, shared, changes, count.get());
    }

    /** Gives each alert's event with its line, or with 0 if it is the only one. */
    void forEach(ObjIntConsumer<Event> action) {
        new EventFile(
                        path.toString(),
                        alert -> action.accept(
                                shared.with(reader.read(alert, shared.source()).fields())
                                        .with(changes),
                                count > 1 ? alert.location().line() : 0),
                        changedSinceChecked -> {
                            throw changedSinceChecked;
                        })
                .read(Content.of(path));
    }

    /** Keeps the event only of an alert that fails, or that passes in a new way, which the coverage must see. */
    List<CaseResult> run(BoundCase bound) {
        List<CaseResult> results = new ArrayList<>();
        Set<List<Map.Entry<CompiledCondition.Leaf, Truth>>> ways = new HashSet<>();
        forEach((event, line) -> {
            CaseResult result = bound.on(event).judge(bound.evaluator().ofComplete(event));
            int last = results.size() - 1;
            if (result.failure().isPresent()
                    || result.evidence().stream().anyMatch(each -> ways.add(way(bound.rule(), each)))) {
                results.add(result.ofAlerts(line, 1));
            } else if (last >= 0 && results.get(last).passedUpTo(line)) {
                results.set(
                        last,
                        results.get(last)
                                .ofAlerts(
                                        results.get(last).alertLine(),
                                        results.get(last).count() + 1));
            } else {
                results.add(CaseResult.passed(bound, List.of()).ofAlerts(line, 1));
            }
        });
        return results;
    }

    private static List<Map.Entry<CompiledCondition.Leaf, Truth>> way(Rule rule, Evaluation event) {
        return Reason.critical(rule, event).stream()
                .map(reason -> Map.entry(reason.leaf(), reason.truth()))
                .toList();
    }
}
