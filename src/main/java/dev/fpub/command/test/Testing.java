package dev.fpub.command.test;

import dev.fpub.base.files.Content;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Finding;
import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.Location;
import dev.fpub.base.problem.Log;
import dev.fpub.base.tasks.Parallel;
import dev.fpub.base.tasks.Task;
import dev.fpub.lang.alert.EventFile;
import dev.fpub.lang.alert.TextAlerts;
import dev.fpub.lang.eval.Evaluator;
import dev.fpub.lang.eval.WrittenEvent;
import dev.fpub.lang.rules.Rule;
import dev.fpub.lang.testing.CaseResult;
import dev.fpub.lang.testing.Coverage;
import dev.fpub.lang.testing.FirstTest;
import dev.fpub.lang.testing.LoadedRulesfile;
import dev.fpub.lang.testing.TestFiles;
import dev.fpub.lang.testing.TestSuite;
import dev.fpub.publishing.deployment.DeploymentTests;
import dev.fpub.publishing.deployment.ProjectTests;
import dev.fpub.publishing.deployment.RulesChoice;
import dev.fpub.publishing.deployment.Setups;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** The job of {@code fpub test}. */
public record Testing(RulesChoice rules, Log log) {

    /** For the artifacts that a branch has changed, which need not be rules, nor have tests. */
    public TestRun runChanged(
            List<String> artifacts, List<Path> paths, List<String> ruleNames, boolean measuresCoverage) {
        return !rules.project().isEmpty()
                        && rules.project().rulesfiles().stream()
                                .noneMatch(rulesfile -> artifacts.contains(rulesfile.likelyName()))
                ? TestRun.stoppedBy(List.of())
                : new Testing(rules.narrowedTo(artifacts), log)
                        .run(() -> at(paths), ruleNames, measuresCoverage, /* needsACase= */ false);
    }

    /** With no paths, it runs the project's tests. With names of rules, it runs only the tests of those. */
    public TestRun run(List<Path> paths, List<String> ruleNames, boolean measuresCoverage) {
        return run(() -> at(paths), ruleNames, measuresCoverage, /* needsACase= */ true);
    }

    /** Runs the project's tests, and more that are not written yet. */
    public TestRun runWith(TestFiles more) {
        return run(() -> existing().and(more), List.of(), /* measuresCoverage= */ false, /* needsACase= */ true);
    }

    private TestRun run(
            Supplier<TestFiles> tests, List<String> ruleNames, boolean measuresCoverage, boolean needsACase) {
        Task<TestFiles> reading = Task.start(tests);
        List<LoadedRulesfile> rulesfiles = rules.isOfDeployments() ? List.of() : rules.each();
        List<Setups.Started> started =
                rules.isGiven() ? List.of() : rules.named().withWorkTree();
        List<LoadedRulesfile> everywhere = Stream.concat(
                        rulesfiles.stream(),
                        started.stream().map(each -> each.rules().evaluable()))
                .toList();
        ruleNames.forEach(name -> having(name, everywhere));
        Predicate<String> wanted = rule -> ruleNames.isEmpty() || ruleNames.contains(rule);

        TestSuite suite = bind(reading.join(), rulesfiles)
                .only(bound -> wanted.test(bound.test().rule()));
        suite.notices().forEach(log::notice);
        if (!suite.problems().isEmpty()) {
            return TestRun.stoppedBy(suite.problems());
        }
        TestFiles files = reading.join().only(test -> wanted.test(test.rule()));
        List<DeploymentTests> deployments = Parallel.map(started, each -> DeploymentTests.run(files, each));
        List<Finding> problems = Stream.concat(
                        deployments.stream().flatMap(each -> each.problems().stream()),
                        rules.project().rulesfiles().isEmpty()
                                ? DeploymentTests.ofNoRule(files, deployments).stream()
                                : Stream.empty())
                .distinct()
                .toList();
        if (!problems.isEmpty()) {
            return TestRun.stoppedBy(problems);
        }
        started.forEach(each -> each.rules().loaded().verdict().findings().stream()
                .filter(finding -> finding.id() == FindingId.DEPLOYMENT_UNCHECKED)
                .forEach(log::finding));

        List<CaseResult> own = suite.run();
        List<CaseResult> results = Stream.concat(
                        own.stream(), deployments.stream().flatMap(each -> each.results().stream()))
                .toList();
        List<Finding> unmet =
                deployments.stream().flatMap(each -> each.unmet().stream()).toList();
        if (unmet.isEmpty()) {
            refuseUntested(ruleNames, results, needsACase);
        }
        results.forEach(result -> result.notice().ifPresent(log::notice));
        List<LoadedRulesfile> covered = rulesfiles.isEmpty()
                ? deployments.stream()
                        .map(DeploymentTests::deployment)
                        .filter(each -> !each.evaluators().isEmpty())
                        .toList()
                : rulesfiles;
        return new TestRun(
                results,
                List.of(),
                measuresCoverage
                        ? Optional.of(Coverage.of(
                                covered, rule -> wanted.test(rule.name()), rulesfiles.isEmpty() ? results : own))
                        : Optional.empty(),
                unmet,
                deployments.stream().map(DeploymentTests::summary).toList());
    }

    private TestSuite bind(TestFiles files, List<LoadedRulesfile> rulesfiles) {
        if (rules.isOfDeployments()) {
            return new TestSuite(
                    List.of(), DeploymentTests.checked(files, rules.project()).problems(), List.of());
        }
        if (!rules.isGiven()) {
            return new ProjectTests(rules.rules()).bind(files, rulesfiles);
        }
        if (files.tests().stream().anyMatch(test -> !test.deployments().isEmpty())) {
            log.notice("the tests that name deployments were not run; --deployment NAME runs them");
        }
        return TestSuite.bind(files.only(test -> test.deployments().isEmpty()), rulesfiles);
    }

    private static void refuseUntested(List<String> ruleNames, List<CaseResult> results, boolean needsACase) {
        Optional<String> untested = ruleNames.stream()
                .filter(name -> results.stream()
                        .noneMatch(result -> result.bound().rule().name().equals(name)))
                .findFirst();
        if ((results.isEmpty() && needsACase) || untested.isPresent()) {
            throw Failure.usage(
                    "there is no case for "
                            + untested.map(name -> "the rule '" + name + "'").orElse("these rules"),
                    "`fpub test --new RULE` prints a first test.");
        }
    }

    /** Someone who asks for tests gets those of the usual folder even if no release runs them, or hears why it has none. */
    private TestFiles at(List<Path> paths) {
        if (!paths.isEmpty()) {
            return TestFiles.read(paths);
        }
        TestFiles found = existing();
        return found.isEmpty() ? TestFiles.read(List.of(usualFolder())) : found;
    }

    private TestFiles existing() {
        TestFiles gating = rules.project().tests();
        return gating.isEmpty() ? TestFiles.among(usualFolder()) : gating;
    }

    private Path usualFolder() {
        return rules.project().root().resolve(TestFiles.USUAL_FOLDER);
    }

    /** Of the alerts, it takes the first that the rule raised. */
    public FirstTest first(String ruleName, Optional<Path> alerts) {
        LoadedRulesfile rulesfile = having(ruleName, rules.each());
        Rule rule = rulesfile.rule(ruleName).orElseThrow();
        return FirstTest.of(rulesfile, rule, alerts.map(file -> firstAlert(file, rulesfile.newest(), rule)));
    }

    private WrittenEvent firstAlert(Path file, Evaluator rules, Rule rule) {
        List<WrittenEvent> alerts = new ArrayList<>();
        new EventFile(file.toString(), new TextAlerts(() -> List.of(rules)), alerts::add, problem -> {
                    throw Failure.usage(
                            problem.location(),
                            problem.asFinding(FindingId.TEST_INVALID, Location.of(file))
                                    .message(),
                            problem.fix());
                })
                .read(Content.of(file));
        alerts.removeIf(alert -> !alert.source().orElse(rule.source()).equals(rule.source()));
        if (alerts.isEmpty()) {
            throw Failure.usage(
                    Location.of(file),
                    "the file has no alert from the source " + rule.source(),
                    "Put one of Falco's alerts in it.");
        }
        WrittenEvent first = alerts.stream()
                .filter(alert -> alert.alertOf().equals(Optional.of(rule.name())))
                .findFirst()
                .orElse(alerts.get(0));
        if (alerts.size() > 1) {
            log.notice("the event is that of the alert at " + first.location()
                    + "; to test them all, give a case the key `alerts`");
        }
        return first;
    }

    private static LoadedRulesfile having(String name, List<LoadedRulesfile> rulesfiles) {
        return rulesfiles.stream()
                .filter(rulesfile -> rulesfile.rule(name).isPresent())
                .max(Comparator.comparing(rulesfile ->
                        rulesfile.rule(name).orElseThrow().provenance().isOwn()))
                .orElseThrow(() -> Failure.usage(
                        "there is no rule named '" + name + "'", TestSuite.unknownRuleFix(name, rulesfiles)));
    }
}
