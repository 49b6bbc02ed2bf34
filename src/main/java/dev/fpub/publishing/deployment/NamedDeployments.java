package dev.fpub.publishing.deployment;

import static java.util.stream.Collectors.toSet;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Finding;
import dev.fpub.base.problem.Spelling;
import dev.fpub.base.problem.Words;
import dev.fpub.base.tasks.Parallel;
import dev.fpub.lang.rules.RulesFiles;
import dev.fpub.lang.source.RulesFile;
import dev.fpub.publishing.artifact.ArtifactType;
import dev.fpub.publishing.artifact.RulesName;
import dev.fpub.publishing.host.HostedPlugin;
import dev.fpub.publishing.index.OfficialArtifact;
import dev.fpub.publishing.project.Component;
import dev.fpub.publishing.project.DeploymentSettings;
import dev.fpub.publishing.project.DeploymentSpec;
import dev.fpub.publishing.project.Destinations;
import dev.fpub.publishing.project.Project;
import dev.fpub.publishing.setup.Setup;
import dev.fpub.publishing.setup.SetupReader;
import dev.fpub.publishing.setup.SourceTree;
import dev.fpub.publishing.startup.Delivered;
import dev.fpub.publishing.startup.References;
import dev.fpub.publishing.startup.StandIns;
import dev.fpub.publishing.startup.Supply;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/** The deployments that a project's fpub.yaml names. */
public record NamedDeployments(Setups setups, Destinations destinations) {
    /** What a deployment's files say, and the rules files among them that load after all its own. */
    record Described(DeploymentSpec spec, Setup setup, List<RulesFile> after) {}

    public Project project() {
        return destinations.project();
    }

    /** Those that {@code --deployment} names, or else all. */
    public List<DeploymentSpec> chosen() {
        List<DeploymentSpec> all = project().deployments();
        List<String> names = setups.flags().names();
        for (String name : names) {
            if (all.stream().noneMatch(spec -> spec.name().equals(name))) {
                throw Failure.usage(
                        "fpub.yaml has no deployment named '" + name + "'",
                        all.isEmpty()
                                ? "Name one there, as in `deployments: [{name: " + name + ", values: [values.yaml]}]`."
                                : Spelling.hintOrList(
                                        name,
                                        all.stream().map(DeploymentSpec::name).toList()));
            }
        }
        if (setups.flags().root().isPresent()
                || (all.isEmpty() && !setups.flags().charts().isEmpty())) {
            throw Failure.usage(
                    "--chart and --root are for a deployment's files, and none are given",
                    "Give them with --values, or leave the flag out.");
        }
        return all.stream()
                .filter(spec -> names.isEmpty() || names.contains(spec.name()))
                .toList();
    }

    /** Each with the work tree's artifacts in place of the published ones, and with the lock's pins. */
    public List<Setups.Started> withWorkTree() {
        return Parallel.map(
                chosen(),
                spec -> with(
                        spec,
                        rules -> setups.deployments()
                                .edited(rules.contents().rules().orElseThrow())));
    }

    /** The same with other rules, such as a commit's. */
    public Setups.Started with(DeploymentSpec spec, Function<Component, RulesFiles> rules) {
        return start(
                describe(spec),
                setups.supply(
                        new WorkTree(destinations, rules),
                        setups.deployments().bases().lock().get(),
                        loginHost()));
    }

    /** Each as a new pod would start now, and again if its sidecar would then bring other rules. */
    public List<Setups.Started> asPublished() {
        return Parallel.flatMap(chosen(), spec -> {
            Described described = describe(spec);
            Supply supply = published(StandIns.NONE);
            Setups.Started first = start(described, supply);
            Setups.Started later = setups.start(
                    spec.name() + ", once it has followed",
                    described.setup,
                    supply.afterFollowing(),
                    atHand(),
                    described.after);
            return versions(first).equals(versions(later)) ? List.of(first) : List.of(first, later);
        });
    }

    private static Set<String> versions(Setups.Started started) {
        return started.startup().installed().stream().map(Delivered::toString).collect(toSet());
    }

    /** Falco's own rules among the references, which the lock pins as it does a base. */
    public List<RulesName> officialRules() {
        return project().deployments().stream()
                .flatMap(spec -> describe(spec).setup.installer().installed().stream())
                .flatMap(written -> References.parse(written.text()).stream())
                .filter(name -> OfficialArtifact.of(name)
                        .filter(official -> official.type() == ArtifactType.RULESFILE)
                        .isPresent())
                .filter(name -> project().components().stream()
                        .noneMatch(own -> own.likelyName().equals(name.name())))
                .distinct()
                .toList();
    }

    Described describe(DeploymentSpec spec) {
        List<SourceTree.Source> files = spec.values().stream()
                .map(name -> setups.source(name, spec.location()))
                .toList();
        SetupReader.Found found =
                setups.read(List.of(), files, spec.chart(), spec.root().map(Path::of));
        if (found.setups().size() != 1) {
            throw Failure.usage(
                    spec.location(),
                    "the files of the deployment " + spec.name() + " describe "
                            + Words.count(found.setups().size(), "Falco") + ", and not one",
                    "Give each Falco an item of its own, with only its files.");
        }
        return new Described(spec, found.setups().get(0), found.rest());
    }

    /** What the tags lead to now, whatever the lock has. */
    Supply published(StandIns standIns) {
        return setups.supply(standIns, Optional.empty(), loginHost());
    }

    Setups.Started start(Described described, Supply supply) {
        return setups.start(described.spec.name(), described.setup, supply, atHand(), described.after);
    }

    /** A test starts a plugin with the configuration in fpub.yaml, since a cluster's names its own files and addresses. */
    private List<HostedPlugin> atHand() {
        List<OwnPlugin> own = project().plugins().stream()
                .map(plugin -> ProjectDeployments.own(plugin, Optional.empty()))
                .toList();
        DeploymentSettings settings = project().rulesfiles().stream()
                .map(Component::deployment)
                .reduce(project().file().checking().deployment(), DeploymentSettings::or);
        return setups.deployments().atHand(new DeploymentReader.Origin(settings, own, List.of(), ""));
    }

    private String loginHost() {
        return destinations
                .explicit()
                .or(destinations::ownRegistry)
                .map(base -> base.replaceFirst("/.*", ""))
                .orElse("");
    }

    /** Their findings, each once and with the names of the deployments that have it. One that is {@code known} is left out. */
    public static List<Finding> findings(List<Setups.Started> deployments, List<Finding> known) {
        Map<Finding, Set<String>> names = new LinkedHashMap<>();
        deployments.forEach(each -> each.rules()
                .check()
                .findings()
                .forEach(finding -> names.computeIfAbsent(finding, any -> new LinkedHashSet<>())
                        .add(each.name())));
        known.forEach(names::remove);
        return names.entrySet().stream()
                .map(found -> found.getKey()
                        .saying("on the deployment" + (found.getValue().size() > 1 ? "s " : " ")
                                + Words.list(found.getValue()) + ", "
                                + found.getKey().message()))
                .toList();
    }
}
