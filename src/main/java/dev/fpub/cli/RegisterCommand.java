package dev.fpub.cli;

import dev.fpub.files.Content;
import dev.fpub.files.SharedFile;
import dev.fpub.files.TextFile;
import dev.fpub.index.Catalogue;
import dev.fpub.index.Metadata;
import dev.fpub.index.RegistryEntry;
import dev.fpub.listing.Registering;
import dev.fpub.problem.FindingPolicy;
import dev.fpub.project.Descriptions;
import dev.fpub.project.Project;
import dev.fpub.yaml.JsonObject;
import java.nio.file.Path;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        header = "Print the plugin's entry for Falco's plugin registry, checked against that file.",
        description = {"", "Checks the name, id and source, and offers the next free id.", ""},
        footer = {
            "  fpub register --registry-file ../plugins/registry.yaml",
            "  fpub register --registry-file ../plugins/registry.yaml --maintainer 'Acme <oss@acme.example>' --write"
        })
final class RegisterCommand implements Job {
    @Parameters(arity = "0..1", paramLabel = "PLUGIN", description = "The plugin's file (default: the project's).")
    private @Nullable Path file;

    @Option(
            names = "--registry-file",
            paramLabel = "FILE",
            required = true,
            description = "The registry.yaml of falcosecurity/plugins.")
    private Path registryFile;

    @Option(names = "--write", description = "Add the entry to that file, and leave the rest as it is.")
    private boolean write;

    @Mixin
    private MetadataOptions metadata;

    @Mixin
    private ProjectOptions project;

    @Override
    public int run(Console console) {
        Path path = project.directory().resolve(registryFile);
        byte[] bytes = Content.of(path).readDocument();
        Catalogue catalogue = Catalogue.ofPlugins(path.toString(), bytes);
        Project opened = project.open(Optional.empty(), console);
        LoadedPlugin plugin = LoadedPlugin.find(file, opened, project, console);
        Metadata described = describe(plugin, opened);
        boolean hasRules = plugin.component()
                .filter(component -> !opened.rulesOf(component).isEmpty())
                .isPresent();
        String rulesUrl = hasRules && !described.home().isEmpty() ? described.home() + "/tree/HEAD/rules" : "";

        Registering registering =
                Registering.of(plugin.contents(), plugin.info(), described, rulesUrl, catalogue, console);
        new FindingPolicy(Set.of(), false, console).require(registering.findings());
        if (registering.registered()) {
            console.notice(plugin.info().name() + " is already in " + path);
        }
        RegistryEntry registryEntry = registering.registryEntry();
        boolean changed = write
                && !registering.registered()
                && SharedFile.edit(path, now -> {
                    TextFile text = TextFile.decode(now.orElse(bytes));
                    return text.encode(registryEntry.addedTo(
                            Catalogue.ofPlugins(path.toString(), now.orElse(bytes)), text.text()));
                });
        if (changed) {
            console.step(path + " updated");
        }
        String entry = registryEntry.text(catalogue);
        console.result(
                new JsonObject()
                        .put("name", registryEntry.name())
                        .put("id", registryEntry.id())
                        .put("nextFreeId", catalogue.nextFreeId())
                        .put("registered", registering.registered())
                        .put("changed", changed)
                        .put("entry", entry),
                entry.lines().toList());
        return 0;
    }

    private Metadata describe(LoadedPlugin plugin, Project opened) {
        Descriptions descriptions = new Descriptions(opened, metadata.metadata());
        Metadata indexed = opened.index()
                .entry(plugin.info().name())
                .map(entry -> Metadata.of(entry.node()))
                .orElse(Metadata.NONE);
        return plugin.component()
                .map(descriptions::stated)
                .orElseGet(metadata::metadata)
                .or(indexed)
                .or(descriptions.derived(plugin.info().name(), plugin.info().description()));
    }
}
