package dev.fpub.app.command;

import dev.fpub.app.option.DeploymentChoice;
import dev.fpub.app.option.DeploymentOptions;
import dev.fpub.app.option.FindingOptions;
import dev.fpub.app.option.FlagGroup;
import dev.fpub.app.option.Grouped;
import dev.fpub.app.option.ProjectOptions;
import dev.fpub.app.option.RegistryOptions;
import dev.fpub.app.report.Console;
import dev.fpub.app.report.FindingsReport;
import dev.fpub.base.problem.Failure;
import dev.fpub.command.verify.FalcoCheck;
import dev.fpub.command.verify.Verification;
import dev.fpub.command.verify.VerifiedBase;
import dev.fpub.lang.falco.FalcoChoice;
import dev.fpub.publishing.deployment.NamedDeployments;
import dev.fpub.publishing.deployment.Setups;
import dev.fpub.publishing.host.PluginProbe;
import dev.fpub.publishing.project.ProjectFile;
import dev.fpub.publishing.remote.Network;
import dev.fpub.registry.oci.Platform;
import dev.fpub.registry.oci.Stores;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        header = "Check that falcoctl can install what an index lists.",
        description =
                "On every platform, resolves dependencies and checks digests, archives, signatures and floating tags. It fails if it cannot check a signature or a dependency, unless --ignore waives that. It also says what each deployment of fpub.yaml would fetch now, and whether it starts.",
        footer = {
            "fpub verify",
            "fpub verify --anonymous --falco 0.43",
            "fpub verify hello-rules --index https://acme.example/index.yaml"
        })
public final class VerifyCommand implements CliCommand {
    @Parameters(paramLabel = "NAME", description = "The entries to verify (default: all).")
    private List<String> names = new ArrayList<>();

    @Option(
            names = "--index",
            paramLabel = "FILE|URL",
            description = {"An index to verify (default: the project's).", "Of several, the later wins."})
    private List<String> indexes = new ArrayList<>();

    @Option(
            names = "--dependency-index",
            paramLabel = "INDEX",
            description = "Look up dependencies in this file or URL too.")
    private List<String> dependencyIndexes = new ArrayList<>();

    @Option(names = "--anonymous", description = "Use no credentials, as the public does.")
    private boolean anonymous;

    @Option(
            names = "--falco",
            paramLabel = "RELEASE",
            description = "Check that this Falco, such as 0.43, loads it all.")
    private List<String> falco = new ArrayList<>();

    @Option(
            names = "--base",
            paramLabel = "RULES",
            description = {
                "With --falco, rules that are loaded first.",
                "The default is what the artifact records, or else `base` in fpub.yaml."
            })
    private List<String> base = new ArrayList<>();

    @Option(
            names = "--load",
            description = {
                "With --falco, run the published plugins.",
                "Without it, a binary is asked only what can be read from its file."
            })
    private boolean load;

    @Option(
            names = "--platform",
            paramLabel = "OS/ARCH",
            description = "Demand this platform (default: each plugin's own).")
    private List<String> platforms = new ArrayList<>();

    @Grouped(FlagGroup.REGISTRY)
    @Option(
            names = "--registry",
            paramLabel = "HOST",
            description = {
                "The host that --username or FPUB_USERNAME is for.",
                "The default is the only one in a local index."
            })
    private Optional<String> loginHost = Optional.empty();

    @Option(
            names = {"-C", "--directory"},
            paramLabel = "DIR",
            description = "Run as if started in DIR.")
    private Path directory = Path.of("");

    @Mixin
    private FindingOptions findings;

    @Mixin
    private DeploymentChoice chosen;

    @Mixin
    private RegistryOptions registry;

    @Override
    public int run(Console console) {
        if (falco.isEmpty() && !base.isEmpty()) {
            throw Failure.usage("--base is for --falco, without which no rules are loaded", "Add --falco RELEASE.");
        }
        ProjectFile file = ProjectFile.in(directory);
        Network network = registry.connect(directory, console);
        FalcoCheck release = new FalcoCheck(
                FalcoChoice.all(falco.stream().map(FalcoChoice::parse).toList()),
                new VerifiedBase(
                        console.bases(directory, () -> network),
                        base,
                        indexes.isEmpty() ? Optional.of(file) : Optional.empty()),
                load
                        ? Optional.of(new PluginProbe(
                                console.environment(), PluginProbe.USUAL_LIMIT, console.spareChild(), console))
                        : Optional.empty());
        Verification job = new Verification(
                network,
                anonymous ? Stores.Access.ANONYMOUS : Stores.Access.READ,
                release,
                platforms.stream().map(Platform::parse).map(Platform::canonical).toList());
        boolean hasDeployments = !chosen.flags().names().isEmpty()
                || (names.isEmpty()
                        && indexes.isEmpty()
                        && !file.checking().deployments().isEmpty());
        boolean hasIndex = !indexes.isEmpty() || Files.exists(directory.resolve(file.indexFile()));
        Verification.Report report =
                hasDeployments && !hasIndex ? new Verification.Report(0, List.of()) : job.run(request(file));
        List<Setups.Started> deployments =
                hasDeployments ? deployments(network, console).asPublished() : List.of();
        return FindingsReport.print(
                Stream.concat(report.findings().stream(), NamedDeployments.findings(deployments, List.of()).stream())
                        .toList(),
                findings.policy(file).demanding(Verification.DEMANDED),
                report.entries() + (report.entries() == 1 ? " entry" : " entries"),
                deployments.stream().map(Setups.Started::verdict).toList(),
                deployments,
                console);
    }

    private NamedDeployments deployments(Network network, Console console) {
        ProjectOptions project = ProjectOptions.of(directory, load);
        return new NamedDeployments(
                new Setups(DeploymentOptions.ofBase(List.of()).reader(project, () -> network, console), chosen.flags()),
                project.destinations(project.open(console)));
    }

    private Verification.Request request(ProjectFile file) {
        return indexes.isEmpty()
                ? new Verification.Request(
                        names,
                        List.of(file.indexFile()),
                        Stream.concat(file.dependencyIndexes().stream(), dependencyIndexes.stream())
                                .toList(),
                        loginHost)
                : new Verification.Request(names, indexes, dependencyIndexes, loginHost);
    }
}
