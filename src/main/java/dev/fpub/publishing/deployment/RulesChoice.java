package dev.fpub.publishing.deployment;

import static java.util.Objects.requireNonNull;

import dev.fpub.base.files.RealPath;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Finding;
import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.FindingPolicy;
import dev.fpub.base.problem.Location;
import dev.fpub.base.problem.Log;
import dev.fpub.base.problem.Words;
import dev.fpub.lang.falco.FalcoChoice;
import dev.fpub.lang.rules.EditedFile;
import dev.fpub.lang.rules.RulesFiles;
import dev.fpub.lang.source.RulesFile;
import dev.fpub.lang.testing.LoadedRulesfile;
import dev.fpub.publishing.artifact.ArtifactType;
import dev.fpub.publishing.project.Component;
import dev.fpub.publishing.project.DeploymentSettings;
import dev.fpub.publishing.project.DeploymentSpec;
import dev.fpub.publishing.project.Project;
import dev.fpub.publishing.remote.BaseReader;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The rules that {@code test} and {@code eval} work on: a project's, those that {@code --rules} names, or a deployment's.
 *
 * @param given the names of those, which start at the project's folder
 */
public record RulesChoice(ProjectDeployments rules, List<String> only, List<String> given, Setups setups, Log log) {

    public Project project() {
        return rules.project();
    }

    public RulesChoice narrowedTo(List<String> names) {
        return new RulesChoice(rules, names, given, setups, log);
    }

    /** The same as if a file had been edited. */
    public RulesChoice after(EditedFile edit) {
        DeploymentReader edited = rules.deployments().after(edit);
        return new RulesChoice(
                new ProjectDeployments(rules.destinations(), edited),
                only,
                given,
                new Setups(edited, setups.flags()),
                log);
    }

    /** All of the project's rules and deployments, whatever the flags pick or name. */
    public RulesChoice ofWholeProject() {
        return new RulesChoice(rules, List.of(), List.of(), setups.with(Setups.Flags.NONE, setups.tree()), log);
    }

    /** Whether flags name other rules than the project's. */
    public boolean isGiven() {
        return !given.isEmpty() || !setups.flags().values().isEmpty();
    }

    public NamedDeployments named() {
        return new NamedDeployments(setups, rules.destinations());
    }

    /** Whether the project's deployments take the place of its rules: a flag picks some, or it has no rules. */
    public boolean isOfDeployments() {
        return !isGiven()
                && (!setups.flags().names().isEmpty()
                        || (project().rulesfiles().isEmpty()
                                && !project().deployments().isEmpty()));
    }

    /** Each of the project's rulesfiles on its own. Throws if one does not load. */
    public List<LoadedRulesfile> each() {
        return !isGiven() && !isOfDeployments()
                ? components().stream().map(rules::evaluable).map(this::loading).toList()
                : List.of(together());
    }

    /** All of them as one Falco would load them. */
    public LoadedRulesfile together() {
        if (isOfDeployments()) {
            if (named().chosen().size() > 1) {
                throw Failure.usage(
                        "this command takes one deployment",
                        "Pick one of " + Words.list(named().chosen(), DeploymentSpec::name)
                                + " with --deployment NAME.");
            }
            return loading(named().withWorkTree().get(0).rules().evaluable());
        }
        if (!isGiven()) {
            if (!setups.flags().equals(Setups.Flags.NONE)) {
                throw Failure.usage(
                        "--chart and --root are for a deployment, and none is given",
                        "Add --values FILE or --deployment NAME.");
            }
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
        if (isOfDeployments() || (!isGiven() && !opened.rulesfiles().isEmpty())) {
            return together();
        }
        List<OwnPlugin> own =
                rules.deployments().namesPlugin() && !opened.file().specs().containsKey(ArtifactType.PLUGIN)
                        ? List.of()
                        : opened.select(only, ArtifactType.PLUGIN).stream()
                                .filter(Component::isBuilt)
                                .map(plugin -> ProjectDeployments.own(plugin, Optional.empty()))
                                .toList();
        if (!isGiven()) {
            log.notice("there are no rules here, so nothing can fire; name some with --rules");
        }
        return alone(given.isEmpty() ? "no rules" : String.join(", ", given), own);
    }

    private LoadedRulesfile alone(String name, List<OwnPlugin> plugins) {
        rules.deployments().preparePlugins();
        BaseReader reader = rules.deployments().bases();
        Map<String, List<RulesFile>> local = new LinkedHashMap<>();
        given.forEach(each -> local.put(each, reader.locator().local(each)));
        Optional<Setups.Started> deployment = setups.one(
                local.values().stream()
                        .flatMap(List::stream)
                        .map(setups.tree()::source)
                        .toList(),
                read(given.stream()
                        .filter(each -> requireNonNull(local.get(each)).isEmpty())
                        .toList()),
                plugins);
        if (deployment.isPresent()) {
            return loading(deployment.get().rules().evaluable());
        }
        RulesFiles files = RulesFiles.of(read(given));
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

    private List<RulesFile> read(List<String> names) {
        BaseReader reader = rules.deployments().bases();
        return names.stream()
                .flatMap(each ->
                        reader
                                .read(
                                        each,
                                        BaseReader.NamedBy.FLAG,
                                        reader.locator().firstHost(given))
                                .files()
                                .stream())
                .toList();
    }

    public List<Component> components() {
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
        findings.stream()
                .filter(finding -> finding.id() == FindingId.DEPLOYMENT_UNCHECKED)
                .forEach(log::finding);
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
