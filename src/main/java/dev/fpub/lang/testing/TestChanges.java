package dev.fpub.lang.testing;

import dev.fpub.base.problem.Failure;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * What a change does to the tests: the alerts that their events gain and lose, and the cases that no longer ask what they did.
 *
 * @param fault what kept the alerts from being compared, or all of them
 * @param lack why the old side's tests are not known, if it has some
 */
public record TestChanges(
        List<AlertChange> alerts, List<CaseChange> cases, Optional<Failure> fault, Optional<String> lack) {
    public static final TestChanges NONE = new TestChanges(List.of(), List.of(), Optional.empty(), Optional.empty());

    /** A case of the old tests that is gone, or that has moved from {@code fires} to {@code silent}. */
    public record CaseChange(String rule, RuleTest.Case old, boolean isMoved) {
        @Override
        public String toString() {
            return "the case '" + old.name() + "' of '" + rule + "' "
                    + (isMoved
                            ? "moved from fires to silent"
                            : "was removed from " + (old.mustFire() ? "fires" : "silent"))
                    + " (" + old.location() + ")";
        }
    }

    public static TestChanges failed(Failure cause) {
        return new TestChanges(List.of(), List.of(), Optional.of(cause), Optional.empty());
    }

    public TestChanges lacking(Optional<String> why) {
        return new TestChanges(alerts, cases, fault, why);
    }

    /** The old tests run too, so that an alert cannot vanish together with its case. */
    public static TestChanges between(
            List<RuleTest> oldTests, List<RuleTest> newTests, LoadedRulesfile before, LoadedRulesfile after) {
        List<RuleTest> old = about(oldTests, before, after);
        List<RuleTest> current = about(newTests, before, after);
        List<CaseChange> cases = old.stream()
                .flatMap(test -> test.cases().stream()
                        .filter(each -> !has(current, test.rule(), each.name(), each.mustFire()))
                        .map(each -> new CaseChange(
                                test.rule(), each, each.mustFire() && has(current, test.rule(), each.name(), false))))
                .toList();
        Map<List<Object>, AlertChange> alerts = new LinkedHashMap<>();
        try {
            for (List<RuleTest> tests : List.of(current, old)) {
                Set<List<Object>> known = Set.copyOf(alerts.keySet());
                for (AlertChange change : AlertChange.between(tests, before, after)) {
                    List<Object> same = List.of(change.rule(), change.caseName(), change.appears());
                    // Two cases of one side may share a name. One of both sides is told once, as lost if either says
                    // so.
                    alerts.merge(
                            known.contains(same) || !alerts.containsKey(same) ? same : List.of(change),
                            change,
                            (first, again) -> again.isLost() && !first.isLost() ? again : first);
                }
            }
        } catch (Failure failure) {
            failure.throwIfUnavailable();
            return new TestChanges(List.copyOf(alerts.values()), cases, Optional.of(failure), Optional.empty());
        }
        return new TestChanges(List.copyOf(alerts.values()), cases, Optional.empty(), Optional.empty());
    }

    /** The tests whose rule either side has. */
    private static List<RuleTest> about(List<RuleTest> tests, LoadedRulesfile before, LoadedRulesfile after) {
        return tests.stream()
                .filter(test -> test.rulesfile()
                                .map(name -> name.equals(after.name())
                                        || after.name().isEmpty())
                                .orElse(true)
                        && Stream.of(before, after).anyMatch(side -> side.has(test)))
                .toList();
    }

    private static boolean has(List<RuleTest> tests, String rule, String name, boolean mustFire) {
        return tests.stream()
                .filter(test -> test.rule().equals(rule))
                .flatMap(test -> test.cases().stream())
                .anyMatch(each -> each.name().equals(name) && each.mustFire() == mustFire);
    }

    /** The alerts that a test demanded and no longer gets. No plugin is run here, so one whose case is gone counts as lost. */
    public List<String> losses() {
        return Stream.concat(
                        alerts.stream().filter(AlertChange::isLost),
                        cases.stream()
                                .filter(each ->
                                        each.old.mustFire() && each.old.input().isPresent()))
                .map(Object::toString)
                .toList();
    }

    public List<String> sentences() {
        return Stream.concat(alerts.stream(), cases.stream())
                .map(Object::toString)
                .toList();
    }
}
