package dev.fpub.app.command;

import dev.fpub.app.option.FindingOptions;
import dev.fpub.app.option.MetadataOptions;
import dev.fpub.app.option.ProjectOptions;
import dev.fpub.app.option.RegistryOptions;
import dev.fpub.app.report.Console;
import dev.fpub.app.report.IndexResult;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.tasks.Lazy;
import dev.fpub.command.index.IndexCommit;
import dev.fpub.command.index.IndexRequest;
import dev.fpub.command.index.IndexUpkeep;
import dev.fpub.publishing.git.FileCommit;
import dev.fpub.publishing.git.UnifiedDiff;
import dev.fpub.publishing.index.PreparedIndex;
import dev.fpub.publishing.project.Project;
import dev.fpub.publishing.remote.Network;
import dev.fpub.registry.oci.Reference;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        header = "Add, update or remove entries of index.yaml, and commit it.",
        description =
                "With no REF, regenerates the project's entries. Other entries, hand-written fields and comments are kept, and a current file is not touched.",
        footer = {
            "fpub index",
            "fpub index --check",
            "fpub index ghcr.io/acme/plugin/hello --maintainer 'Acme <oss@acme.example>'",
            "fpub index --remove old-rules",
            "fpub index --from registry.yaml --registry ghcr.io/falcosecurity/plugins",
            "fpub index --commit --branch gh-pages --push"
        })
public final class IndexCommand implements CliCommand {
    @Parameters(
            paramLabel = "REF",
            description = {"A published artifact to list.", "The entry takes its name and type."})
    private List<String> references = new ArrayList<>();

    @Option(
            names = {"-f", "--file", "--index"},
            paramLabel = "FILE",
            description = "The index (default: fpub.yaml's, or index.yaml).")
    private Optional<Path> file = Optional.empty();

    @Option(names = "--remove", paramLabel = "NAME", description = "Drop this entry.")
    private List<String> removals = new ArrayList<>();

    @Option(
            names = "--check",
            description = {"Write nothing; exit 1 if the file is out of date.", "It prints the difference."})
    private boolean check;

    @Option(
            names = "--from",
            paramLabel = "FILE",
            description = {"Take entries from a registry.yaml.", "It needs --registry."})
    private Optional<Path> catalogue = Optional.empty();

    @Option(
            names = "--offline",
            description = {
                "Do not ask whether a repository has a latest.",
                "It is asked with --from, and before an entry moves."
            })
    private boolean offline;

    @Option(names = "--as-is", description = "Only sort, check or commit; regenerate nothing.")
    private boolean asIs;

    @Option(names = "--commit", description = "Commit the file, and nothing else.")
    private boolean commit;

    @Option(names = "--branch", paramLabel = "NAME", description = "The branch to commit to (default: the usual one).")
    private Optional<String> branch = Optional.empty();

    @Option(names = "--push", description = "Make the commit on origin's newest, and push it.")
    private boolean push;

    @Mixin
    private MetadataOptions metadata;

    @Mixin
    private ProjectOptions project;

    @Mixin
    private FindingOptions findings;

    @Mixin
    private RegistryOptions registry;

    @Override
    public int run(Console console) {
        if ((!commit && (push || branch.isPresent())) || (commit && check)) {
            throw Failure.usage(
                    "--push and --branch need --commit, which --check excludes",
                    "Run: fpub index --commit [--branch NAME] [--push]");
        }
        Project opened = project.open(file, project.loadingReader(console), console);
        // The repository is opened first, so that nothing is written where there is none to commit to.
        Optional<IndexCommit> committer = commit ? Optional.of(committer(opened, console)) : Optional.empty();
        Lazy<Network> network = new Lazy<>(() -> registry.connect(project.directory(), console));
        PreparedIndex index = new IndexUpkeep(
                        project.destinations(opened), () -> network.get(), findings.policy(opened.file()), console)
                .prepare(request());
        if (check) {
            return printDifference(index, console);
        }
        boolean changed = index.write(console);
        Set<String> named = asIs ? Set.copyOf(project.only()) : index.change().editedNames();
        console.print(new IndexResult(
                index,
                changed,
                committer.map(git -> new IndexResult.Commit(git.git().path(), git.carry(index, named)))));
        return 0;
    }

    private IndexRequest request() {
        Optional<IndexRequest.FromCatalogue> from = catalogue.map(path -> new IndexRequest.FromCatalogue(
                project.directory().resolve(path),
                project.registry()
                        .orElseThrow(() -> Failure.usage(
                                "--from needs --registry",
                                "Add --registry HOST/PATH, below which the catalogue's artifacts are published."))));
        return new IndexRequest(
                references.stream().map(Reference::parse).toList(),
                from,
                removals,
                asIs,
                project.only(),
                metadata.metadata(),
                offline);
    }

    private IndexCommit committer(Project opened, Console console) {
        return new IndexCommit(
                new FileCommit(
                        opened.indexFile(),
                        console.environment(),
                        console.ciJob().gitIdentity()),
                branch,
                push,
                console);
    }

    private static int printDifference(PreparedIndex index, Console console) {
        String diff = index.isCurrent()
                ? ""
                : UnifiedDiff.between(index.file().toString(), index.before().bytes(), index.after());
        console.step(index.file()
                + (index.isCurrent() ? " is current" : " is out of date; run the same command without --check"));
        console.print(
                IndexResult.describe(index).put("changed", !index.isCurrent()).put("diff", diff),
                diff.lines().toList());
        return index.isCurrent() ? 0 : Failure.Kind.REFUSED.exitCode();
    }
}
