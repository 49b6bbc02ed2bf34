package dev.fpub.cli;

import dev.fpub.artifact.Need;
import dev.fpub.artifact.Packer;
import dev.fpub.artifact.Version;
import dev.fpub.index.Metadata;
import dev.fpub.oci.Reference;
import dev.fpub.problem.Failure;
import dev.fpub.project.Destinations;
import dev.fpub.project.Versions;
import dev.fpub.publish.Tags;
import dev.fpub.release.ProjectRelease;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** What a release is called and tagged, for {@code push} and {@code build}. */
final class ReleaseOptions {
    @Option(
            names = "--version",
            paramLabel = "VERSION",
            description = "The version, such as 1.2.3 or v1.2.3. A project's default is its git tag.")
    private @Nullable String version;

    @Option(
            names = "--snapshot",
            description =
                    "Publish a project as a pre-release that is unique to the commit, and under its branch's name.")
    private boolean snapshot;

    @Option(
            names = {"-t", "--tag"},
            paramLabel = "TAG",
            description = "Write this tag instead of X.Y.Z, X.Y, X and latest. Repeatable.")
    private List<String> tags = new ArrayList<>();

    @Option(
            names = "--add-floating-tags",
            description = "Write X.Y.Z, X.Y and X besides the named tags, but not latest.")
    private boolean addFloatingTags;

    @Option(
            names = {"-r", "--requires"},
            paramLabel = "NAME:VERSION",
            description = "A requirement, such as plugin_api_version:3.0.0. Repeatable.")
    private List<String> requires = new ArrayList<>();

    @Option(
            names = "--annotation-source",
            paramLabel = "URL",
            description = "The source repository, which links a ghcr.io package to it.")
    private String source = "";

    @Option(names = "--force", description = "Replace a published version, and move floating tags backwards.")
    private boolean force;

    Optional<Version> version() {
        return Optional.ofNullable(version).map(Version::parse);
    }

    boolean snapshot() {
        return snapshot;
    }

    boolean force() {
        return force;
    }

    List<Need> requires() {
        return requires.stream().map(Need::parse).toList();
    }

    Optional<String> source() {
        return Optional.of(source).filter(url -> !url.isEmpty());
    }

    List<String> tags(Version released, Optional<String> inReference) {
        return Tags.asked(
                released, Stream.concat(inReference.stream(), tags.stream()).toList(), addFloatingTags, force);
    }

    ProjectRelease ofProject(Versions versions, Destinations destinations, Metadata metadata) {
        return new ProjectRelease(
                destinations.project(),
                versions,
                destinations,
                metadata,
                requires(),
                source(),
                released -> projectTags(released, versions));
    }

    /** A project's artifacts depend on each other's exact tag, so that one is always written. */
    private List<String> projectTags(Version released, Versions versions) {
        if (!versions.isSnapshot()) {
            return tags(released, Optional.of(released.toString()).filter(exact -> !tags.isEmpty()));
        }
        if (addFloatingTags || tags.stream().anyMatch(Versions::looksLikeRelease)) {
            throw Failure.usage(
                    "a snapshot is never published under latest or a tag that looks like a release",
                    "Leave out --add-floating-tags and such a --tag.");
        }
        return Stream.of(
                        List.of(released.toString()),
                        versions.branchTag().stream().toList(),
                        tags)
                .flatMap(List::stream)
                .map(Reference::checkedTag)
                .distinct()
                .toList();
    }

    static Packer packer(Map<String, String> environment) {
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
