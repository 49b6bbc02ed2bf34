package dev.fpub.publishing.deployment;

import dev.fpub.base.problem.Words;
import dev.fpub.base.version.Dependency;
import dev.fpub.base.version.Version;
import dev.fpub.lang.loader.Plugins;
import dev.fpub.lang.rules.RulesFiles;
import dev.fpub.lang.testing.LoadedRulesfile;
import dev.fpub.publishing.artifact.ArtifactType;
import dev.fpub.publishing.contents.Contents;
import dev.fpub.publishing.host.HostedPlugin;
import dev.fpub.publishing.project.Component;
import dev.fpub.publishing.project.DeploymentSettings;
import dev.fpub.publishing.project.Destinations;
import dev.fpub.publishing.project.Project;
import dev.fpub.registry.oci.Repository;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** Loads a project's rulesfiles, each with its settings and its plugin. */
public record ProjectDeployments(Destinations destinations, DeploymentReader deployments) {

    Project project() {
        return destinations.project();
    }

    /** {@code versions} gives the version that a plugin is released with, if that is known. */
    public DeployedRules load(Component rules, Function<Component, Optional<Version>> versions) {
        Contents contents = rules.contents();
        return deployments.load(
                rules.name(), contents.rules().orElseThrow(), contents.location(), origin(rules, versions));
    }

    /** The version of a plugin is for a release to check, so here any will do. */
    public LoadedRulesfile evaluable(Component rules) {
        return load(rules, plugin -> Optional.empty()).evaluable();
    }

    /** The rules' own plugin, if it is built, and those of {@code plugin-files}. */
    public Plugins plugins(Component rules) {
        return deployments.plugins(origin(rules, plugin -> Optional.empty()));
    }

    /** The plugins that come with some rules: their own, and those of {@code plugin-files}. */
    public List<HostedPlugin> atHand(List<Component> rulesfiles) {
        Map<String, HostedPlugin> byName = new LinkedHashMap<>();
        rulesfiles.forEach(rules -> deployments
                .atHand(origin(rules, plugin -> Optional.empty()))
                .forEach(plugin -> byName.putIfAbsent(plugin.name(), plugin)));
        return List.copyOf(byName.values());
    }

    /** Several rulesfiles as one Falco would load them: every base, and then each in the project's order. */
    public LoadedRulesfile together(List<Component> rulesfiles) {
        if (rulesfiles.size() == 1) {
            return evaluable(rulesfiles.get(0));
        }
        List<DeploymentReader.Origin> each = rulesfiles.stream()
                .map(rules -> origin(rules, plugin -> Optional.empty()))
                .toList();
        List<List<String>> bases = each.stream()
                .flatMap(origin -> origin.settings().base().stream())
                .toList();
        DeploymentSettings merged = each.stream()
                .map(DeploymentReader.Origin::settings)
                .reduce(DeploymentSettings.NONE, DeploymentSettings::or);
        DeploymentSettings settings = new DeploymentSettings(
                merged.falco(),
                Optional.of(bases.stream().flatMap(List::stream).distinct().toList())
                        .filter(all -> !all.isEmpty() || bases.size() == each.size()),
                merged.pluginFiles(),
                merged.matchesAll());
        RulesFiles files = RulesFiles.of(rulesfiles.stream()
                .flatMap(rules -> rules.contents().rules().orElseThrow().files().stream())
                .toList());
        DeploymentReader.Origin origin = new DeploymentReader.Origin(
                settings,
                each.stream().flatMap(one -> one.plugins().stream()).distinct().toList(),
                each.stream().flatMap(one -> one.dependencies().stream()).toList(),
                each.get(0).loginHost());
        return deployments
                .load(
                        Words.list(rulesfiles, Component::likelyName),
                        files,
                        rulesfiles.get(0).contents().location(),
                        origin)
                .evaluable();
    }

    static OwnPlugin own(Component plugin, Optional<Version> version) {
        return new OwnPlugin(
                Optional.of(plugin.likelyName()),
                version,
                Optional.of(plugin).filter(Component::isBuilt).map(Component::contents),
                plugin.spec().setup());
    }

    private DeploymentReader.Origin origin(Component rules, Function<Component, Optional<Version>> versions) {
        List<OwnPlugin> plugins = project().pluginOf(rules).stream()
                .map(plugin -> own(plugin, versions.apply(plugin)))
                .toList();
        return new DeploymentReader.Origin(
                rules.deployment(),
                plugins,
                rules.spec().relations().needs().dependencies().stream()
                        .filter(this::mayBePlugin)
                        .toList(),
                destinations.find(rules).map(Repository::host).orElse(""));
    }

    /** Only a plugin adds fields, so a dependency that is known to be rules or an asset excuses no unknown one. */
    private boolean mayBePlugin(Dependency dependency) {
        return project()
                .typeOf(dependency.name())
                .map(type -> type == ArtifactType.PLUGIN)
                .orElse(true);
    }
}
