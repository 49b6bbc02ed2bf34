package dev.fpub.app.command;

import dev.fpub.app.option.DeploymentOptions;
import dev.fpub.app.option.ProjectOptions;
import dev.fpub.app.option.RegistryOptions;
import dev.fpub.app.option.RulesOptions;
import dev.fpub.app.report.Console;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.yaml.JsonObject;
import dev.fpub.command.snippet.Deliverable;
import dev.fpub.command.snippet.Delivery;
import dev.fpub.command.snippet.DeliveryReader;
import dev.fpub.command.snippet.LocalFalco;
import dev.fpub.command.snippet.Snippet;
import dev.fpub.publishing.deployment.DeploymentReader;
import dev.fpub.publishing.index.Entry;
import dev.fpub.publishing.project.Address;
import dev.fpub.publishing.project.AddressBook;
import dev.fpub.publishing.project.Project;
import dev.fpub.publishing.remote.Documents;
import dev.fpub.publishing.remote.Network;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        header = "Print what users paste to deploy the artifacts.",
        description =
                "Names the files and dependencies of what is published. Helm values repeat the chart's defaults, and the operator's resources spell out every dependency.",
        footer = {
            "fpub snippet helm > values.yaml",
            "fpub snippet falco > falco.yaml && falco -c falco.yaml ",
            "fpub snippet operator hello-rules:stable",
            "fpub snippet falcoctl --index https://acme.example/index.yaml"
        })
public final class SnippetCommand implements CliCommand {
    @Parameters(
            index = "0",
            paramLabel = "FORM",
            description = {
                "helm, operator, falcoctl or falco.",
                "The last is a whole falco.yaml that runs the work tree's plugin and rules with no driver."
            })
    private String form;

    @Parameters(index = "1..*", paramLabel = "NAME", description = "An artifact, or NAME:TAG (default: all).")
    private List<String> names = new ArrayList<>();

    @Option(names = "--index", paramLabel = "FILE|URL", description = "Take this index's artifacts, not the project's.")
    private Optional<String> index = Optional.empty();

    @Option(
            names = "--index-url",
            paramLabel = "URL",
            description = {"Where users find the index.", "The default is its URL, or its place on GitHub."})
    private Optional<String> indexUrl = Optional.empty();

    @Option(
            names = "--dependency-index",
            paramLabel = "INDEX",
            description = "Look up dependencies in this file or URL too.")
    private List<String> dependencyIndexes = new ArrayList<>();

    @Option(names = "--dry-run", description = "Changes nothing, since a snippet never writes.")
    boolean dryRun;

    @Mixin
    private ProjectOptions project;

    @Mixin
    private RegistryOptions registry;

    @Override
    public int run(Console console) {
        if (form.equals(LocalFalco.FORM)) {
            return printLocal(console);
        }
        Snippet snippet = Snippet.named(form);
        Network network = registry.connect(project.directory(), console);
        Project opened = project.open(console);
        Optional<String> url = snippet.needsIndex() ? Optional.of(indexUrl(opened)) : Optional.empty();
        List<Entry> entries = index.map(name -> network.documents().index(name).valid())
                .orElseGet(opened::index)
                .entries();
        DeliveryReader reader =
                index.isEmpty() ? ofProject(opened, network, console) : ofIndex(index.get(), entries, network, console);

        Delivery deployment = reader.read(
                Stream.concat(names.stream(), project.only().stream()).toList());
        for (String each :
                Stream.concat(reader.usedIndexUrls().stream(), url.stream()).toList()) {
            deployment = deployment.withIndex(each);
        }
        List<String> lines = snippet.lines(deployment, entries);
        console.print(
                new JsonObject()
                        .put("form", snippet)
                        .put("artifacts", deployment.all(), SnippetCommand::toJson)
                        .put("text", String.join("\n", lines) + "\n"),
                lines);
        return 0;
    }

    private int printLocal(Console console) {
        if (!names.isEmpty() || index.isPresent() || indexUrl.isPresent() || !dependencyIndexes.isEmpty()) {
            throw Failure.usage(
                    "`snippet falco` runs the work tree's files, so it takes no names and no index",
                    "Leave those out. --only picks a rulesfile.");
        }
        DeploymentReader deployments =
                new DeploymentOptions().reader(project, registry.onDemand(project, console), console);
        List<String> lines =
                new LocalFalco(new RulesOptions().choice(List.of(), project, deployments, console), console).lines();
        console.print(new JsonObject().put("form", form).put("text", String.join("\n", lines) + "\n"), lines);
        return 0;
    }

    private DeliveryReader ofProject(Project opened, Network network, Console console) {
        List<Address> own = new AddressBook(project.destinations(opened)).of(List.of());
        return new DeliveryReader(
                own,
                Optional.of(opened),
                Stream.of(
                                opened.file().dependencyIndexes(),
                                dependencyIndexes,
                                opened.index().entries().isEmpty()
                                        ? List.<String>of()
                                        : List.of(opened.indexFile()
                                                .toAbsolutePath()
                                                .toString()))
                        .flatMap(List::stream)
                        .toList(),
                own.get(0).repository().host(),
                network,
                console.bases(project.directory(), () -> network));
    }

    private DeliveryReader ofIndex(String name, List<Entry> entries, Network network, Console console) {
        if (entries.isEmpty()) {
            throw Failure.usage("the index has no entries", "Give one that lists the artifacts.");
        }
        return new DeliveryReader(
                entries.stream().flatMap(entry -> Address.of(entry).stream()).toList(),
                Optional.empty(),
                dependencyIndexes,
                project.registry().orElseGet(() -> Documents.onlyHost(entries, List.of(name))),
                network,
                console.bases(project.directory(), () -> network));
    }

    private String indexUrl(Project opened) {
        return indexUrl.or(() -> index.filter(Documents::isUrl))
                .or(() -> opened.urlOnGitHub(
                        index.map(project.directory()::resolve).orElseGet(opened::indexFile)))
                .orElseThrow(() -> Failure.usage(
                        "fpub cannot tell where users find the index: it is not a file of a repository on GitHub",
                        "Give its address with --index-url URL."));
    }

    private static JsonObject toJson(Deliverable artifact) {
        return new JsonObject()
                .put("name", artifact.name())
                .put("type", artifact.type())
                .put("repository", artifact.repository())
                .put("tag", artifact.pinned())
                .put("files", artifact.files());
    }
}
