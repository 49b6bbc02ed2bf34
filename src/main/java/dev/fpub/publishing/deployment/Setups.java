package dev.fpub.publishing.deployment;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Location;
import dev.fpub.base.problem.Words;
import dev.fpub.base.tasks.Lazy;
import dev.fpub.lang.loader.Base;
import dev.fpub.lang.loader.LoadedRules;
import dev.fpub.lang.source.RulesFile;
import dev.fpub.publishing.git.Checkout;
import dev.fpub.publishing.host.HostedPlugin;
import dev.fpub.publishing.host.PluginHost;
import dev.fpub.publishing.project.DeploymentSettings;
import dev.fpub.publishing.project.LockFile;
import dev.fpub.publishing.remote.RulesLocator;
import dev.fpub.publishing.setup.Setup;
import dev.fpub.publishing.setup.SetupReader;
import dev.fpub.publishing.setup.SourceTree;
import dev.fpub.publishing.startup.StandIns;
import dev.fpub.publishing.startup.Startup;
import dev.fpub.publishing.startup.Supply;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Reads the deployments that files describe, and starts them with what a command's flags add. */
public final class Setups {
    private final DeploymentReader deployments;
    private final Flags flags;
    private final SourceTree tree;

    /**
     * The flags that name a deployment.
     *
     * @param charts one version, or for a comparison the old and the new
     * @param names deployments of fpub.yaml
     */
    public record Flags(List<String> values, List<String> charts, Optional<Path> root, List<String> names) {
        public static final Flags NONE = new Flags(List.of(), List.of(), Optional.empty(), List.of());

        /** For one side of a comparison. */
        public Flags onChart(Optional<String> chart) {
            return new Flags(values, chart.stream().toList(), root, names);
        }
    }

    /** A deployment that has been started. {@code name} is what messages call it. */
    public record Started(String name, Setup setup, Startup startup, DeployedRules rules) {
        /** Such as "prod: fetches falco-rules 5.1.0; loads on Falco 0.44, which runs 25 rules". */
        public String verdict() {
            String fetched = Words.list(startup.installed(), artifact -> artifact.name() + " " + artifact.label());
            return name + ": " + (fetched.isEmpty() ? "" : "fetches " + fetched + "; ")
                    + rules.loaded().verdict().sentence();
        }
    }

    public Setups(DeploymentReader deployments, Flags flags) {
        this(
                deployments,
                flags,
                new SourceTree(
                        deployments.bases().directory(),
                        new Lazy<>(() -> Checkout.around(
                                deployments.bases().directory(),
                                deployments.hosting().environment())),
                        Optional.empty(),
                        deployments::edited));
    }

    private Setups(DeploymentReader deployments, Flags flags, SourceTree tree) {
        this.deployments = deployments;
        this.flags = flags;
        this.tree = tree;
    }

    public Flags flags() {
        return flags;
    }

    public DeploymentReader deployments() {
        return deployments;
    }

    public SourceTree tree() {
        return tree;
    }

    public Setups with(Flags others, SourceTree otherTree) {
        return new Setups(deployments, others, otherTree);
    }

    /** The deployments among some files, with those of {@code --values} over them. */
    public SetupReader.Found among(List<SourceTree.Source> files) {
        List<SourceTree.Source> values = flags.values.stream()
                .map(name -> name.equals(RulesLocator.STANDARD_INPUT)
                        ? tree.source(deployments.bases().locator().local(name).get(0))
                        : source(name, Location.NOWHERE))
                .toList();
        SetupReader.Found found = read(files, values, Optional.empty(), flags.root);
        if (found.setups().isEmpty() && !values.isEmpty()) {
            throw Failure.usage(
                    "--values names no deployment of Falco",
                    "Give Helm values, a HelmRelease, an Application, rendered manifests, a falco.yaml or the operator's resources.");
        }
        return found;
    }

    /** For a command that works on one deployment. Empty if the files describe none. */
    public Optional<Started> one(List<SourceTree.Source> files, List<RulesFile> after, List<OwnPlugin> plugins) {
        SetupReader.Found found = among(files);
        if (found.setups().size() > 1) {
            throw Failure.usage(
                    "the files describe " + found.setups().size() + " deployments of Falco, and this command takes one",
                    "Give only the files of one of them.");
        }
        return found.setups().stream()
                .findFirst()
                .map(setup -> start(
                        setup,
                        plugins,
                        Stream.concat(found.rest().stream(), after.stream()).toList()));
    }

    /** For files that fpub.yaml does not name. They get the published artifacts, and no login that names no registry. */
    public Started start(Setup setup, List<OwnPlugin> plugins, List<RulesFile> after) {
        DeploymentReader.Origin origin = new DeploymentReader.Origin(DeploymentSettings.NONE, plugins, List.of(), "");
        return start(
                setup.location().file(),
                setup,
                supply(StandIns.NONE, deployments.bases().lock().get(), ""),
                deployments.atHand(origin),
                after);
    }

    SetupReader.Found read(
            List<SourceTree.Source> files,
            List<SourceTree.Source> values,
            Optional<String> chart,
            Optional<Path> root) {
        if (flags.charts.size() > 1) {
            throw Failure.usage("--chart is given twice, which only `fpub diff` takes", "Keep one.");
        }
        SetupReader.Flags settled = new SetupReader.Flags(
                flags.charts.stream().findFirst().or(() -> chart),
                root.map(tree.directory()::resolve),
                deployments.falco(DeploymentSettings.NONE),
                deployments.namesBase());
        return new SetupReader(tree, settled, deployments.hosting().environment(), deployments.log())
                .read(files, values);
    }

    SourceTree.Source source(String name, Location namedAt) {
        return tree.file(tree.directory().resolve(name))
                .orElseThrow(() -> Failure.usage(
                        namedAt,
                        "there is no file " + name
                                + tree.revision()
                                        .map(revision -> " at " + revision)
                                        .orElse(""),
                        "Check the path, which starts at the project's folder."));
    }

    Supply supply(StandIns standIns, Optional<LockFile> lock, String loginHost) {
        Optional<Base> base = deployments.namesBase()
                ? Optional.of(deployments.readBase(DeploymentSettings.NONE, List.of(), loginHost))
                : Optional.empty();
        return new Supply(
                deployments.bases().locator(),
                lock,
                loginHost,
                deployments.loader(),
                standIns,
                base,
                /* hasFollowed= */ false);
    }

    Started start(String name, Setup setup, Supply supply, List<HostedPlugin> atHand, List<RulesFile> after) {
        Startup startup = Startup.of(setup, supply, atHand, after);
        LoadedRules loaded = deployments.answered(startup.rules(), startup::plugins, setup.location());
        return new Started(
                name,
                setup,
                startup,
                new DeployedRules(
                        name,
                        loaded,
                        List.of(),
                        setup.location(),
                        () -> new PluginHost(startup.plugins(), deployments.hosting())));
    }
}
