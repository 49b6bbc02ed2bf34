package dev.fpub.cli;

import dev.fpub.falco.FalcoRelease;
import dev.fpub.index.Entry;
import dev.fpub.index.Index;
import dev.fpub.index.MergedIndexes;
import dev.fpub.oci.Platform;
import dev.fpub.oci.Stores;
import dev.fpub.problem.Failure;
import dev.fpub.problem.Finding;
import dev.fpub.problem.Spelling;
import dev.fpub.project.ProjectFile;
import dev.fpub.store.Documents;
import dev.fpub.tasks.Memo;
import dev.fpub.tasks.Parallel;
import dev.fpub.verify.ArtifactCache;
import dev.fpub.verify.SignatureCheck;
import dev.fpub.verify.Verifier;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        header = "Check that falcoctl can install what an index lists, on every platform.",
        description = {
            "",
            "Resolves dependencies, checks digests, archives, signatures and floating tags. What it cannot check is reported as unchecked, and is no failure.",
            ""
        },
        footer = {
            "  fpub verify",
            "  fpub verify --anonymous --falco 0.43",
            "  fpub verify hello-rules --index https://falcosecurity.github.io/falcoctl/index.yaml \\",
            "      --index index.yaml"
        })
final class VerifyCommand implements Job {
    @Parameters(paramLabel = "NAME", description = "The entries to verify (default: all).")
    private List<String> names = new ArrayList<>();

    @Option(
            names = "--index",
            paramLabel = "FILE|URL",
            description = "An index; of several, the later wins (default: the project's).")
    private List<String> indexes = new ArrayList<>();

    @Option(
            names = "--dependency-index",
            paramLabel = "FILE|URL",
            description = "An index whose entries are only looked up. Repeatable.")
    private List<String> dependencyIndexes = new ArrayList<>();

    @Option(names = "--anonymous", description = "Use no credentials, as a user of a public artifact does.")
    private boolean anonymous;

    @Option(
            names = "--falco",
            paramLabel = "RELEASE",
            description = "Check plugins' API version against this Falco, such as 0.43.")
    private @Nullable String falco;

    @Option(
            names = "--platform",
            paramLabel = "OS/ARCH",
            description = "Demand this platform (default: those that each plugin has). Repeatable.")
    private List<String> platforms = new ArrayList<>();

    @Option(
            names = "--registry",
            paramLabel = "HOST",
            description =
                    "The registry that --username or FPUB_USERNAME is for (default: the only one in a local index).")
    private @Nullable String loginHost;

    @Option(
            names = {"-C", "--directory"},
            paramLabel = "DIR",
            description = "Run as if started in DIR.")
    private Path directory = Path.of("");

    @Mixin
    private FindingOptions findings;

    @Mixin
    private RegistryOptions registry;

    @Override
    public int run(Console console) {
        Optional<FalcoRelease> release = Optional.ofNullable(falco).map(FalcoRelease::parse);
        ProjectFile file = ProjectFile.in(directory);
        Network network = registry.connect(directory, console);
        List<String> subjects = indexes.isEmpty() ? List.of(file.indexFile()) : indexes;
        List<Index> given = Parallel.map(subjects, network.documents()::index);
        List<Index> lookedUp = Parallel.map(
                Stream.concat(
                                indexes.isEmpty() ? file.dependencyIndexes().stream() : Stream.empty(),
                                dependencyIndexes.stream())
                        .toList(),
                network.documents()::index);
        MergedIndexes all = new MergedIndexes(
                Stream.concat(lookedUp.stream(), given.stream()).toList());

        List<Finding> found = new ArrayList<>(
                given.stream().flatMap(index -> index.findings().stream()).toList());
        List<Entry> entries = found.stream().anyMatch(Finding::isError)
                ? List.of()
                : (names.isEmpty() ? new MergedIndexes(given).names() : names)
                        .stream()
                                .map(name -> all.entry(name)
                                        .orElseThrow(() -> Failure.usage(
                                                "no given index has an entry '" + name + "'",
                                                Spelling.hint(name, all.names())
                                                        .orElse("Check the name, or add --index."))))
                                .toList();
        Stores stores = network.storesFor(loginHost != null ? loginHost : onlyHost(entries, subjects));
        Memo<String, Optional<String>> keys = new Memo<>(network.documents()::key);
        Verifier verifier = new Verifier(
                all,
                new ArtifactCache(stores, anonymous ? Stores.Access.ANONYMOUS : Stores.Access.READ),
                new SignatureCheck(keys::get),
                release,
                platforms.stream().map(Platform::parse).map(Platform::canonical).toList());
        found.addAll(Parallel.flatMap(entries, verifier::findings));
        return FindingsReport.print(
                found,
                findings.verdict(console).ignoring(file.ignore()),
                entries.size() + (entries.size() == 1 ? " entry" : " entries"),
                console);
    }

    /** An index that came over the network does not get to choose where a password goes. */
    private static String onlyHost(List<Entry> entries, List<String> subjects) {
        List<String> hosts = entries.stream()
                .map(entry -> entry.repository().host())
                .distinct()
                .toList();
        return hosts.size() == 1 && subjects.stream().noneMatch(Documents::isUrl) ? hosts.get(0) : "";
    }
}
