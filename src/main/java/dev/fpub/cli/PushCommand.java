package dev.fpub.cli;

import static java.util.Objects.requireNonNull;

import dev.fpub.artifact.ArtifactType;
import dev.fpub.artifact.Dependency;
import dev.fpub.artifact.Packer;
import dev.fpub.artifact.Version;
import dev.fpub.check.Verdict;
import dev.fpub.flow.Draft;
import dev.fpub.flow.FlagRelease;
import dev.fpub.flow.Preparation;
import dev.fpub.flow.ProjectRelease;
import dev.fpub.flow.Publication;
import dev.fpub.flow.Signer;
import dev.fpub.index.Index;
import dev.fpub.index.Metadata;
import dev.fpub.oci.Platform;
import dev.fpub.oci.Reference;
import dev.fpub.oci.Stores;
import dev.fpub.problem.Failure;
import dev.fpub.project.Places;
import dev.fpub.project.Project;
import dev.fpub.project.ProjectFile;
import dev.fpub.project.Versions;
import dev.fpub.publish.Plan;
import dev.fpub.tasks.Parallel;
import dev.fpub.tasks.Task;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        header = "Publish a project's release, or the given files, and move its tags forward.",
        customSynopsis = {"fpub push [OPTIONS]", "       fpub push REF FILE... --type TYPE --version VERSION [OPTIONS]"
        },
        description = {
            "",
            "With no REF, reads the version from the git tag and all else from the plugin, rules/ and fpub.yaml, checks them, publishes, and regenerates index.yaml. With a REF, takes the flags of `falcoctl registry push`, and can be spelled `fpub registry push`.",
            ""
        },
        footer = {
            "  git tag 1.2.3 && fpub push",
            "  fpub push --dry-run",
            "  fpub push --snapshot --registry localhost:5000/dev --plain-http",
            "  fpub push --sign-key cosign.key --public-key https://acme.example/cosign.pub",
            "  fpub push ghcr.io/acme/plugin/hello amd64/libhello.so arm64/libhello.so \\",
            "      --type plugin --version 1.2.3 --load --index index.yaml",
            "  fpub push ghcr.io/acme/ruleset/hello rules/ --type rulesfile --version 1.2.3 --name hello-rules"
        })
final class PushCommand implements Job {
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

    @Mixin
    private ReleaseOptions release;

    @Option(names = "--dry-run", description = "Print the digest and each tag's move, and write nothing.")
    private boolean dryRun;

    @Option(
            names = "--index",
            paramLabel = "FILE",
            description = "The index to update afterwards (a project's default: index.yaml).")
    private @Nullable Path index;

    @Option(
            names = "--dependency-index",
            paramLabel = "FILE|URL",
            description = "Check a project's dependencies in this index too. Repeatable.")
    private List<String> dependencyIndexes = new ArrayList<>();

    @Option(
            names = "--sign-key",
            paramLabel = "KEY",
            description = "Sign with this cosign or PEM key: a path or env://NAME. Its password is COSIGN_PASSWORD.")
    private @Nullable String signKey;

    @Option(names = "--sign-keyless", description = "Have cosign sign with a short-lived certificate.")
    private boolean signKeyless;

    @Option(
            names = "--public-key",
            paramLabel = "URL",
            description = "Where users find the public key, for the index's signature block.")
    private @Nullable String publicKey;

    @Mixin
    private ProjectOptions project;

    @Mixin
    private VerdictOptions findings;

    @Mixin
    private MetadataOptions metadata;

    @Mixin
    private RegistryOptions registry;

    @Override
    public int run(Console console) {
        Network network = registry.connect(project.directory(), console).prepared(!dryRun);
        Packer packer = ReleaseOptions.packer(console.environment());
        Verdict verdict = findings.verdict(console);
        Draft draft;
        ProjectFile.Sign configured = ProjectFile.Sign.NONE;
        if (reference != null) {
            draft = flagRelease(Reference.parse(reference))
                    .draft(
                            project.reading(false, packer::prepare, console),
                            Optional.ofNullable(index).map(project.directory()::resolve),
                            metadata.metadata());
        } else {
            refuseFlags(
                    "these flags need a REF and a FILE",
                    Map.of(
                            "--type",
                            type != null,
                            "--name",
                            !name.isEmpty(),
                            "--platform",
                            !platforms.isEmpty(),
                            "--depends-on",
                            !dependsOn.isEmpty()),
                    "Give them, or state this in fpub.yaml.");
            Project opened = project.open(
                    Optional.ofNullable(index), project.only().isEmpty() ? packer::prepare : payload -> {}, console);
            verdict = verdict.ignoring(opened.file().ignore());
            // A pull request's dry run has no secrets, and signs nothing anyway.
            configured = dryRun && signKey == null && publicKey == null
                    ? configured
                    : opened.file().sign();
            draft = projectDraft(opened, network);
        }
        Optional<Signer> signer = new Signers(project.directory(), network, console.environment())
                .of(Signers.merged(signKey, signKeyless, publicKey, configured));
        Stores stores = network.storesFor(draft.releases().stream()
                .findFirst()
                .map(first -> first.repository().host())
                .orElse(""));

        List<Plan> plans =
                new Preparation(stores, Network.access(dryRun), packer, verdict, signer, release.force()).plan(draft);
        Publication publication = new Publication(stores, verdict, signer);
        console.result(PushResult.of(
                plans,
                draft.index().map(Draft.IndexUpdate::file),
                dryRun,
                () -> publication.apply(plans, draft.index()),
                console));
        return 0;
    }

    private Draft projectDraft(Project opened, Network network) {
        List<String> names = Stream.concat(opened.file().dependencyIndexes().stream(), dependencyIndexes.stream())
                .toList();
        Task<List<Index>> indexes = Task.start(() -> Parallel.map(names, network.documents()::index));
        ProjectRelease projectRelease = release.ofProject(
                new Versions(opened, release.version(), release.snapshot()),
                new Places(opened, project.registry()),
                metadata.metadata());
        return projectRelease.draft(
                project.only(), indexes.join(), network.layout().stream().toList());
    }

    private FlagRelease flagRelease(Reference target) {
        refuseFlags(
                "these flags are for a project, not for REF",
                Map.of(
                        "--snapshot",
                        release.snapshot(),
                        "--only",
                        !project.only().isEmpty(),
                        "--registry",
                        project.registry().isPresent(),
                        "--dependency-index",
                        !dependencyIndexes.isEmpty()),
                "Leave out REF and FILE, or these flags.");
        refuseFlags(
                "with a REF these are required",
                Map.of(
                        "FILE",
                        files.isEmpty(),
                        "--type",
                        type == null,
                        "--version",
                        release.version().isEmpty()),
                "Run: fpub push REF FILE... --type plugin|rulesfile|asset --version X.Y.Z");
        refuseFlags(
                "these are for an index",
                Map.of(
                        "--public-key",
                        index == null && publicKey != null,
                        "the entry's metadata flags",
                        index == null && !metadata.metadata().equals(Metadata.NONE)),
                "Add --index FILE.");
        if (target.digest() != null) {
            throw Failure.usage(
                    "REF has a digest, but the digest follows from the content", "Give HOST/PATH, or HOST/PATH:TAG.");
        }
        Version version = release.version().orElseThrow();
        return new FlagRelease(
                target.repository(),
                ArtifactType.named(requireNonNull(type))
                        .orElseThrow(() -> Failure.usage(
                                "'" + type + "' is not a type of artifact", "Use plugin, rulesfile or asset.")),
                name.isEmpty() ? target.repository().lastSegment() : name,
                version,
                files.stream().map(project.directory()::resolve).toList(),
                platforms.stream().map(Platform::parse).toList(),
                release.requires(),
                dependsOn.stream().map(Dependency::parse).toList(),
                release.tags(version, Optional.ofNullable(target.tag())),
                release.source());
    }

    private static void refuseFlags(String problem, Map<String, Boolean> offending, String fix) {
        List<String> flags = offending.entrySet().stream()
                .filter(Map.Entry::getValue)
                .map(Map.Entry::getKey)
                .sorted()
                .toList();
        if (!flags.isEmpty()) {
            throw Failure.usage(problem + ": " + String.join(", ", flags), fix);
        }
    }
}
