package dev.fpub.lang.testing;

import dev.fpub.base.files.Limits;
import dev.fpub.base.files.PackedFile;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Finding;
import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.Location;
import dev.fpub.base.problem.Words;
import dev.fpub.lang.alert.EventFile;
import dev.fpub.lang.alert.Group;
import dev.fpub.lang.alert.Grouping;
import dev.fpub.lang.alert.TextAlerts;
import dev.fpub.lang.eval.Evaluation;
import dev.fpub.lang.eval.Event;
import dev.fpub.lang.eval.EventReader;
import dev.fpub.lang.eval.FieldValue;
import dev.fpub.lang.eval.Reason;
import dev.fpub.lang.eval.WrittenEvent;
import dev.fpub.lang.rules.Rule;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.ObjIntConsumer;

/**
 * The alerts of one case, each of which counts as a case of its own. The file is read again for each use, so its length
 * takes no memory.
 *
 * @param shared the test's event, which each alert changes
 * @param changes the fields that the case writes over each alert's
 * @param only the test's rule, if the file has alerts of that. Those of other rules are then passed over
 */
public record AlertFile(
        PackedFile file,
        EventReader reader,
        TextAlerts texts,
        Event shared,
        Map<String, FieldValue> changes,
        Optional<String> only,
        long count,
        long others) {

    /** {@code line} is 0 if the alert is the only one. */
    private record Line(WrittenEvent written, Event own, int line) {}

    private record Alike(Group group, FindingId id) {}

    /** Reads the whole file, and tells {@code problems} of each mistake. */
    static AlertFile checked(
            RuleTest.Case written,
            Rule rule,
            EventReader reader,
            Event shared,
            Map<String, FieldValue> changes,
            List<Finding> problems) {
        PackedFile file = written.alerts().orElseThrow();
        TextAlerts texts = new TextAlerts(() -> List.of(reader.evaluator()));
        Map<Boolean, Long> byIsOwn = new HashMap<>();
        List<Finding> mistakes = new ArrayList<>();
        List<Finding> ofOthers = new ArrayList<>();
        BiConsumer<Failure, List<Finding>> note = (mistake, list) -> {
            if (list.size() < Limits.BAD_EVENTS_SHOWN) {
                list.add(mistake.asFinding(FindingId.TEST_INVALID, Location.of(file.origin())));
            }
        };
        new EventFile(
                        file.origin(),
                        texts,
                        alert -> {
                            boolean isOwn = isOf(rule.name(), alert);
                            byIsOwn.merge(isOwn, 1L, Long::sum);
                            try {
                                check(alert, rule, reader);
                            } catch (Failure mistake) {
                                note.accept(mistake.at(alert.location()), isOwn ? mistakes : ofOthers);
                            }
                        },
                        mistake -> note.accept(mistake, mistakes))
                .read(file.content());
        long own = byIsOwn.getOrDefault(true, 0L);
        long others = byIsOwn.getOrDefault(false, 0L);
        problems.addAll(mistakes);
        if (own > 0) {
            return new AlertFile(file, reader, texts, shared, changes, Optional.of(rule.name()), own, others);
        }
        problems.addAll(ofOthers);
        if (others == 0 && mistakes.isEmpty()) {
            problems.add(FindingId.TEST_INVALID.at(
                    written.location(), file.origin() + " has no alert", "Put Falco's alerts in it, or a whole log."));
        }
        return new AlertFile(file, reader, texts, shared, changes, Optional.empty(), others, 0);
    }

    /** An event that names no rule is taken to be meant for this one. */
    private static boolean isOf(String rule, WrittenEvent alert) {
        return alert.alertOf()
                .filter(name -> !name.isEmpty() && !name.equals(rule))
                .isEmpty();
    }

    private static void check(WrittenEvent alert, Rule rule, EventReader reader) {
        if (!alert.source().orElse(rule.source()).equals(rule.source())) {
            throw Failure.usage(
                    "this alert is from the source " + alert.source().orElseThrow() + ", but the " + rule.title()
                            + " is for " + rule.source(),
                    "Keep only that source's alerts in the file.");
        }
        reader.checkEventType(alert, rule.source());
        reader.read(alert, rule.source());
    }

    Optional<String> notice() {
        return others == 0
                ? Optional.empty()
                : Optional.of("the test of '" + only.orElseThrow() + "' passes over " + Words.count(others, "alert")
                        + " of other rules in " + file.origin());
    }

    /** Gives the case on each alert, with its line. */
    void forEach(BoundCase bound, ObjIntConsumer<BoundCase> action) {
        forEachLine(each -> action.accept(on(bound, each), each.line));
    }

    private BoundCase on(BoundCase bound, Line each) {
        // A field that the alert lacks and the case gives is more knowledge of the same event. One that it has is a
        // change.
        return bound.on(
                shared.with(each.own.fields()).with(changes),
                each.written
                        .alertOf()
                        .filter(bound.rule().name()::equals)
                        .map(any -> shared.with(changes).with(each.own.fields())));
    }

    private void forEachLine(Consumer<Line> action) {
        new EventFile(
                        file.origin(),
                        texts,
                        alert -> {
                            if (only.map(rule -> isOf(rule, alert)).orElse(true)) {
                                action.accept(new Line(
                                        alert,
                                        reader.read(alert, shared.source()),
                                        count > 1 ? alert.location().line() : 0));
                            }
                        },
                        changedSinceChecked -> {
                            throw changedSinceChecked;
                        })
                .read(file.content());
    }

    /** Keeps the event only of the first alert of a group that fails, or of one that passes in a new way, which the coverage must see. */
    List<CaseResult> run(BoundCase bound) {
        List<CaseResult> results = new ArrayList<>();
        Set<List<Object>> ways = new HashSet<>();
        Map<Alike, Integer> failedAt = new HashMap<>();
        Map<Integer, Long> repeats = new HashMap<>();
        forEachLine(each -> {
            BoundCase one = on(bound, each);
            CaseResult result = one.judge(bound.evaluator().ofComplete(one.event()));
            int last = results.size() - 1;
            if (result.failure().isPresent() && one.printed().isPresent()) {
                Group group = new Grouping(
                                reader.of(shared.source()), bound.evaluator().ofPartial(each.own))
                        .group(bound.rule().name());
                int first = failedAt.computeIfAbsent(
                        new Alike(group, result.failure().get().id()), any -> last + 1);
                if (first <= last) {
                    repeats.merge(first, 1L, Long::sum);
                    return;
                }
            }
            if (result.failure().isPresent()
                    || result.evidence().stream().anyMatch(event -> ways.add(way(bound.rule(), event)))) {
                results.add(result.ofAlerts(each.line, 1));
            } else if (last >= 0 && results.get(last).passedUpTo(each.line)) {
                results.set(
                        last,
                        results.get(last)
                                .ofAlerts(
                                        results.get(last).alertLine(),
                                        results.get(last).count() + 1));
            } else {
                results.add(CaseResult.passed(bound, List.of()).ofAlerts(each.line, 1));
            }
        });
        repeats.forEach((index, more) -> results.set(index, results.get(index).likewise(more)));
        return results;
    }

    private static List<Object> way(Rule rule, Evaluation event) {
        return Reason.critical(rule, event).stream()
                .<Object>map(reason -> List.of(reason.leaf(), reason.truth(), Coverage.keys(reason)))
                .toList();
    }
}
