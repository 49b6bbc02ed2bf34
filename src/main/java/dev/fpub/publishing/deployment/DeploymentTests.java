package dev.fpub.publishing.deployment;

import dev.fpub.base.problem.Finding;
import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.Spelling;
import dev.fpub.base.problem.Words;
import dev.fpub.base.tasks.Parallel;
import dev.fpub.lang.testing.BoundCase;
import dev.fpub.lang.testing.CaseResult;
import dev.fpub.lang.testing.LoadedRulesfile;
import dev.fpub.lang.testing.RuleTest;
import dev.fpub.lang.testing.TestFiles;
import dev.fpub.lang.testing.TestSuite;
import dev.fpub.publishing.project.DeploymentSpec;
import dev.fpub.publishing.project.Project;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * A project's tests, run on one of its deployments.
 *
 * @param unmet a failure for each test whose rule must fire and is not there, or else one for a deployment that does not start
 * @param problems the mistakes in the tests, which were left out
 */
public record DeploymentTests(
        LoadedRulesfile deployment, List<CaseResult> results, List<Finding> unmet, List<Finding> problems) {
    /** With a problem for each name that is no deployment's. */
    public static TestFiles checked(TestFiles files, Project project) {
        List<String> known =
                project.deployments().stream().map(DeploymentSpec::name).toList();
        Stream<Finding> unknown = files.tests().stream()
                .flatMap(test -> test.deployments().stream()
                        .filter(name -> !known.contains(name))
                        .map(name -> FindingId.TEST_INVALID.at(
                                test.location(),
                                "fpub.yaml has no deployment named '" + name + "'",
                                known.isEmpty()
                                        ? "Name it there under `deployments`, or remove the key."
                                        : Spelling.hintOrList(name, known))));
        return new TestFiles(
                files.tests(), Stream.concat(files.problems().stream(), unknown).toList());
    }

    public static DeploymentTests run(TestFiles files, Setups.Started started) {
        return run(files, started.rules().evaluable().asDeployment(started.name()));
    }

    static DeploymentTests run(TestFiles files, LoadedRulesfile deployment) {
        String name = deployment.deployment().orElseThrow();
        List<RuleTest> tests = files.tests().stream()
                .filter(test ->
                        test.deployments().isEmpty() || test.deployments().contains(name))
                .map(RuleTest::ofAnyRulesfile)
                .toList();
        if (deployment.evaluators().isEmpty()) {
            Optional<Finding> cause =
                    deployment.load().verdict().obstacles().stream().findFirst();
            return new DeploymentTests(
                    deployment,
                    List.of(),
                    tests.stream()
                            .limit(1)
                            .map(test -> FindingId.TEST_FAILED.at(
                                    cause.map(Finding::location).orElse(test.location()),
                                    "no test ran on the deployment " + name + ", since it "
                                            + cause.map(error -> "does not start: " + error.message())
                                                    .orElse("cannot be loaded"),
                                    cause.map(Finding::fix).orElse("Run `fpub check` to see why.")))
                            .toList(),
                    List.of());
        }
        List<BoundCase> cases = new ArrayList<>();
        List<Finding> unmet = new ArrayList<>();
        List<Finding> problems = new ArrayList<>();
        for (RuleTest test : tests) {
            boolean demandsAlert = test.cases().stream().anyMatch(RuleTest.Case::mustFire);
            if (deployment.rule(test.rule()).isEmpty() && demandsAlert) {
                unmet.add(
                        FindingId.TEST_FAILED.at(
                                test.location(),
                                "the rule '" + test.rule() + "' should fire on the deployment " + name
                                        + ", but that loads no such rule",
                                "Have the deployment install the rules and name their file in rules_files. Or list the deployments that this test holds for under its key `deployments`."));
            } else if (deployment.has(test) || !test.deployments().isEmpty()) {
                TestSuite suite = TestSuite.bind(new TestFiles(List.of(test), List.of()), List.of(deployment));
                problems.addAll(suite.problems());
                cases.addAll(suite.problems().isEmpty() ? suite.cases() : List.of());
            }
        }
        return new DeploymentTests(deployment, new TestSuite(cases, List.of(), List.of()).run(), unmet, problems);
    }

    /** A mistake for each test whose rule none of the deployments has. A test with only silent cases would pass in silence. */
    public static List<Finding> ofNoRule(TestFiles files, List<DeploymentTests> all) {
        return files.tests().stream()
                .filter(test -> test.deployments().isEmpty()
                        && !all.isEmpty()
                        && all.stream()
                                .allMatch(
                                        each -> !each.deployment.evaluators().isEmpty() && !each.deployment.has(test)))
                .filter(test -> test.cases().stream().noneMatch(RuleTest.Case::mustFire))
                .map(test -> FindingId.TEST_INVALID.at(
                        test.location(),
                        "no deployment has a rule named '" + test.rule() + "'",
                        TestSuite.unknownRuleFix(test.rule(), List.of(all.get(0).deployment))))
                .toList();
    }

    /** What {@code check} and {@code update} report of the tests on the deployments that start. */
    public static List<Finding> findings(Project project, List<Setups.Started> deployments) {
        TestFiles files = checked(project.tests(), project);
        List<DeploymentTests> all = Parallel.map(
                deployments.stream()
                        .filter(each ->
                                each.rules().loaded().verdict().obstacles().isEmpty())
                        .toList(),
                each -> run(files, each));
        return Stream.of(
                        files.problems().stream(),
                        project.rulesfiles().isEmpty() ? ofNoRule(files, all).stream() : Stream.<Finding>empty(),
                        all.stream().flatMap(each -> Stream.concat(each.problems.stream(), each.failures().stream())))
                .flatMap(Function.identity())
                .distinct()
                .toList();
    }

    public List<Finding> failures() {
        return Stream.concat(unmet.stream(), results.stream().flatMap(result -> result.finding().stream()))
                .toList();
    }

    /** Such as "prod: 4 cases: 4 passed". */
    public String summary() {
        return deployment.name() + ": "
                + (deployment.evaluators().isEmpty()
                        ? deployment.load().verdict().sentence()
                        : CaseResult.summary(results)
                                + (unmet.isEmpty()
                                        ? ""
                                        : "; " + Words.count(unmet.size(), "tested rule") + " missing"));
    }
}
