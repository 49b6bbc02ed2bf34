package dev.fpub.publishing.deployment;

import dev.fpub.base.files.RealPath;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Finding;
import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.FindingPolicy;
import dev.fpub.base.problem.Location;
import dev.fpub.base.problem.Log;
import dev.fpub.lang.falco.FalcoChoice;
import dev.fpub.lang.rules.RulesFiles;
import dev.fpub.lang.testing.LoadedRulesfile;
import dev.fpub.publishing.artifact.ArtifactType;
import dev.fpub.publishing.project.Component;
import dev.fpub.publishing.project.DeploymentSettings;
import dev.fpub.publishing.project.Project;
import dev.fpub.publishing.remote.BaseReader;
import java.util.List;
import java.util.Optional;

/**
 * The rules that {@code test} and {@code eval} work on: a project's, or those that {@code --rules} names.
 *
 * @param given the names of those, which start at the project's folder
 */
public record RulesChoice(ProjectDeployments rules, List<String> only, List<String> given, Log log) {

    public Project project() {
        return rules.project();
    }

    public RulesChoice narrowedTo(List<String> names) {
        return new RulesChoice(rules, names, given, log);
    }

    /** Each of the project's rulesfiles on its own. Throws if one does not load. */
    public List<LoadedRulesfile> each() {
        return given.isEmpty()
                ? components().stream().map(rules::evaluable).map(this::loading).toList()
                : List.of(together());
    }

    /** All of them as one Falco would load them. */
    public LoadedRulesfile together() {
        if (given.isEmpty()) {
            return loading(rules.together(components()));
        }
        if (!only.isEmpty()) {
            throw Failure.usage(
                    "--only chooses among the project's rules, and --rules names others", "Keep one of them.");
        }
        return alone(String.join(", ", given), List.of());
    }

    /** The same for a run of plugins. The project's plugins are used with other rules too, and there need be no rules yet. */
    public LoadedRulesfile withPlugins() {
        Project opened = project();
        if (given.isEmpty() && !opened.rulesfiles().isEmpty()) {
            return together();
        }
        List<OwnPlugin> own =
                rules.deployments().namesPlugin() && !opened.file().specs().containsKey(ArtifactType.PLUGIN)
                        ? List.of()
                        : opened.select(only, ArtifactType.PLUGIN).stream()
                                .filter(Component::isBuilt)
                                .map(plugin -> ProjectDeployments.own(plugin, Optional.empty()))
                                .toList();
        if (given.isEmpty()) {
            log.notice("there are no rules here, so nothing can fire; name some with --rules");
        }
        return alone(given.isEmpty() ? "no rules" : String.join(", ", given), own);
    }

    private LoadedRulesfile alone(String name, List<OwnPlugin> plugins) {
        BaseReader reader = rules.deployments().bases();
        RulesFiles files = RulesFiles.of(given.stream()
                .flatMap(each ->
                        reader
                                .read(
                                        each,
                                        BaseReader.NamedBy.FLAG,
                                        reader.locator().firstHost(given))
                                .files()
                                .stream())
                .toList());
        DeploymentSettings ofProject = project().file().checking().deployment();
        DeploymentReader.Origin origin = new DeploymentReader.Origin(
                new DeploymentSettings(
                        FalcoChoice.NONE,
                        Optional.empty(),
                        plugins.isEmpty() ? List.of() : ofProject.pluginFiles(),
                        ofProject.matchesAll()),
                plugins,
                List.of(),
                "");
        Location location = files.files().stream()
                .findFirst()
                .map(file -> Location.of(file.yaml().name()))
                .orElse(Location.NOWHERE);
        return loading(rules.deployments().load(name, files, location, origin).evaluable());
    }

    private List<Component> components() {
        Project opened = project();
        List<Component> rulesfiles = opened.select(only, ArtifactType.RULESFILE);
        if (rulesfiles.isEmpty()) {
            throw Failure.usage(
                    only.isEmpty()
                            ? "there are no rules in " + RealPath.of(opened.root())
                                    + ": no YAML files in rules/, and no rulesfile in fpub.yaml"
                            : "--only names no rulesfile",
                    "Run this in the project's folder, or name the rules with --rules FILE.");
        }
        return rulesfiles;
    }

    private LoadedRulesfile loading(LoadedRulesfile rulesfile) {
        List<Finding> findings = rulesfile.load().verdict().findings();
        FindingPolicy.DEFAULT.enforce(rulesfile.load().verdict().obstacles(), log);
        if (rulesfile.evaluators().isEmpty()) {
            throw Failure.refused(
                    rulesfile.name() + ": " + rulesfile.load().verdict().sentence(), "Run `fpub check` to see why.");
        }
        findings.stream()
                .filter(finding -> finding.id() == FindingId.FALCO_UNCHECKED)
                .findFirst()
                .ifPresent(unknown -> log.notice(unknown.message() + ", so they are evaluated as Falco "
                        + rulesfile.newest().release() + " does"));
        return rulesfile;
    }
}
