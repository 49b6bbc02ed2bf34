package dev.fpub.app.command;

import dev.fpub.app.option.DeploymentOptions;
import dev.fpub.app.option.FindingOptions;
import dev.fpub.app.option.IndexOptions;
import dev.fpub.app.option.MetadataOptions;
import dev.fpub.app.option.ProjectOptions;
import dev.fpub.app.option.RegistryOptions;
import dev.fpub.app.option.ReleaseArgument;
import dev.fpub.app.option.SigningOptions;
import dev.fpub.app.report.Console;
import dev.fpub.app.report.PushResult;
import dev.fpub.command.promote.Promotion;
import dev.fpub.command.push.ProjectSource;
import dev.fpub.publishing.project.Project;
import dev.fpub.publishing.project.ProjectFile;
import dev.fpub.publishing.project.SignSettings;
import dev.fpub.publishing.remote.Network;
import dev.fpub.registry.signing.Signature;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        header = "Take a release from staging to production, or to a channel.",
        customSynopsis = {
            "fpub promote VERSION --from HOST/PATH [OPTIONS]",
            "fpub promote VERSION --to-tag TAG [OPTIONS]"
        },
        description =
                "Acts on all the artifacts of the release, and needs no build. --from copies them with their digests and signatures, then moves the floating tags and updates the index as a push does. A yanked or missing version is refused.",
        footer = {
            "fpub promote 1.2.3 --from staging.acme.example/falco",
            "fpub promote 1.2.3 --to-tag stable",
            "fpub promote web/v2.0.0 --to-tag canary --dry-run"
        })
@CommonFlags({"--from", "--to-tag", "--dry-run", "--registry", "--only", "--index", "--no-index", "--format"})
public final class PromoteCommand implements CliCommand {
    @Mixin
    private ReleaseArgument release;

    @Option(names = "--from", paramLabel = "HOST/PATH", description = "The registry that the release was pushed to.")
    private Optional<String> staging = Optional.empty();

    @Option(names = "--to-tag", paramLabel = "TAG", description = "Move this channel tag to the release.")
    private List<String> channels = new ArrayList<>();

    @Option(names = "--dry-run", description = "Print the plan, and write nothing.")
    private boolean dryRun;

    @Mixin
    private IndexOptions index;

    @Mixin
    private ProjectOptions project;

    @Mixin
    private FindingOptions findings;

    @Mixin
    private SigningOptions signing;

    @Mixin
    private MetadataOptions metadata;

    @Mixin
    private RegistryOptions registry;

    @Override
    public int run(Console console) {
        Promotion.Request request = new Promotion.Request(
                release.versionOrTag(), project.only(), staging.map(ProjectFile::checkedRegistry), channels);
        Network network = registry.connect(project.directory(), console);
        Project opened = project.open(index.file(), project.loadingReader(console), console);

        SignSettings sign = opened.signing(signing.settings());
        Promotion job = new Promotion(
                project.destinations(opened),
                network::storesFor,
                new ProjectSource.Listing(
                        index.writesIndex(),
                        metadata.metadata(),
                        () -> index.dependencyIndexes(opened.file(), network).join()),
                console.ciJob().signing(sign, network, console),
                sign.formats().orElse(Signature.Format.BOTH),
                new DeploymentOptions().reader(project, () -> network, console),
                findings.policy(opened.file()),
                console);
        console.printWithFindings(PushResult.of(job.run(request, dryRun), dryRun, network));
        return 0;
    }
}
