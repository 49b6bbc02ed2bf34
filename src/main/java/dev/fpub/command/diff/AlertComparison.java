package dev.fpub.command.diff;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Log;
import dev.fpub.command.check.ProjectTests;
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
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;

/** Runs the events of the folder's tests on two versions of some rules. It informs, so whatever stops it is only a notice. */
record AlertComparison(Path directory, Log log) {

    /** {@code plugin} gives the fields of the plugin that the rules are for. */
    List<AlertChange> between(
            String name, RulesFiles before, RulesFiles after, Base base, Supplier<List<PluginOffer>> plugin) {
        try {
            ProjectFile.Checking settings = ProjectFile.in(directory).checking();
            TestFiles files = ProjectTests.ifAny(directory, settings);
            if (files.tests().isEmpty() && files.problems().isEmpty()) {
                return List.of();
            }
            files.problems().stream()
                    .filter(any -> !settings.tests().isEmpty())
                    .findFirst()
                    .ifPresent(problem -> {
                        throw Failure.of(problem);
                    });
            Environment environment = new Environment(
                    base, plugin.get().stream().map(PluginOffer::withoutVersion).toList(), Map.of(), List.of());
            Function<RulesFiles, LoadedRulesfile> load = rules -> Optional.of(LoadedRulesfile.of(
                            name,
                            LoadResult.of(rules, environment),
                            FalcoChoice.NONE,
                            settings.validation().matchesAll()))
                    .filter(loaded -> !loaded.evaluators().isEmpty())
                    .orElseThrow(() -> Failure.refused("one side has errors", "Run `fpub check`."));
            return AlertChange.between(files.tests(), load.apply(before), load.apply(after));
        } catch (Failure failure) {
            failure.throwIfUnavailable();
            log.notice("the alerts of the tests' events were not compared: " + failure.getMessage());
            return List.of();
        }
    }
}
