package dev.fpub.publishing.deployment;

import static java.util.Objects.requireNonNull;

import dev.fpub.base.problem.Finding;
import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.Location;
import dev.fpub.base.problem.Log;
import dev.fpub.lang.testing.CaseResult;
import dev.fpub.lang.testing.LoadedRulesfile;
import dev.fpub.lang.testing.RuleTest;
import dev.fpub.lang.testing.TestFiles;
import dev.fpub.lang.testing.TestSuite;
import dev.fpub.publishing.project.Component;
import dev.fpub.publishing.project.ProjectFile;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Binds a project's tests to some of its rulesfiles, and leaves out the tests of the others. */
public record ProjectTests(ProjectDeployments rules) {

    /** A test that names deployments is for those alone. */
    public TestSuite bind(TestFiles every, List<LoadedRulesfile> chosen) {
        TestFiles files = DeploymentTests.checked(every, rules.project())
                .only(test -> test.deployments().isEmpty());
        List<String> names = chosen.stream().map(LoadedRulesfile::name).toList();
        List<Component> others = rules.project().rulesfiles().stream()
                .filter(component -> !names.contains(component.likelyName()))
                .toList();
        // The other rulesfiles are loaded only to tell whose a test is. One that is generated may not be built.
        List<LoadedRulesfile> loaded = others.stream()
                .filter(component -> component.isBuilt() && component.isReadable())
                .map(rules::evaluable)
                .toList();
        List<LoadedRulesfile> all =
                Stream.concat(chosen.stream(), loaded.stream()).toList();
        Map<Boolean, List<RuleTest>> byUnread = files.tests().stream()
                .collect(Collectors.partitioningBy(test ->
                        loaded.size() < others.size() && all.stream().allMatch(rulesfile -> !rulesfile.has(test))));
        TestSuite suite = TestSuite.bind(new TestFiles(requireNonNull(byUnread.get(false)), files.problems()), all)
                .only(bound -> names.contains(bound.rulesfile().name()));
        Stream<String> unread = requireNonNull(byUnread.get(true)).stream()
                .map(test -> test.location().prefix() + "the test of '" + test.rule()
                        + "' was not run, since its rule may be in a rulesfile that could not be read");
        return new TestSuite(
                suite.cases(),
                suite.problems(),
                Stream.concat(suite.notices().stream(), unread).toList());
    }

    /** A plugin that is released without its rules must still pass those of their cases that run it. */
    public List<Finding> findingsOfPlugins(TestFiles files, List<Component> rulesfiles) {
        List<RuleTest> running = files.tests().stream()
                .map(test -> test.keeping(each -> each.input().isPresent()))
                .filter(test -> !test.cases().isEmpty())
                .toList();
        return running.isEmpty() || rulesfiles.isEmpty()
                ? List.of()
                : findings(
                        new TestFiles(running, files.problems()),
                        rulesfiles.stream().map(rules::evaluable).toList());
    }

    /** What the tests have to say against the rules. */
    public List<Finding> findings(TestFiles files, List<LoadedRulesfile> chosen) {
        List<Finding> unloaded = chosen.stream()
                .filter(rulesfile -> rulesfile.evaluators().isEmpty())
                .map(rulesfile -> FindingId.TEST_FAILED.at(
                        Location.of(rules.project().root().resolve(ProjectFile.NAME)),
                        "the tests of " + rulesfile.name() + " were not run, since its rules have errors",
                        "Fix those errors first."))
                .toList();
        if (!unloaded.isEmpty()) {
            return unloaded;
        }
        TestSuite suite = bind(files, chosen);
        List<CaseResult> results = suite.run();
        Log log = rules.deployments().log();
        suite.notices().forEach(log::notice);
        results.forEach(result -> result.notice().ifPresent(log::notice));
        if (!results.isEmpty()) {
            log.step(CaseResult.summary(results));
        }
        return Stream.concat(suite.problems().stream(), results.stream().flatMap(result -> result.finding().stream()))
                .toList();
    }
}
