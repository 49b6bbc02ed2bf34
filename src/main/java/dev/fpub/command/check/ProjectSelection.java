package dev.fpub.command.check;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.Words;
import dev.fpub.base.tasks.Task;
import dev.fpub.base.version.Need;
import dev.fpub.lang.testing.LoadedRulesfile;
import dev.fpub.lang.testing.TestFiles;
import dev.fpub.publishing.artifact.ArtifactType;
import dev.fpub.publishing.check.CatalogueCheck;
import dev.fpub.publishing.check.PackingCheck;
import dev.fpub.publishing.check.PluginClaims;
import dev.fpub.publishing.check.ReleaseCheck;
import dev.fpub.publishing.check.Subject;
import dev.fpub.publishing.deployment.DeployedRules;
import dev.fpub.publishing.deployment.DeploymentReader;
import dev.fpub.publishing.deployment.ProjectDeployments;
import dev.fpub.publishing.deployment.ProjectTests;
import dev.fpub.publishing.project.Build;
import dev.fpub.publishing.project.Component;
import dev.fpub.publishing.project.Destinations;
import dev.fpub.publishing.project.IdleSettings;
import dev.fpub.publishing.project.NeedsResolver;
import dev.fpub.publishing.project.Partners;
import dev.fpub.publishing.project.Project;
import dev.fpub.publishing.project.PublishedVersions;
import dev.fpub.publishing.project.VersionFinder;
import dev.fpub.publishing.project.VersionRequest;
import dev.fpub.registry.oci.Repository;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The artifacts of a project that a command is about, and how flags change them.
 *
 * @param only the names given with {@code --only}; none means all
 * @param requires the requirements given with {@code --requires}
 */
public record ProjectSelection(
        Destinations destinations,
        List<String> only,
        VersionRequest version,
        List<Need> requires,
        DeploymentReader deployments) {
    public Project project() {
        return destinations.project();
    }

    /**
     * For {@code fpub check}: every selected artifact, whether or not it has a version, and not git's state.
     *
     * @param named the artifacts that a user has named. Of several plugins, only those must be built
     */
    public Inspection inspect(List<String> named) {
        try {
            VersionFinder finder = new VersionFinder(project(), version);
            List<Component> unbuilt = project().select(only).stream()
                    .filter(component -> component.type() == ArtifactType.PLUGIN
                            && project().plugins().size() > 1
                            && !component.isBuilt()
                            && !named.contains(component.likelyName()))
                    .toList();
            List<Component> selected = project().select(only).stream()
                    .filter(component -> !unbuilt.contains(component))
                    .toList();
            List<Subject> notBuilt = unbuilt.stream().map(this::notBuilt).toList();
            if (selected.isEmpty()) {
                throw Failure.usage(
                        "none of the plugins " + title(unbuilt) + " is built, so there is nothing to check",
                        "Build one first; `fpub list` says how.");
            }
            selected.forEach(Component::prepare);
            Partners partners = new Partners(
                    project(),
                    finder.settle(
                            unbuilt.isEmpty()
                                    ? only
                                    : selected.stream()
                                            .map(Component::likelyName)
                                            .toList()),
                    PublishedVersions.UNKNOWN,
                    /* replacesPublished= */ false);
            return inspect(selected, new NeedsResolver(partners, requires), /* writesIndex= */ true)
                    .with(Stream.concat(rulesLeftOut(selected), notBuilt.stream())
                            .toList());
        } catch (Failure failure) {
            return Inspection.of("the project", List.of(Subject.found(failure.findingOrThrow())), List.of());
        }
    }

    private Subject notBuilt(Component plugin) {
        Build build = Build.of(plugin, project());
        return Subject.found(FindingId.PLUGIN_NOT_BUILT.at(
                plugin.spec().location(),
                "the plugin " + plugin.likelyName() + " is not built, so it was not checked",
                "Build it in " + build.folder() + ", or choose the others with --only."));
    }

    /** A plugin's name is often taken to stand for its rules too. */
    private Stream<Subject> rulesLeftOut(List<Component> selected) {
        return selected.stream()
                .flatMap(component -> project().rulesOf(component).stream())
                .filter(rules -> !selected.contains(rules))
                .map(rules -> Subject.found(FindingId.RULES_UNCHECKED.at(
                        rules.spec().location(),
                        "the plugin's rules were not checked, since --only does not name " + rules.likelyName(),
                        "Add --only " + rules.likelyName() + ".")));
    }

    public static String title(List<Component> components) {
        return Words.list(components, Component::likelyName);
    }

    public Inspection inspect(List<Component> components, NeedsResolver needs, boolean writesIndex) {
        boolean hasRules = components.stream()
                .anyMatch(component -> component.type() == ArtifactType.RULESFILE
                        || !project().rulesOf(component).isEmpty());
        // The tests are read on another core while the rules load.
        Task<TestFiles> tests = Task.start(() -> hasRules ? project().tests() : TestFiles.read(List.of()));
        List<Subject> subjects = new ArrayList<>();
        List<DeployedRules> rulesfiles = new ArrayList<>();
        ProjectDeployments loader = new ProjectDeployments(destinations, deployments);
        for (Component component : components) {
            try {
                if (component.contents().rules().isPresent()) {
                    DeployedRules rules = loader.load(component, needs.versions()::tagged);
                    rulesfiles.add(rules);
                    subjects.add(rules.check());
                }
                subjects.addAll(
                        component.type() == ArtifactType.PLUGIN
                                ? ofPlugin(component, needs)
                                : PackingCheck.of(component.name(), component.contents()));
                IdleSettings.of(component, project()).forEach(deployments.log()::notice);
                subjects.add(ReleaseCheck.dependencies(
                        component.likelyName(),
                        component.statedDependencies(),
                        component.contents().needs().dependencies(),
                        component.contents().location()));
            } catch (Failure failure) {
                subjects.add(Subject.found(failure.findingOrThrow()));
            }
        }
        if (!tests.join().isEmpty()) {
            subjects.addAll(tested(tests.join(), components, rulesfiles, new ProjectTests(loader)));
        }
        subjects.add(project().index()::findings);
        project().catalogue().ifPresent(catalogue -> subjects.add(CatalogueCheck.of(catalogue, Set.of())));
        for (Component component : components) {
            Optional<Repository> repository = destinations.find(component);
            subjects.add(PackingCheck.ofName(
                    component.name(), repository, component.spec().location()));
            // Another registry with the index left alone is a staging push, which the entry has nothing to say to.
            repository
                    .filter(any -> writesIndex || destinations.explicit().isEmpty())
                    .ifPresent(known -> subjects.add(destinations.listing(component.name(), component.type(), known)));
        }
        return Inspection.of(title(components), subjects, rulesfiles);
    }

    private List<Subject> tested(
            TestFiles files, List<Component> components, List<DeployedRules> rulesfiles, ProjectTests tests) {
        List<LoadedRulesfile> loaded =
                rulesfiles.stream().map(DeployedRules::evaluable).toList();
        List<Component> leftOut = components.stream()
                .flatMap(component -> project().rulesOf(component).stream())
                .filter(own -> !components.contains(own))
                .toList();
        return Stream.concat(
                        loaded.isEmpty() ? Stream.empty() : tests.findings(files, loaded).stream(),
                        tests.findingsOfPlugins(files, leftOut).stream())
                .distinct()
                .map(Subject::found)
                .toList();
    }

    private List<Subject> ofPlugin(Component plugin, NeedsResolver needs) {
        return PluginInspection.of(
                plugin.contents(),
                new PluginClaims(
                        Optional.of(plugin.name()),
                        needs.versions().of(plugin),
                        needs.requirements(plugin),
                        plugin.spec().maxGlibc(),
                        /* requiresApiVersion= */ true,
                        deployments.falco(plugin.deployment())),
                plugin.spec().setup(),
                deployments);
    }
}
