package dev.fpub.command.init;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Location;
import dev.fpub.base.problem.Log;
import dev.fpub.lang.testing.FirstTest;
import dev.fpub.lang.testing.LoadedRulesfile;
import dev.fpub.lang.testing.TestFiles;
import dev.fpub.publishing.deployment.DeploymentReader;
import dev.fpub.publishing.deployment.ProjectDeployments;
import dev.fpub.publishing.project.Destinations;
import dev.fpub.publishing.project.Globs;
import dev.fpub.publishing.project.Project;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * The tests that {@code fpub init} starts a project with.
 *
 * @param folder what the key {@code tests} is to name
 * @param text the test to write there; empty text if the project has tests already
 */
record FirstTests(String folder, String text) {
    static final String FILE = "first.yaml";
    private static final int RULES_TRIED = 20;
    private static final String HEADER =
            "# A first test, made from the rule's condition. Give it the fields of a real event.\n# `fpub test` runs it, and `fpub test --new RULE` prints one for another rule.\n";

    /** Empty if the project has no rules, or no test can be made that passes. */
    static Optional<FirstTests> of(Project project, DeploymentReader deployments, Log log) {
        TestFiles existing = TestFiles.read(List.of(project.root().resolve(TestFiles.USUAL_FOLDER)));
        if (!existing.tests().isEmpty() && existing.problems().isEmpty()) {
            return Optional.of(new FirstTests(TestFiles.USUAL_FOLDER, ""));
        }
        boolean holdsOtherYaml = !Globs.find(
                        project.root(), TestFiles.USUAL_FOLDER + "/**.{yaml,yml}", Location.NOWHERE)
                .isEmpty();
        ProjectDeployments rules = new ProjectDeployments(new Destinations(project, Optional.empty()), deployments);
        List<String> obstacles = new ArrayList<>();
        List<LoadedRulesfile> loadable = project.rulesfiles().stream()
                .flatMap(rulesfile -> attempt(() -> rules.evaluable(rulesfile), obstacles))
                .toList();
        boolean allLoad = loadable.size() == project.rulesfiles().size()
                && loadable.stream().noneMatch(loaded -> loaded.evaluators().isEmpty());
        Optional<FirstTests> made = loadable.stream()
                .filter(loaded -> !loaded.evaluators().isEmpty())
                .flatMap(loaded -> loaded.ownRules().stream()
                        .limit(RULES_TRIED)
                        .flatMap(rule -> attempt(() -> FirstTest.of(loaded, rule, Optional.empty()), obstacles)))
                .filter(test -> test.notice().isEmpty())
                .findFirst()
                .map(test -> new FirstTests(
                        TestFiles.USUAL_FOLDER + (holdsOtherYaml ? "/fpub" : ""),
                        HEADER + String.join("\n", test.lines()) + "\n"));
        if (made.isEmpty()
                && allLoad
                && !loadable.isEmpty()
                && loadable.stream().allMatch(loaded -> loaded.ownRules().isEmpty())) {
            log.notice(
                    "no first test was written, since the files define or change no enabled rule; to test a rule of the base that uses them, run `fpub test --new RULE`");
        } else if (made.isEmpty()
                && project.plugins().stream().anyMatch(plugin -> !plugin.isBuilt())
                && !project.rulesfiles().isEmpty()) {
            log.notice(
                    "no first test was written, since the plugin is not built; run `fpub init` again after the build");
        } else if (made.isEmpty() && !project.rulesfiles().isEmpty()) {
            log.notice("no first test was written"
                    + obstacles.stream()
                            .findFirst()
                            .map(why -> " (" + why + ")")
                            .orElse("") + (allLoad ? "; " : "; once the rules load, ")
                    + "`fpub test --new RULE` prints one");
        }
        return made;
    }

    private static <T> Stream<T> attempt(Supplier<T> work, List<String> obstacles) {
        try {
            return Stream.of(work.get());
        } catch (Failure failure) {
            obstacles.add(failure.getMessage());
            return Stream.empty();
        }
    }
}
