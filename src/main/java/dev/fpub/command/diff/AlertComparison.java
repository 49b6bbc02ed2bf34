package dev.fpub.command.diff;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Log;
import dev.fpub.lang.falco.FalcoChoice;
import dev.fpub.lang.loader.Deployment;
import dev.fpub.lang.loader.LoadedRules;
import dev.fpub.lang.loader.Plugins;
import dev.fpub.lang.rules.RulesFiles;
import dev.fpub.lang.testing.AlertChange;
import dev.fpub.lang.testing.LoadedRulesfile;
import dev.fpub.lang.testing.TestFiles;
import dev.fpub.publishing.project.DeploymentSettings;
import dev.fpub.publishing.project.ProjectFile;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;

/** Runs the events of the folder's tests on two versions of some rules. It informs, so whatever stops it is only a notice. */
record AlertComparison(Path directory, Log log) {

    /** {@code plugins} gives the plugins that the rules are loaded with, for the settings of the folder's fpub.yaml. */
    List<AlertChange> between(
            String name, RulesFiles before, Deployment after, Function<DeploymentSettings, Plugins> plugins) {
        try {
            ProjectFile.Checking settings = ProjectFile.in(directory).checking();
            TestFiles files = settings.tests(directory);
            if (files.isEmpty()) {
                return List.of();
            }
            files.problems().stream().findFirst().ifPresent(problem -> {
                throw Failure.of(problem);
            });
            Deployment tested = new Deployment(
                    after.rules(),
                    after.base(),
                    plugins.apply(settings.deployment()).withoutVersions(),
                    FalcoChoice.NONE,
                    settings.deployment().matchesAll());
            return AlertChange.between(
                    files.tests(), load("old", name, tested.holding(before)), load("new", name, tested));
        } catch (Failure failure) {
            failure.throwIfUnavailable();
            log.notice("the alerts of the tests' events were not compared: " + failure.getMessage());
            return List.of();
        }
    }

    private static LoadedRulesfile load(String side, String name, Deployment deployment) {
        LoadedRules load = deployment.load();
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
