package dev.fpub.cli;

import static java.util.Objects.requireNonNull;

import dev.fpub.artifact.ArtifactType;
import dev.fpub.artifact.Dependency;
import dev.fpub.artifact.Version;
import dev.fpub.oci.Platform;
import dev.fpub.oci.Reference;
import dev.fpub.problem.Failure;
import dev.fpub.release.FlagRelease;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The arguments that only the falcoctl form of {@code push} has. */
final class FileOptions {
    @Parameters(
            index = "0",
            arity = "0..1",
            paramLabel = "REF",
            description = "HOST/PATH, with a tag if it is to be written.")
    private @Nullable String reference;

    @Parameters(
            index = "1..*",
            paramLabel = "FILE",
            description = "A plugin for each platform; or rules files, folders and tar.gz archives.")
    private List<Path> files = new ArrayList<>();

    @Option(names = "--type", paramLabel = "TYPE", description = "With REF: plugin, rulesfile or asset.")
    private @Nullable String type;

    @Option(
            names = "--name",
            paramLabel = "NAME",
            description = "With REF: the artifact's name (default: the last segment of REF).")
    private String name = "";

    @Option(
            names = "--platform",
            paramLabel = "OS/ARCH",
            description = "With REF: one for each file, in order (default: read from the file).")
    private List<String> platforms = new ArrayList<>();

    @Option(
            names = {"-d", "--depends-on"},
            paramLabel = "NAME:VERSION",
            description = "With REF: a dependency; add alternatives with '|'. Repeatable.")
    private List<String> dependsOn = new ArrayList<>();

    boolean hasReference() {
        return reference != null;
    }

    FlagRelease release(ReleaseOptions options, Path directory) {
        Reference target = Reference.parse(requireNonNull(reference));
        if (target.digest() != null) {
            throw Failure.usage(
                    "REF has a digest, but the digest follows from the content", "Give HOST/PATH, or HOST/PATH:TAG.");
        }
        if (files.isEmpty()) {
            throw required("FILE");
        }
        ArtifactType named = ArtifactType.named(Optional.ofNullable(type).orElseThrow(() -> required("--type")))
                .orElseThrow(() ->
                        Failure.usage("'" + type + "' is not a type of artifact", "Use plugin, rulesfile or asset."));
        Version version = options.version().orElseThrow(() -> required("--version"));
        return new FlagRelease(
                target.repository(),
                named,
                name.isEmpty() ? target.repository().lastSegment() : name,
                version,
                files.stream().map(directory::resolve).toList(),
                platforms.stream().map(Platform::parse).toList(),
                options.requires(),
                dependsOn.stream().map(Dependency::parse).toList(),
                options.tags(version, Optional.ofNullable(target.tag())),
                options.source());
    }

    private static Failure required(String argument) {
        return Failure.usage(
                "with a REF, this is required: " + argument,
                "Run: fpub push REF FILE... --type plugin|rulesfile|asset --version X.Y.Z");
    }
}
