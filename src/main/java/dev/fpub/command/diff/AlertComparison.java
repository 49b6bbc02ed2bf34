package dev.fpub.command.diff;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Log;
import dev.fpub.lang.loader.Deployment;
import dev.fpub.lang.loader.LoadedRules;
import dev.fpub.lang.loader.Plugins;
import dev.fpub.lang.rules.FalcoConfig;
import dev.fpub.lang.rules.RulesFiles;
import dev.fpub.lang.testing.AlertChange;
import dev.fpub.lang.testing.LoadedRulesfile;
import dev.fpub.lang.testing.RuleTest;
import dev.fpub.lang.testing.TestFiles;
import dev.fpub.publishing.project.DeploymentSettings;
import dev.fpub.publishing.project.ProjectFile;
import java.nio.file.Path;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;

/** Runs the events of the folder's tests on two versions of some rules. It informs, so whatever stops it is only a notice. */
record AlertComparison(Path directory, Log log) {

    /** {@code plugins} gives the plugins that the rules are loaded with, for the settings of the folder's fpub.yaml. */
    List<AlertChange> between(
            String name, RulesFiles before, Deployment after, Function<DeploymentSettings, Plugins> plugins) {
        return onTests((tests, settings) -> {
            Deployment tested = after.with(plugins.apply(settings).withoutVersions())
                    .with(FalcoConfig.matching(settings.matchesAll()));
            return AlertChange.between(
                    tests.stream().filter(test -> test.deployments().isEmpty()).toList(),
                    load("old", name, tested.holding(before).load()),
                    load("new", name, tested.load()));
        });
    }

    List<AlertChange> between(LoadedRules before, LoadedRules after) {
        return onTests(
                (tests, settings) -> AlertChange.between(tests, load("old", "", before), load("new", "", after)));
    }

    private List<AlertChange> onTests(BiFunction<List<RuleTest>, DeploymentSettings, List<AlertChange>> comparison) {
        try {
            ProjectFile.Checking settings = ProjectFile.in(directory).checking();
            TestFiles files = settings.tests(directory);
            if (files.isEmpty()) {
                return List.of();
            }
            files.problems().stream().findFirst().ifPresent(problem -> {
                throw Failure.of(problem);
            });
            return comparison.apply(files.tests(), settings.deployment());
        } catch (Failure failure) {
            failure.throwIfUnavailable();
            log.notice("the alerts of the tests' events were not compared: " + failure.getMessage());
            return List.of();
        }
    }

    private static LoadedRulesfile load(String side, String name, LoadedRules load) {
        LoadedRulesfile loaded = LoadedRulesfile.of(name, load);
        if (loaded.evaluators().isEmpty()) {
            throw Failure.refused(
                    "the " + side + " rules" + (name.isEmpty() ? "" : " of " + name) + " do not load"
                            + load.verdict().obstacles().stream()
                                    .findFirst()
                                    .map(error -> ": " + error.sentence())
                                    .orElse(""),
                    "Run `fpub check`.");
        }
        return loaded;
    }
}
