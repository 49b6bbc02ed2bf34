package dev.fpub.app.command;

import dev.fpub.app.option.DeploymentOptions;
import dev.fpub.app.option.FileOptions;
import dev.fpub.app.option.FindingOptions;
import dev.fpub.app.option.IndexOptions;
import dev.fpub.app.option.MetadataOptions;
import dev.fpub.app.option.ProjectOptions;
import dev.fpub.app.option.RegistryOptions;
import dev.fpub.app.option.ReleaseOptions;
import dev.fpub.app.option.SigningOptions;
import dev.fpub.app.report.Console;
import dev.fpub.app.report.PushResult;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.FindingPolicy;
import dev.fpub.base.tasks.Memo;
import dev.fpub.base.tasks.Task;
import dev.fpub.command.check.ProjectSelection;
import dev.fpub.command.push.FlagSource;
import dev.fpub.command.push.ProjectSource;
import dev.fpub.command.push.Push;
import dev.fpub.command.push.RegistryVersions;
import dev.fpub.command.push.ReleaseSource;
import dev.fpub.publishing.artifact.Packer;
import dev.fpub.publishing.contents.ContentReader;
import dev.fpub.publishing.deployment.DeploymentReader;
import dev.fpub.publishing.index.Index;
import dev.fpub.publishing.project.Destinations;
import dev.fpub.publishing.project.Project;
import dev.fpub.publishing.project.SignSettings;
import dev.fpub.publishing.project.VersionRequest;
import dev.fpub.publishing.remote.Network;
import dev.fpub.registry.oci.Stores;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;

@Command(
        header = "Publish a release, and move its tags forward.",
        customSynopsis = {"fpub push [OPTIONS]", "fpub push REF FILE... --type TYPE --version VERSION [OPTIONS]"},
        description =
                "With no REF, publishes the project at its git tag and regenerates index.yaml. With a REF, takes the flags of `falcoctl registry push`, and can be run as `fpub registry push` too.",
        footer = {
            "git tag 1.2.3 && fpub push",
            "fpub push --snapshot --registry staging.acme.example/falco --no-index",
            "fpub push --sign-key cosign.key --public-key https://acme.example/cosign.pub",
            "fpub push ghcr.io/acme/ruleset/hello rules/ --type rulesfile --version 1.2.3"
        })
@CommonFlags({
    "--dry-run",
    "--version",
    "--snapshot",
    "--registry",
    "--only",
    "--index",
    "--no-index",
    "--strict",
    "--format"
})
public final class PushCommand implements CliCommand {
    @CommandLine.Spec
    private CommandSpec spec;

    @Option(
            names = "--dry-run",
            description = {
                "Show the digests and tag moves; write nothing.",
                "A commit with no tag is planned as a snapshot."
            })
    private boolean dryRun;

    @Mixin
    private IndexOptions index;

    @Mixin
    private FileOptions files;

    @Mixin
    private ReleaseOptions release;

    @Mixin
    private SigningOptions signing;

    @Mixin
    private ProjectOptions project;

    @Mixin
    private FindingOptions findings;

    @Mixin
    private MetadataOptions metadata;

    @Mixin
    private RegistryOptions registry;

    @Mixin
    private DeploymentOptions load;

    /** What differs between the two forms of the command. */
    private record Request(ReleaseSource source, SignSettings sign, FindingPolicy policy) {}

    @Override
    public int run(Console console) {
        Network network = registry.connect(project.directory(), console);
        network.prepare(Stores.Access.toPublish(dryRun));
        Packer packer = ReleaseOptions.packer(console.environment());
        DeploymentReader deployments = load.reader(project, () -> network, console);
        Memo<String, Stores> stores = new Memo<>(network::storesFor);
        Request request = files.hasReference()
                ? ofFiles(packer, deployments, console)
                : ofProject(packer, network, stores::get, deployments, console);
        Push push = new Push(
                stores::get,
                packer,
                release.force(),
                console.ciJob().signing(request.sign(), network, console),
                request.policy(),
                console);
        console.printWithFindings(
                PushResult.of(dryRun ? push.dryRun(request.source()) : push.run(request.source()), dryRun, network));
        return 0;
    }

    private Request ofProject(
            Packer packer,
            Network network,
            Function<String, Stores> storesFor,
            DeploymentReader deployments,
            Console console) {
        refuse(
                "--type --name --platform --depends-on --dependencies --join",
                "needs a REF and a FILE",
                "Give them, or state this in fpub.yaml.");
        ContentReader reader = project.loadingReader(console);
        // With --only, a plugin may be read just to check its rules, and compressing it would be wasted.
        Project opened =
                project.open(index.file(), project.only().isEmpty() ? reader.packingWith(packer) : reader, console);
        SignSettings sign = opened.signing(signing.settings());

        Task<List<Index>> indexes = index.dependencyIndexes(opened.file(), network);
        Destinations destinations = project.destinations(opened);
        ProjectSelection selection = release.selection(
                destinations,
                project.only(),
                dryRun ? VersionRequest.Kind.RELEASE_IF_TAGGED : VersionRequest.Kind.RELEASE,
                deployments);
        return new Request(
                new ProjectSource(
                        selection,
                        release.tags(),
                        release.snapshotTags(),
                        new ProjectSource.Listing(index.writesIndex(), metadata.metadata(), indexes::join),
                        release.source(),
                        new RegistryVersions(destinations, storesFor, console),
                        network.layout().stream().toList(),
                        console),
                sign,
                findings.policy(opened.file()));
    }

    private Request ofFiles(Packer packer, DeploymentReader deployments, Console console) {
        refuse(
                "--snapshot --branch-only --only --registry --dependency-index",
                "is for a project, not for REF",
                "Leave out REF and FILE, or this flag.");
        if (index.file().isEmpty()) {
            refuse(
                    "--description --home --license --keyword --maintainer --source",
                    "describes an index entry",
                    "Add --index FILE.");
            signing.settings()
                    .publicKey()
                    .ifPresent(unused -> console.notice("--public-key has no effect without --index"));
        }
        Optional<FlagSource.IndexEntry> entry = index.file()
                .filter(any -> index.writesIndex())
                .map(file -> new FlagSource.IndexEntry(project.directory().resolve(file), metadata.metadata()));
        return new Request(
                files.source(
                        release,
                        project.directory(),
                        entry,
                        project.inertReader(console).packingWith(packer),
                        deployments),
                signing.settings(),
                findings.policy());
    }

    private void refuse(String flags, String reason, String fix) {
        for (String flag : flags.split(" ")) {
            if (spec.commandLine().getParseResult().hasMatchedOption(flag)) {
                throw Failure.usage(flag + " " + reason, fix);
            }
        }
    }
}
