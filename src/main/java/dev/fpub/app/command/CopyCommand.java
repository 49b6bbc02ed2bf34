package dev.fpub.app.command;

import dev.fpub.app.option.FindingOptions;
import dev.fpub.app.option.RegistryOptions;
import dev.fpub.app.option.SignFormatOption;
import dev.fpub.app.report.Console;
import dev.fpub.app.report.PushResult;
import dev.fpub.base.problem.Failure;
import dev.fpub.command.copy.Copy;
import dev.fpub.publishing.project.ProjectFile;
import dev.fpub.publishing.remote.Network;
import dev.fpub.registry.oci.Reference;
import dev.fpub.registry.signing.Signature;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        header = "Copy an artifact, or a whole index, between registries and layouts.",
        customSynopsis = {"fpub copy SRC DST [OPTIONS]", "fpub copy --index FILE|URL --to HOST/PATH [OPTIONS]"},
        description =
                "Keeps digests, signatures and yanks, and guards tags as a push does. A login given by --username or FPUB_USERNAME goes to the destination alone, or to the source if the destination is a layout.",
        footer = {
            "fpub copy staging.acme.example/plugin/hello:1.2.3 ghcr.io/acme/plugin/hello",
            "fpub copy ghcr.io/acme/hello ghcr.io/acme/hello --all --to-layout /media/usb",
            "fpub copy --index index.yaml --to mirror.acme.example/falco -o mirror.yaml",
            "fpub copy --index mirror.yaml --from-layout /media/usb --to registry.internal"
        })
public final class CopyCommand implements CliCommand {
    @Parameters(
            index = "0",
            arity = "0..1",
            paramLabel = "SRC",
            description = "HOST/PATH[:TAG|@DIGEST]; the default tag is latest.")
    private @Nullable String source;

    @Parameters(
            index = "1",
            arity = "0..1",
            paramLabel = "DST",
            description = "HOST/PATH, with a tag to write that one alone.")
    private @Nullable String destination;

    @Option(names = "--all", description = "Copy every version.")
    private boolean all;

    @Option(names = "--dry-run", description = "Print the plan, and write nothing.")
    private boolean dryRun;

    @Option(names = "--from-layout", paramLabel = "DIR", description = "Read from OCI layouts in DIR.")
    private Optional<Path> fromLayout = Optional.empty();

    @Option(names = "--to-layout", paramLabel = "DIR", description = "Write to OCI layouts in DIR.")
    private Optional<Path> toLayout = Optional.empty();

    @Option(
            names = "--index",
            paramLabel = "FILE|URL",
            description = "Copy this index's entries and their dependencies.")
    private @Nullable String index;

    @Option(
            names = "--to",
            paramLabel = "HOST/PATH",
            description = {"With --index: the mirror.", "Each repository keeps its path below it."})
    private @Nullable String mirror;

    @Option(
            names = {"-o", "--output"},
            paramLabel = "FILE",
            description = "The mirror's index (default: index.mirror.yaml).")
    private Path output = Path.of("index.mirror.yaml");

    @Option(
            names = "--dependency-index",
            paramLabel = "INDEX",
            description = "Look up dependencies in this file or URL too.")
    private List<String> dependencyIndexes = new ArrayList<>();

    @Option(
            names = "--only",
            paramLabel = "NAME",
            description = {
                "With --index: this entry and its dependencies.",
                "They are added to the mirror's index, if it exists."
            })
    private List<String> only = new ArrayList<>();

    @Option(
            names = "--public-key",
            paramLabel = "PLACE",
            description = {
                "Where the mirror's users find the signing key.",
                "A path, a URL or env://NAME. With several keys, write each as ENTRY=PLACE."
            })
    private List<String> publicKeys = new ArrayList<>();

    @Option(names = "--force", description = "Replace a published version; let tags move back.")
    private boolean force;

    @Mixin
    private FindingOptions findings;

    @Mixin
    private SignFormatOption format;

    @Mixin
    private RegistryOptions registry;

    @Override
    public int run(Console console) {
        Network network = registry.connect(console);
        Copy copy = new Copy(
                fromLayout.map(network::withLayout).orElse(network),
                toLayout.map(network::withLayout).orElse(network),
                force,
                format.formats().orElse(Signature.Format.BOTH),
                findings.policy(),
                console);
        console.printWithFindings(PushResult.ofCopy(copy.run(request(), dryRun), dryRun, network));
        return 0;
    }

    private Copy.Request request() {
        if (index != null && mirror != null && source == null) {
            return new Copy.OfIndex(
                    index,
                    new Copy.Entries(only, dependencyIndexes, publicKeys),
                    ProjectFile.checkedRegistry(mirror),
                    all,
                    output);
        }
        if (source == null || destination == null || index != null || mirror != null) {
            throw Failure.usage(
                    "copy takes SRC and DST, or --index and --to", "See `fpub copy --help` for both forms.");
        }
        if (!only.isEmpty() || !publicKeys.isEmpty()) {
            throw Failure.usage("--only and --public-key are for --index", "Leave them out, or copy an index.");
        }
        return new Copy.OfRepository(Reference.parse(source), Reference.parse(destination), all);
    }
}
