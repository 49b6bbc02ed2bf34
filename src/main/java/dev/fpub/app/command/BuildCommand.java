package dev.fpub.app.command;

import dev.fpub.app.option.ConnectionOptions;
import dev.fpub.app.option.DeploymentOptions;
import dev.fpub.app.option.FindingOptions;
import dev.fpub.app.option.MetadataOptions;
import dev.fpub.app.option.ProjectOptions;
import dev.fpub.app.option.ReleaseOptions;
import dev.fpub.app.report.Console;
import dev.fpub.app.report.PushResult;
import dev.fpub.command.check.ProjectSelection;
import dev.fpub.command.push.ProjectSource;
import dev.fpub.command.push.Push;
import dev.fpub.command.push.ReleaseSource;
import dev.fpub.publishing.project.Project;
import dev.fpub.publishing.project.PublishedVersions;
import dev.fpub.publishing.project.VersionRequest;
import dev.fpub.registry.store.Layouts;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        header = "Check a project and pack it into a local OCI layout.",
        description =
                "Gives the same digests as `fpub push`. It uses the network only to fetch a base that is a reference. An untagged commit is built as a snapshot, and uncommitted changes only warn.",
        footer = {
            "fpub build",
            "fpub build --layout /media/usb/falco --only hello-rules",
            "oras manifest fetch --oci-layout dist/oci/ghcr.io/acme/hello/plugin/hello:1"
        })
public final class BuildCommand implements CliCommand {
    @Option(
            names = {"--layout", "-o", "--output"},
            paramLabel = "DIR",
            description = {
                "Write to DIR/HOST/PATH (default: dist/oci).",
                "In a folder that you name, a published version is never replaced. In dist/oci it is."
            })
    private Optional<Path> layout = Optional.empty();

    @Mixin
    private ReleaseOptions release;

    @Mixin
    private ProjectOptions project;

    @Mixin
    private FindingOptions findings;

    @Mixin
    private MetadataOptions metadata;

    @Mixin
    private DeploymentOptions load;

    @Mixin
    private ConnectionOptions connection;

    @Override
    public int run(Console console) {
        Project opened = project.open(console);
        Path root = project.directory().resolve(layout.orElse(Path.of("dist", "oci")));
        ProjectSelection selection = release.selection(
                project.destinations(opened),
                project.only(),
                VersionRequest.Kind.RELEASE_IF_VERSIONED,
                load.reader(project, connection.onDemand(project, console), console));
        ReleaseSource source = new ProjectSource(
                        selection,
                        release.tags(),
                        release.snapshotTags(),
                        new ProjectSource.Listing(/* writesIndex= */ true, metadata.metadata(), List::of),
                        release.source(),
                        PublishedVersions.UNKNOWN,
                        List.of(root),
                        console)
                .asLocalBuild();

        Push push = new Push(
                host -> new Layouts(root),
                ReleaseOptions.packer(console.environment()),
                layout.isEmpty() || release.force(),
                Optional.empty(),
                findings.policy(opened.file()),
                console);
        console.printWithFindings(PushResult.ofBuild(push.run(source)));
        console.step("the layouts are in " + root);
        return 0;
    }
}
