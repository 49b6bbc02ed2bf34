package dev.fpub.cli;

import dev.fpub.files.SharedFile;
import dev.fpub.index.Index;
import dev.fpub.index.MergedIndexes;
import dev.fpub.mirror.Mirror;
import dev.fpub.mirror.Transfer;
import dev.fpub.oci.Reference;
import dev.fpub.oci.Store;
import dev.fpub.oci.Stores;
import dev.fpub.problem.Failure;
import dev.fpub.project.ProjectFile;
import dev.fpub.publish.Outcome;
import dev.fpub.publish.Plan;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        header = "Copy an artifact, or a whole index, between registries and layouts.",
        customSynopsis = {"fpub copy SRC DST [OPTIONS]", "       fpub copy --index FILE|URL --to HOST/PATH [OPTIONS]"},
        description = {
            "",
            "Keeps digests and signatures, and guards tags as a push does. A login given by --username or FPUB_USERNAME goes to the destination alone, or to the source if the destination is a layout.",
            ""
        },
        footer = {
            "  fpub copy staging.acme.example/plugin/hello:1.2.3 ghcr.io/acme/plugin/hello",
            "  fpub copy ghcr.io/acme/plugin/hello ghcr.io/acme/plugin/hello --all --to-layout /media/usb",
            "  fpub copy --index index.yaml --to mirror.acme.example/falco --output mirror.yaml",
            "  fpub copy --index mirror.yaml --from-layout /media/usb --to registry.internal/falco"
        })
final class CopyCommand implements Job {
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

    @Option(names = "--from-layout", paramLabel = "DIR", description = "Read from OCI layouts in DIR.")
    private @Nullable Path fromLayout;

    @Option(names = "--to-layout", paramLabel = "DIR", description = "Write to OCI layouts in DIR.")
    private @Nullable Path toLayout;

    @Option(
            names = "--index",
            paramLabel = "FILE|URL",
            description = "Copy this index's entries and their dependencies.")
    private @Nullable String index;

    @Option(
            names = "--to",
            paramLabel = "HOST/PATH",
            description = "With --index: the mirror, below which each repository keeps its path.")
    private @Nullable String mirror;

    @Option(
            names = {"-o", "--output"},
            paramLabel = "FILE",
            description = "With --index: the index to write (default: index.mirror.yaml).")
    private Path output = Path.of("index.mirror.yaml");

    @Option(
            names = "--dependency-index",
            paramLabel = "FILE|URL",
            description = "With --index: where to look up other dependencies. Repeatable.")
    private List<String> dependencyIndexes = new ArrayList<>();

    @Option(names = "--dry-run", description = "Print the plan, and write nothing.")
    private boolean dryRun;

    @Option(names = "--force", description = "Replace a published version, and move floating tags backwards.")
    private boolean force;

    @Mixin
    private FindingOptions findings;

    @Mixin
    private RegistryOptions registry;

    @Override
    public int run(Console console) {
        Network network = registry.connect(console);
        Optional<Path> writtenLayout = Optional.ofNullable(toLayout).or(network::layout);
        Stores from = network.stores(Optional.ofNullable(fromLayout).or(network::layout));
        Stores to = network.stores(writtenLayout);
        if (index != null && mirror != null && source == null) {
            String base = ProjectFile.checkedRegistry(mirror);
            network.keychain().aimAt(base);
            Index own = network.documents().index(index).valid();
            MergedIndexes directory = new MergedIndexes(
                    Stream.concat(dependencyIndexes.stream().map(network.documents()::index), Stream.of(own))
                            .toList());
            Mirror.Planned planned = new Mirror(own, directory, from, to, Network.access(dryRun), base, force)
                    .plan(all, findings.verdict(console));
            return finish(planned.transfers(), Optional.of(planned.index()), console);
        }
        if (source == null || destination == null || index != null || mirror != null) {
            throw Failure.usage(
                    "copy takes SRC and DST, or --index and --to", "See `fpub copy --help` for both forms.");
        }
        Reference origin = Reference.parse(source);
        Reference target = Reference.parse(destination);
        if (target.digest() != null || (all && !(origin.isBare() && target.isBare()))) {
            throw Failure.usage(
                    "DST takes no digest, and with --all neither side takes a tag", "Give HOST/PATH alone.");
        }
        network.keychain()
                .aimAt((writtenLayout.isPresent() ? origin : target)
                        .repository()
                        .host());
        Store read = from.open(origin.repository(), Stores.Access.READ);
        Transfer transfer = new Transfer(read, to.open(target.repository(), Network.access(dryRun)), force);
        List<Plan> plans = all
                ? transfer.some(Transfer.everyVersion(read))
                : transfer.one(
                        origin.selector(),
                        Optional.ofNullable(target.tag()).stream().toList());
        return finish(Map.of(transfer, plans), Optional.empty(), console);
    }

    private int finish(Map<Transfer, List<Plan>> transfers, Optional<byte[]> mirrorIndex, Console console) {
        Supplier<List<Outcome>> apply = () -> {
            List<Outcome> outcomes = Transfer.apply(transfers, console);
            mirrorIndex.ifPresent(bytes ->
                    console.step(output + (SharedFile.edit(output, old -> bytes) ? " updated" : " is current")));
            return outcomes;
        };
        console.result(PushResult.of(
                transfers.values().stream().flatMap(List::stream).toList(), Optional.empty(), dryRun, apply, console));
        return 0;
    }
}
