package dev.fpub.command.diff;

import dev.fpub.base.problem.Failure;
import dev.fpub.lang.diff.Bump;
import dev.fpub.lang.diff.Change;
import dev.fpub.lang.diff.RulesDiff;
import dev.fpub.lang.loader.Base;
import dev.fpub.lang.loader.Deployment;
import dev.fpub.lang.loader.LoadedRules;
import dev.fpub.lang.loader.Plugins;
import dev.fpub.lang.rules.RulesFiles;
import dev.fpub.lang.testing.TestChanges;
import dev.fpub.publishing.deployment.DeploymentReader;
import dev.fpub.publishing.deployment.ProjectDeployments;
import dev.fpub.publishing.plugin.PluginInfo;
import dev.fpub.publishing.project.Component;
import dev.fpub.publishing.project.DeploymentSettings;
import dev.fpub.publishing.project.Destinations;
import dev.fpub.registry.oci.Platform;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Grades the changes between two sides. */
record SideComparison(DeploymentReader deployments, Supplier<Destinations> destinations) {
    /** The graded changes. For rules also the alerts that come and go in the tests, and the new side loaded on its base. */
    record Result(List<Change> changes, TestChanges tests, Optional<LoadedRules> loaded) {
        /** The change is added only if it raises the step, since it explains no more than that. */
        Result raisedBy(Function<LoadedRules, Optional<Change>> check) {
            return loaded.filter(any -> Bump.of(changes) != Bump.MAJOR)
                    .flatMap(check)
                    .filter(change -> change.bump().compareTo(Bump.of(changes)) > 0)
                    .map(change -> new Result(
                            Stream.concat(Stream.of(change), changes.stream()).toList(), tests, loaded))
                    .orElse(this);
        }
    }

    /** {@code rules} is the project's artifact that is compared, if it is one. */
    Result compare(Side before, Side after, Optional<Component> rules, String loginHost) {
        List<Change> relations = RelationChanges.between(
                before, after, rules.map(Component::siblings).orElse(Set.of()));

        if (before.type() != after.type()) {
            throw Failure.usage(
                    "a " + before.type() + " cannot be compared with a " + after.type(), "Give two of one kind.");
        }
        if (before.rules().isPresent() && after.rules().isPresent()) {
            return ofRules(
                    before.rules().get(),
                    after.rules().get(),
                    rules,
                    relations,
                    loginHost,
                    new AlertComparison(
                            deployments.bases().directory(),
                            before.commit(),
                            after.commit(),
                            before.version()
                                    .filter(any ->
                                            rules.isPresent() && before.commit().isEmpty())));
        }
        return new Result(
                new RulesDiff(PluginChanges.between(answers(before), answers(after)))
                        .with(relations)
                        .changes(),
                TestChanges.NONE,
                Optional.empty());
    }

    private Result ofRules(
            RulesFiles before,
            RulesFiles after,
            Optional<Component> component,
            List<Change> relations,
            String loginHost,
            AlertComparison tests) {
        Base base = deployments.readBase(
                component.map(Component::deployment).orElse(DeploymentSettings.NONE),
                deployments.namesBase() ? List.of() : after.files(),
                loginHost);
        Deployment current = Deployment.of(after).after(base);
        // Only the tests' events need the fields of plugins, and a job that only compares may not have built those.
        Function<DeploymentSettings, Plugins> plugins = ofFolder -> component
                .map(rules -> new ProjectDeployments(destinations.get(), deployments).plugins(rules))
                .orElseGet(() -> deployments.plugins(ofFolder));
        LoadedRules loaded = current.load();
        return new Result(
                RulesDiff.between(current.holding(before).load(), loaded)
                        .with(relations)
                        .changes(),
                tests.between(component.map(Component::name).orElse(""), before, current, plugins),
                Optional.of(loaded));
    }

    private static PluginInfo answers(Side side) {
        return side.plugin()
                .orElseThrow(
                        () -> Failure.refused(
                                (side.label().isEmpty() ? "the plugin" : side.label())
                                        + " must be loaded to tell its fields, and was not",
                                "Give a build for " + Platform.host()
                                        + ", without --no-load; `fpub check` says why one does not load. To compare the rules alone, name them with --only."));
    }
}
