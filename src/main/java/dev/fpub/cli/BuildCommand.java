package dev.fpub.cli;

import static java.util.Objects.requireNonNullElse;

import dev.fpub.artifact.Packer;
import dev.fpub.oci.Stores;
import dev.fpub.problem.Finding;
import dev.fpub.problem.FindingId;
import dev.fpub.problem.FindingPolicy;
import dev.fpub.project.Destinations;
import dev.fpub.project.Project;
import dev.fpub.project.Versions;
import dev.fpub.publish.Plan;
import dev.fpub.release.Draft;
import dev.fpub.release.Preparation;
import dev.fpub.release.Publication;
import dev.fpub.store.Layouts;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        header = "Check a project and pack it into a local OCI layout.",
        description = {
            "",
            "Gives the digests that `fpub push` would, with no network. An untagged commit is built as a snapshot, and uncommitted changes only warn."
        },
        footer = {
            "  fpub build",
            "  fpub build --layout /media/usb/falco --only hello-rules",
            "  oras manifest fetch --oci-layout dist/oci/ghcr.io/acme/hello/plugin/hello:latest"
        })
final class BuildCommand implements Job {
    @Option(
            names = {"--layout", "-o", "--output"},
            paramLabel = "DIR",
            description =
                    "Write to DIR/HOST/PATH, with the guards of a registry. The default, dist/oci, is overwritten freely.")
    private @Nullable Path layout;

    @Mixin
    private ReleaseOptions release;

    @Mixin
    private ProjectOptions project;

    @Mixin
    private FindingOptions findings;

    @Mixin
    private MetadataOptions metadata;

    @Override
    public int run(Console console) {
        Packer packer = ReleaseOptions.packer(console.environment());
        Project opened = project.open(Optional.empty(), console);
        Path root = project.directory().resolve(requireNonNullElse(layout, Path.of("dist", "oci")));
        Versions tagged = new Versions(opened, release.version(), release.snapshot());
        boolean untagged = opened.select(project.only()).stream()
                .allMatch(component -> tagged.of(component).isEmpty());
        if (untagged) {
            console.notice("no tag gives a version, so this is a snapshot");
        }
        Versions versions = untagged ? new Versions(opened, Optional.empty(), true) : tagged;
        Draft full = release.ofProject(versions, new Destinations(opened, project.registry()), metadata.metadata())
                .draft(project.only(), List.of(), List.of(root));
        List<Finding> lenient = full.findings().stream()
                .map(finding -> finding.id() == FindingId.GIT_UNCOMMITTED_RELEASE ? finding.asWarning() : finding)
                .toList();

        Stores stores = new Layouts(root);
        FindingPolicy verdict = findings.verdict(console).ignoring(opened.file().ignore());
        List<Plan> plans = new Preparation(
                        stores,
                        Stores.Access.WRITE,
                        packer,
                        verdict,
                        Optional.empty(),
                        release.force() || layout == null)
                .plan(new Draft(full.releases(), lenient, Optional.empty(), Optional.empty(), false));
        console.result(PushResult.of(
                plans,
                Optional.empty(),
                false,
                () -> new Publication(stores, verdict, Optional.empty()).apply(plans, Optional.empty()),
                console));
        console.step("the layouts are in " + root);
        return 0;
    }
}
