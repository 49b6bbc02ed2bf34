package dev.fpub.command.check;

import dev.fpub.base.version.Dependency;
import dev.fpub.base.version.Version;
import dev.fpub.lang.rules.RulesFiles;
import dev.fpub.lang.testing.LoadedRulesfile;
import dev.fpub.publishing.artifact.ArtifactType;
import dev.fpub.publishing.check.RulesCheck;
import dev.fpub.publishing.contents.Contents;
import dev.fpub.publishing.project.Component;
import dev.fpub.publishing.project.Destinations;
import dev.fpub.publishing.project.Project;
import dev.fpub.publishing.project.ValidationSettings;
import dev.fpub.registry.oci.Repository;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** Loads a project's rulesfiles, each with its settings and its plugin. */
public record ProjectRules(Destinations destinations, Validation validation) {

    Project project() {
        return destinations.project();
    }

    /** {@code versions} gives the version that a plugin is released with, if that is known. */
    RulesCheck load(Component rules, Function<Component, Optional<Version>> versions) {
        Contents contents = rules.contents();
        return validation.rules(
                rules.name(), contents.rules().orElseThrow(), contents.location(), setting(rules, versions));
    }

    /** The version of a plugin is for a release to check, so here any will do. */
    public LoadedRulesfile evaluable(Component rules) {
        return evaluable(rules, load(rules, plugin -> Optional.empty()));
    }

    LoadedRulesfile evaluable(Component rules, RulesCheck loaded) {
        return validation.evaluable(loaded, setting(rules, plugin -> Optional.empty()));
    }

    /** Several rulesfiles as one Falco would load them: every base, and then each in the project's order. */
    public LoadedRulesfile together(List<Component> rulesfiles) {
        if (rulesfiles.size() == 1) {
            return evaluable(rulesfiles.get(0));
        }
        List<Validation.Setting> each = rulesfiles.stream()
                .map(rules -> setting(rules, plugin -> Optional.empty()))
                .toList();
        List<List<String>> bases = each.stream()
                .flatMap(setting -> setting.settings().base().stream())
                .toList();
        ValidationSettings merged =
                each.stream().map(Validation.Setting::settings).reduce(ValidationSettings.NONE, ValidationSettings::or);
        ValidationSettings settings = new ValidationSettings(
                merged.falco(),
                Optional.of(bases.stream().flatMap(List::stream).distinct().toList())
                        .filter(all -> !all.isEmpty() || bases.size() == each.size()),
                merged.pluginFiles(),
                merged.matchesAll());
        RulesFiles files = RulesFiles.of(rulesfiles.stream()
                .flatMap(rules -> rules.contents().rules().orElseThrow().files().stream())
                .toList());
        Validation.Setting setting = new Validation.Setting(
                settings,
                each.stream().flatMap(one -> one.plugins().stream()).distinct().toList(),
                each.stream().flatMap(one -> one.dependencies().stream()).toList(),
                each.get(0).loginHost());
        return validation.evaluable(
                validation.rules(
                        ProjectSelection.title(rulesfiles),
                        files,
                        rulesfiles.get(0).contents().location(),
                        setting),
                setting);
    }

    static OwnPlugin own(Component plugin, Optional<Version> version) {
        return new OwnPlugin(
                Optional.of(plugin.likelyName()),
                version,
                Optional.of(plugin).filter(Component::isBuilt).map(Component::contents),
                plugin.spec().setup());
    }

    private Validation.Setting setting(Component rules, Function<Component, Optional<Version>> versions) {
        List<OwnPlugin> plugins = project().pluginOf(rules).stream()
                .map(plugin -> own(plugin, versions.apply(plugin)))
                .toList();
        return new Validation.Setting(
                rules.validation(),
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
