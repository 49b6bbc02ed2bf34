package dev.fpub.app.option;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Secrets;
import dev.fpub.base.version.Need;
import dev.fpub.base.version.Version;
import dev.fpub.command.check.ProjectSelection;
import dev.fpub.command.push.SnapshotTags;
import dev.fpub.publishing.artifact.Packer;
import dev.fpub.publishing.deployment.DeploymentReader;
import dev.fpub.publishing.project.Destinations;
import dev.fpub.publishing.project.VersionRequest;
import dev.fpub.publishing.publish.TagRequest;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import picocli.CommandLine.Option;

/** The flags that give a release its version and its tags, for {@code push} and {@code build}. */
@Grouped(FlagGroup.RELEASE)
public final class ReleaseOptions {
    @Option(
            names = "--version",
            paramLabel = "VERSION",
            description = {"The version (a project's default: its git tag).", "Such as 1.2.3 or v1.2.3."})
    private Optional<String> version = Optional.empty();

    @Option(
            names = "--snapshot",
            description = {
                "Make a pre-release that is unique to the commit.",
                "It is also tagged with the branch's name."
            })
    private boolean snapshot;

    @Option(
            names = "--branch-only",
            description = {"With --snapshot: write only the branch's tag.", "Tags that --tag names are written too."})
    private boolean branchOnly;

    @Option(
            names = {"-t", "--tag"},
            paramLabel = "TAG",
            description = {
                "Write this tag in place of the usual ones.",
                "The usual ones are X.Y.Z, X.Y, X and latest. A project still writes X.Y.Z."
            })
    private List<String> tags = new ArrayList<>();

    @Option(
            names = "--add-floating-tags",
            description = {"Write X.Y.Z, X.Y and X besides the named tags.", "It does not add latest."})
    private boolean addFloatingTags;

    @Option(
            names = {"-r", "--requires"},
            paramLabel = "NAME:VERSION",
            description = "A requirement, such as plugin_api_version:3.0.0.")
    private List<String> requires = new ArrayList<>();

    @Option(
            names = "--annotation-source",
            paramLabel = "URL",
            description = "The source repository, for ghcr.io to link to.")
    private String source = "";

    @Option(names = "--force", description = "Replace a published version; let tags move back.")
    private boolean force;

    Optional<Version> version() {
        return version.map(Version::parse);
    }

    public boolean force() {
        return force;
    }

    List<Need> requires() {
        return requires.stream().map(Need::parse).toList();
    }

    public Optional<String> source() {
        return Optional.of(Secrets.withoutLogin(source)).filter(url -> !url.isEmpty());
    }

    public SnapshotTags snapshotTags() {
        if (branchOnly && !snapshot) {
            throw Failure.usage("--branch-only is for a snapshot", "Add --snapshot.");
        }
        return branchOnly ? SnapshotTags.BRANCH : SnapshotTags.VERSION_AND_BRANCH;
    }

    public TagRequest tags() {
        return new TagRequest(tags, addFloatingTags, force);
    }

    /** {@code usual} is the kind of version without {@code --snapshot}. */
    public ProjectSelection selection(
            Destinations destinations, List<String> only, VersionRequest.Kind usual, DeploymentReader deployments) {
        return new ProjectSelection(
                destinations,
                only,
                new VersionRequest(version(), snapshot ? VersionRequest.Kind.SNAPSHOT : usual),
                requires(),
                deployments);
    }

    public static Packer packer(Map<String, String> environment) {
        String epoch = environment.getOrDefault("SOURCE_DATE_EPOCH", "").strip();
        if (!epoch.matches("\\d{0,11}")) {
            throw Failure.usage(
                    "SOURCE_DATE_EPOCH is '" + epoch + "'",
                    "Set it to seconds since 1970, as `git log -1 --format=%ct` prints, or unset it.");
        }
        return new Packer(
                epoch.isEmpty() ? Optional.empty() : Optional.of(Instant.ofEpochSecond(Long.parseLong(epoch))));
    }
}
