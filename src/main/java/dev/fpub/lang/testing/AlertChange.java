package dev.fpub.lang.testing;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Location;
import dev.fpub.lang.alert.Recurrence;
import dev.fpub.lang.eval.Evaluation;
import dev.fpub.lang.eval.Event;
import dev.fpub.lang.eval.Reason;
import dev.fpub.lang.eval.Truth;
import dev.fpub.lang.rules.Rule;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * An alert that the event of a test's case gives with one version of some rules, and not with the other.
 *
 * @param isLost whether it vanishes though the case demands it
 */
public record AlertChange(Location location, String caseName, String rule, boolean appears, boolean isLost) {

    /** Runs the events of the tests, and throws if one has a mistake. Both sides must load. Cases that run a plugin are left out. */
    public static List<AlertChange> between(List<RuleTest> tests, LoadedRulesfile before, LoadedRulesfile after) {
        Map<Boolean, List<RuleTest>> byIsCurrent = tests.stream()
                .map(test -> test.ofAnyRulesfile().keeping(each -> each.input().isEmpty()))
                .collect(Collectors.partitioningBy(test -> test.isOfEveryRule()
                        || after.rule(test.rule())
                                .filter(rule -> rule.switchedOff().isEmpty()
                                        || before.rule(test.rule()).isEmpty())
                                .isPresent()));
        List<BoundCase> cases = new ArrayList<>();
        byIsCurrent.forEach((isCurrent, some) -> {
            TestSuite suite = TestSuite.bind(new TestFiles(some, List.of()), List.of(isCurrent ? after : before));
            suite.problems().stream().findFirst().ifPresent(problem -> {
                throw Failure.of(problem);
            });
            cases.addAll(suite.cases());
        });
        Recurrence was = new Recurrence(before.newest(), Optional::empty);
        Recurrence is = new Recurrence(after.newest(), () -> Optional.of(before.newest()));
        List<AlertChange> changes = new ArrayList<>();
        cases.forEach(whole -> whole.forEachEvent((bound, line) -> {
            List<String> old = alerts(before, was, bound);
            List<String> current = alerts(after, is, bound);
            Stream.concat(
                            old.stream().filter(rule -> !current.contains(rule)),
                            current.stream().filter(rule -> !old.contains(rule)))
                    .forEach(rule -> changes.add(new AlertChange(
                            bound.written().location(),
                            bound.written().nameAt(line),
                            rule,
                            current.contains(rule),
                            !current.contains(rule)
                                    && bound.written().mustFire()
                                    && rule.equals(bound.rule().name()))));
        }));
        return changes;
    }

    /** A real alert proves its own rule, and says of others only what its fields do. */
    private static List<String> alerts(LoadedRulesfile rulesfile, Recurrence recurrence, BoundCase bound) {
        Optional<Event> printed = bound.printed();
        Evaluation evaluation = printed.isPresent()
                ? rulesfile.newest().ofPartial(bound.event())
                : rulesfile.newest().ofComplete(bound.event());
        List<String> alerts = new ArrayList<>();
        for (Rule rule : evaluation.candidates()) {
            Truth truth = printed.isPresent() && rule.name().equals(bound.rule().name())
                    ? Truth.of(recurrence.matches(rule, printed.get(), bound.event()))
                    : evaluation.matches(rule);
            if (truth == Truth.UNDECIDED && printed.isEmpty()) {
                throw Failure.refused(Reason.of(rule, evaluation).get(0).toString(), "Give fpub what it names.");
            }
            if (truth == Truth.TRUE) {
                alerts.add(rule.name());
                if (!rulesfile.matchesAll()) {
                    break;
                }
            }
        }
        return alerts;
    }

    @Override
    public String toString() {
        return "the alert '" + rule + "' " + (appears ? "appears" : "vanishes") + " in the case '" + caseName + "' ("
                + location + ")";
    }
}
