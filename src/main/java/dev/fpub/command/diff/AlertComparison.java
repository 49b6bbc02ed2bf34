package dev.fpub.command.diff;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Log;
import dev.fpub.lang.falco.FalcoChoice;
import dev.fpub.lang.falco.PluginOffer;
import dev.fpub.lang.loader.Base;
import dev.fpub.lang.loader.Environment;
import dev.fpub.lang.loader.LoadResult;
import dev.fpub.lang.rules.RulesFiles;
import dev.fpub.lang.testing.AlertChange;
import dev.fpub.lang.testing.LoadedRulesfile;
import dev.fpub.lang.testing.TestFiles;
import dev.fpub.publishing.project.ProjectFile;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** Runs the events of the folder's tests on two versions of some rules. It informs, so whatever stops it is only a notice. */
record AlertComparison(Path directory, Log log) {

    /** {@code plugin} gives the fields of the plugin that the rules are for. */
    List<AlertChange> between(
            String name, RulesFiles before, RulesFiles after, Base base, Supplier<List<PluginOffer>> plugin) {
        try {
            ProjectFile.Checking settings = ProjectFile.in(directory).checking();
            TestFiles files = settings.tests(directory);
            if (files.isEmpty()) {
                return List.of();
            }
            files.problems().stream().findFirst().ifPresent(problem -> {
                throw Failure.of(problem);
            });
            Environment environment = new Environment(
                    base, plugin.get().stream().map(PluginOffer::withoutVersion).toList(), Map.of(), List.of());
            return AlertChange.between(
                    files.tests(),
                    load("old", name, before, environment, settings),
                    load("new", name, after, environment, settings));
        } catch (Failure failure) {
            failure.throwIfUnavailable();
            log.notice("the alerts of the tests' events were not compared: " + failure.getMessage());
            return List.of();
        }
    }

    private static LoadedRulesfile load(
            String side, String name, RulesFiles rules, Environment environment, ProjectFile.Checking settings) {
        LoadResult load = LoadResult.of(rules, environment);
        LoadedRulesfile loaded = LoadedRulesfile.of(
                name, load, FalcoChoice.NONE, settings.validation().matchesAll());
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
