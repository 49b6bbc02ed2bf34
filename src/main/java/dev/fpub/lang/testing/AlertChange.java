package dev.fpub.lang.testing;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Location;
import dev.fpub.lang.eval.Evaluation;
import dev.fpub.lang.eval.Event;
import dev.fpub.lang.eval.Reason;
import dev.fpub.lang.eval.Truth;
import dev.fpub.lang.rules.Rule;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** An alert that the event of a test's case gives with one version of some rules, and not with the other. */
public record AlertChange(Location location, String caseName, String rule, boolean appears) {

    /**
     * Runs the events of the tests whose rule either side has, and throws if one of those tests has a mistake. Both sides must
     * load. Cases that run a plugin are left out.
     */
    public static List<AlertChange> between(List<RuleTest> tests, LoadedRulesfile before, LoadedRulesfile after) {
        Map<Boolean, List<RuleTest>> byIsCurrent = tests.stream()
                .filter(test -> test.rulesfile()
                                .map(name -> name.equals(after.name())
                                        || after.name().isEmpty())
                                .orElse(true)
                        && Stream.of(before, after)
                                .anyMatch(side -> side.rule(test.rule()).isPresent()))
                .map(test -> test.ofAnyRulesfile().keeping(each -> each.input().isEmpty()))
                .collect(Collectors.partitioningBy(test -> after.rule(test.rule())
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

        List<AlertChange> changes = new ArrayList<>();
        cases.forEach(bound -> bound.forEachEvent((event, line) -> {
            List<String> old = alerts(before, event);
            List<String> current = alerts(after, event);
            Stream.concat(
                            old.stream().filter(rule -> !current.contains(rule)),
                            current.stream().filter(rule -> !old.contains(rule)))
                    .forEach(rule -> changes.add(new AlertChange(
                            bound.written().location(), bound.written().nameAt(line), rule, current.contains(rule))));
        }));
        return changes;
    }

    private static List<String> alerts(LoadedRulesfile rulesfile, Event event) {
        Evaluation evaluation = rulesfile.newest().ofComplete(event);
        List<String> alerts = new ArrayList<>();
        for (Rule rule : evaluation.candidates()) {
            Truth truth = evaluation.matches(rule);
            if (truth == Truth.UNDECIDED) {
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
