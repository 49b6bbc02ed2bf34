package dev.fpub.app.option;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.version.Dependency;
import dev.fpub.base.version.DependencyPolicy;
import dev.fpub.base.version.Needs;
import dev.fpub.base.version.Version;
import dev.fpub.command.push.FlagSource;
import dev.fpub.publishing.artifact.ArtifactType;
import dev.fpub.publishing.contents.ContentReader;
import dev.fpub.publishing.deployment.DeploymentReader;
import dev.fpub.publishing.publish.TagRequest;
import dev.fpub.registry.oci.Platform;
import dev.fpub.registry.oci.Reference;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The arguments that only the falcoctl form of {@code push} has. */
@Grouped(FlagGroup.FILES)
public final class FileOptions {
    @Parameters(
            index = "0",
            arity = "0..1",
            paramLabel = "REF",
            description = "HOST/PATH, with a tag if that is to be written.")
    private Optional<String> reference = Optional.empty();

    @Parameters(
            index = "1..*",
            paramLabel = "FILE",
            description = {"A plugin's builds; or rules, folders or tar.gz.", "A plugin has one file for each platform."
            })
    private List<Path> files = new ArrayList<>();

    @Option(names = "--type", paramLabel = "TYPE", description = "plugin, rulesfile or asset.")
    private Optional<String> type = Optional.empty();

    @Option(names = "--name", paramLabel = "NAME", description = "The artifact's name (default: REF's last part).")
    private String name = "";

    @Option(
            names = "--platform",
            paramLabel = "OS/ARCH",
            description = "One for each file, in order (default: as built).")
    private List<String> platforms = new ArrayList<>();

    @Option(
            names = {"-d", "--depends-on"},
            paramLabel = "NAME:VERSION",
            description = "A dependency; add alternatives with '|'.")
    private List<String> dependsOn = new ArrayList<>();

    @Option(
            names = "--dependencies",
            paramLabel = "POLICY",
            description = {
                "derived, declared or listed (default: derived).",
                "With derived, --depends-on replaces what the rules declare. With declared, it adds to that. With listed, only --depends-on counts."
            })
    private String policy = DependencyPolicy.DERIVED.toString();

    @Option(names = "--join", description = "Publish the rules as one file, in the order given.")
    private boolean join;

    public boolean hasReference() {
        return reference.isPresent();
    }

    public FlagSource source(
            ReleaseOptions release,
            Path directory,
            Optional<FlagSource.IndexEntry> entry,
            ContentReader reader,
            DeploymentReader deployments) {
        Reference target = Reference.parse(reference.orElseThrow());
        if (target.digest() != null) {
            throw Failure.usage(
                    "REF has a digest, but the digest follows from the content", "Give HOST/PATH, or HOST/PATH:TAG.");
        }
        if (files.isEmpty()) {
            throw required("FILE");
        }
        String typeName = type.orElseThrow(() -> required("--type"));
        ArtifactType named = ArtifactType.named(typeName)
                .orElseThrow(() -> Failure.usage(
                        "'" + typeName + "' is not a type of artifact", "Use plugin, rulesfile or asset."));
        if (join && named != ArtifactType.RULESFILE) {
            throw Failure.usage("--join is for rules, not for a " + named, "Leave it out.");
        }
        Version version = release.version().orElseThrow(() -> required("--version"));
        TagRequest tags =
                Optional.ofNullable(target.tag()).map(release.tags()::withFirst).orElseGet(release::tags);
        return new FlagSource(
                new FlagSource.Target(
                        target.repository(),
                        name.isEmpty() ? target.repository().lastSegment() : name,
                        version,
                        tags.tagsFor(version)),
                new FlagSource.Inputs(
                        named,
                        files.stream().map(directory::resolve).toList(),
                        platforms.stream().map(Platform::parse).toList(),
                        join),
                new Needs(
                        release.requires(),
                        dependsOn.stream().map(Dependency::parse).toList()),
                DependencyPolicy.parse(policy),
                release.source(),
                entry,
                reader,
                deployments);
    }

    private static Failure required(String argument) {
        return Failure.usage(
                "with a REF, this is required: " + argument,
                "Run: fpub push REF FILE... --type plugin|rulesfile|asset --version X.Y.Z");
    }
}
