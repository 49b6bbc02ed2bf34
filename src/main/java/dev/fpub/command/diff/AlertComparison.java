package dev.fpub.command.diff;

import dev.fpub.base.files.PackedFile;
import dev.fpub.base.files.RealPath;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.version.Version;
import dev.fpub.lang.loader.Deployment;
import dev.fpub.lang.loader.LoadedRules;
import dev.fpub.lang.loader.Plugins;
import dev.fpub.lang.rules.FalcoConfig;
import dev.fpub.lang.rules.RulesFiles;
import dev.fpub.lang.testing.LoadedRulesfile;
import dev.fpub.lang.testing.RuleTest;
import dev.fpub.lang.testing.TestChanges;
import dev.fpub.lang.testing.TestFile;
import dev.fpub.lang.testing.TestFiles;
import dev.fpub.publishing.git.Revision;
import dev.fpub.publishing.project.DeploymentSettings;
import dev.fpub.publishing.project.ProjectFile;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;

/**
 * Runs the events of the folder's tests on two versions of some rules.
 *
 * @param was the commit whose tests go with the old rules, if those are of one
 * @param is the commit of the new rules. With none, their tests are the work tree's
 * @param untagged the old rules' version, if they are the project's release and git has no tag for it
 */
record AlertComparison(Path directory, Optional<Revision> was, Optional<Revision> is, Optional<Version> untagged) {

    /** {@code plugins} gives the plugins that the rules are loaded with, for the settings of the folder's fpub.yaml. */
    TestChanges between(
            String name, RulesFiles before, Deployment after, Function<DeploymentSettings, Plugins> plugins) {
        return onTests(test -> test.deployments().isEmpty(), () -> {
            DeploymentSettings settings = ProjectFile.in(directory).checking().deployment();
            Deployment tested = after.with(plugins.apply(settings).withoutVersions())
                    .with(FalcoConfig.matching(settings.matchesAll()));
            return List.of(load("old", name, tested.holding(before).load()), load("new", name, tested.load()));
        });
    }

    /** {@code name} is the deployment's in fpub.yaml, or empty text. */
    TestChanges between(String name, LoadedRules before, LoadedRules after) {
        return onTests(
                test -> name.isEmpty()
                        || test.deployments().isEmpty()
                        || test.deployments().contains(name),
                () -> List.of(load("old", "", before), load("new", "", after)));
    }

    private TestChanges onTests(Predicate<RuleTest> wanted, Supplier<List<LoadedRulesfile>> sides) {
        try {
            List<RuleTest> current = sound(
                    is.map(this::at)
                            .orElseGet(
                                    () -> ProjectFile.in(directory).checking().tests(directory)),
                    wanted);
            List<RuleTest> old = was.map(commit -> sound(at(commit), wanted)).orElse(List.of());
            List<LoadedRulesfile> loaded = current.isEmpty() && old.isEmpty() ? List.of() : sides.get();
            return (loaded.isEmpty()
                            ? TestChanges.NONE
                            : TestChanges.between(old, current, loaded.get(0), loaded.get(1)))
                    .lacking(untagged.map(version -> "git has no tag for " + version
                            + " here, so the tests of that release were not run; fetch the tags, or name a commit"));
        } catch (Failure failure) {
            failure.throwIfUnavailable();
            return TestChanges.failed(failure);
        }
    }

    /** By the commit's own fpub.yaml. */
    private TestFiles at(Revision commit) {
        Path root = RealPath.of(directory);
        Optional<List<String>> named = commit.file(root.resolve(ProjectFile.NAME))
                .flatMap(file -> ProjectFile.parse(file.origin(), file.content().readDocument())
                        .checking()
                        .testPaths());
        List<Path> paths = named.orElse(List.of(TestFiles.USUAL_FOLDER)).stream()
                .map(path -> root.resolve(path).normalize())
                .toList();
        Map<Path, PackedFile> files = commit.files(
                file -> paths.stream().anyMatch(path -> path.equals(file) || TestFiles.isYamlBelow(path, file)));
        files.values().removeIf(file -> named.isEmpty() && !TestFile.isOne(file));
        return TestFiles.parse(files, commit::file);
    }

    private static List<RuleTest> sound(TestFiles files, Predicate<RuleTest> wanted) {
        files.problems().stream().findFirst().ifPresent(problem -> {
            throw Failure.of(problem);
        });
        return files.only(wanted).tests();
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
