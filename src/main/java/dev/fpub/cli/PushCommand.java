package dev.fpub.cli;

import dev.fpub.artifact.Packer;
import dev.fpub.index.Index;
import dev.fpub.oci.Stores;
import dev.fpub.problem.Failure;
import dev.fpub.problem.FindingPolicy;
import dev.fpub.project.Destinations;
import dev.fpub.project.Project;
import dev.fpub.project.ProjectFile;
import dev.fpub.project.Versions;
import dev.fpub.publish.Outcome;
import dev.fpub.publish.Plan;
import dev.fpub.release.Draft;
import dev.fpub.release.IndexedSigner;
import dev.fpub.release.Preparation;
import dev.fpub.release.Publication;
import dev.fpub.tasks.Parallel;
import dev.fpub.tasks.Task;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;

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
    @CommandLine.Spec
    private CommandSpec spec;

    @Mixin
    private FileOptions files;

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
    private FindingOptions findings;

    @Mixin
    private MetadataOptions metadata;

    @Mixin
    private RegistryOptions registry;

    @Override
    public int run(Console console) {
        Network network = registry.connect(project.directory(), console).prepared(!dryRun);
        Packer packer = ReleaseOptions.packer(console.environment());
        Optional<Project> opened = files.hasReference() ? Optional.empty() : Optional.of(openProject(packer, console));
        FindingPolicy verdict = findings.verdict(console)
                .ignoring(opened.map(found -> found.file().ignore()).orElse(List.of()));
        Draft draft = opened.map(found -> projectDraft(found, network)).orElseGet(() -> fileDraft(packer, console));
        Optional<IndexedSigner> signer = signer(opened, network, console);
        Stores stores = network.storesFor(draft.registry());

        List<Plan> plans =
                new Preparation(stores, Network.access(dryRun), packer, verdict, signer, release.force()).plan(draft);
        Supplier<List<Outcome>> apply = () -> new Publication(stores, verdict, signer).apply(plans, draft.index());
        console.result(PushResult.of(plans, draft.index().map(Draft.IndexUpdate::file), dryRun, apply, console));
        return 0;
    }

    private Project openProject(Packer packer, Console console) {
        refuse(
                "--type --name --platform --depends-on",
                "needs a REF and a FILE",
                "Give them, or state this in fpub.yaml.");
        return project.open(
                Optional.ofNullable(index), project.only().isEmpty() ? packer::prepare : payload -> {}, console);
    }

    private Draft projectDraft(Project opened, Network network) {
        List<String> names = Stream.concat(opened.file().dependencyIndexes().stream(), dependencyIndexes.stream())
                .toList();
        Task<List<Index>> indexes = Task.start(() -> Parallel.map(names, network.documents()::index));
        Versions versions = new Versions(opened, release.version(), release.snapshot());
        return release.ofProject(versions, new Destinations(opened, project.registry()), metadata.metadata())
                .draft(project.only(), indexes.join(), network.layout().stream().toList());
    }

    private Draft fileDraft(Packer packer, Console console) {
        refuse(
                "--snapshot --only --registry --dependency-index",
                "is for a project, not for REF",
                "Leave out REF and FILE, or this flag.");
        if (index == null) {
            refuse(
                    "--description --home --license --keyword --maintainer --source",
                    "describes an index entry",
                    "Add --index FILE.");
        }
        Optional<Path> indexFile = Optional.ofNullable(index).map(project.directory()::resolve);
        return files.release(release, project.directory())
                .draft(project.reading(false, packer::prepare, console), indexFile, metadata.metadata());
    }

    private Optional<IndexedSigner> signer(Optional<Project> opened, Network network, Console console) {
        if (publicKey != null && index == null && opened.isEmpty()) {
            console.notice("--public-key has no effect without --index");
        }
        // A pull request's dry run has no secrets, and signs nothing anyway.
        ProjectFile.Sign configured = opened.filter(found -> !dryRun || signKey != null || publicKey != null)
                .map(found -> found.file().sign())
                .orElse(ProjectFile.Sign.NONE);
        return new Signers(project.directory(), network, console.environment())
                .of(Signers.merged(signKey, signKeyless, publicKey, configured));
    }

    private void refuse(String flags, String reason, String fix) {
        for (String flag : flags.split(" ")) {
            if (spec.commandLine().getParseResult().hasMatchedOption(flag)) {
                throw Failure.usage(flag + " " + reason, fix);
            }
        }
    }
}
