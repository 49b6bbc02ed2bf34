package dev.fpub.cli;

import dev.fpub.files.Content;
import dev.fpub.git.FileCommit;
import dev.fpub.git.UnifiedDiff;
import dev.fpub.index.Catalogue;
import dev.fpub.index.EntryEdit;
import dev.fpub.index.Index;
import dev.fpub.index.IndexChange;
import dev.fpub.index.Metadata;
import dev.fpub.listing.IndexEntries;
import dev.fpub.listing.IndexPublication;
import dev.fpub.oci.Reference;
import dev.fpub.problem.Failure;
import dev.fpub.problem.FindingPolicy;
import dev.fpub.project.Descriptions;
import dev.fpub.project.Destinations;
import dev.fpub.project.Project;
import dev.fpub.yaml.JsonObject;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        header = "Add, update or remove entries of falcoctl's index.yaml, and publish it.",
        description = {
            "",
            "With no REF, regenerates the project's entries, with no network. Other entries, hand-written fields and comments are kept, and a current file is not touched.",
            ""
        },
        footer = {
            "  fpub index",
            "  fpub index --check",
            "  fpub index ghcr.io/acme/plugin/hello --keyword audit --maintainer 'Acme <oss@acme.example>'",
            "  fpub index --remove old-rules",
            "  fpub index --from registry.yaml --registry ghcr.io/falcosecurity/plugins",
            "  fpub index --commit --branch gh-pages --push"
        })
final class IndexCommand implements Job {
    @Parameters(paramLabel = "REF", description = "A published artifact, whose name and type the entry takes.")
    private List<String> references = new ArrayList<>();

    @Option(
            names = {"-f", "--file", "--index"},
            paramLabel = "FILE",
            description = "The index (default: index.yaml, or the one that fpub.yaml names).")
    private @Nullable Path file;

    @Option(names = "--remove", paramLabel = "NAME", description = "Drop this entry. Repeatable.")
    private List<String> removals = new ArrayList<>();

    @Option(names = "--check", description = "Write nothing; exit 1 with a diff if the file is out of date or invalid.")
    private boolean check;

    @Option(names = "--from", paramLabel = "FILE", description = "Take entries from a registry.yaml; needs --registry.")
    private @Nullable Path catalogue;

    @Option(names = "--offline", description = "With --from: list every entry, without asking which are published.")
    private boolean offline;

    @Option(names = "--as-is", description = "Regenerate nothing: only sort, check or commit the file.")
    private boolean asIs;

    @Option(names = "--commit", description = "Commit the file, and nothing else.")
    private boolean commit;

    @Option(
            names = "--branch",
            paramLabel = "NAME",
            description = "The branch to commit to (default: the remote's own).")
    private @Nullable String branch;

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
        if ((!commit && (push || branch != null)) || (commit && check)) {
            throw Failure.usage(
                    "--push and --branch need --commit, which --check excludes",
                    "Run: fpub index --commit [--branch NAME] [--push]");
        }
        Project opened = project.open(Optional.ofNullable(file), console);
        Path path = opened.indexFile();
        Optional<FileCommit> git = commit ? Optional.of(new FileCommit(path, console.environment())) : Optional.empty();
        FindingPolicy verdict = findings.verdict(console).ignoring(opened.file().ignore());
        verdict.require(opened.index().findings());
        removals.stream()
                .filter(name -> opened.index().entry(name).isEmpty())
                .forEach(name -> console.notice(path + " has no entry '" + name + "' to remove"));

        IndexChange change = new IndexChange(edits(opened, verdict, console), removals);
        if (change.edits().isEmpty() && catalogue == null && !Files.exists(path)) {
            throw Failure.usage(
                    path + " does not exist, and there is nothing to put in it",
                    "Give a REF, or run this in a project whose plugin is built.");
        }
        JsonObject result = new JsonObject().put("file", path).put("entries", new TreeSet<>(change.editedNames()));
        if (check) {
            return compare(opened.index(), change, result, console);
        }
        result.put("changed", Index.update(path, change, console));
        git.ifPresent(repository -> {
            Set<String> named = asIs ? Set.copyOf(project.only()) : change.editedNames();
            FileCommit.Result made = new IndexPublication(path, repository, console)
                    .publish(change, named, Optional.ofNullable(branch), push);
            console.step(made.commit()
                    .map(id -> (push ? "pushed " : "committed ") + id + " to " + made.branch())
                    .orElse(made.branch() + " is current"));
            result.put("path", repository.path())
                    .put("branch", made.branch())
                    .put("commit", made.commit().orElse(null));
        });
        console.result(result, List.of());
        return 0;
    }

    private List<EntryEdit> edits(Project opened, FindingPolicy verdict, Console console) {
        List<EntryEdit> edits = new ArrayList<>();
        if (catalogue != null || !references.isEmpty()) {
            Network network = registry.connect(project.directory(), console);
            if (catalogue != null) {
                String base = project.registry()
                        .orElseThrow(() -> Failure.usage(
                                "--from needs --registry",
                                "Add --registry HOST/PATH, below which the catalogue's artifacts are published."));
                Path source = project.directory().resolve(catalogue);
                Catalogue parsed =
                        Catalogue.parse(source.toString(), Content.of(source).readDocument());
                edits.addAll(IndexEntries.ofCatalogue(
                        parsed, base, offline ? Optional.empty() : Optional.of(network.storesFor(base)), console));
            }
            List<Reference> parsed = references.stream().map(Reference::parse).toList();
            parsed.stream()
                    .findFirst()
                    .ifPresent(first -> edits.addAll(IndexEntries.ofPublished(
                            parsed, network.storesFor(first.repository().host()), metadata.metadata())));
        } else if (!asIs && removals.isEmpty() && !opened.isEmpty()) {
            edits.addAll(IndexEntries.ofProject(
                    opened.select(project.only()),
                    new Destinations(opened, project.registry()),
                    new Descriptions(opened, metadata.metadata()),
                    verdict));
        } else if (!metadata.metadata().equals(Metadata.NONE)) {
            throw Failure.usage("there is no entry for the metadata flags to describe", "Give the artifact's REF too.");
        }
        return edits;
    }

    private static int compare(Index index, IndexChange change, JsonObject result, Console console) {
        byte[] wanted = index.edited(change);
        boolean current = Arrays.equals(index.bytes(), wanted);
        String diff = current ? "" : UnifiedDiff.between(index.name(), index.bytes(), wanted);
        console.step(
                index.name() + (current ? " is current" : " is out of date; run the same command without --check"));
        console.result(
                result.put("changed", !current).put("diff", diff), diff.lines().toList());
        return current ? 0 : Failure.Kind.REFUSED.exitCode();
    }
}
