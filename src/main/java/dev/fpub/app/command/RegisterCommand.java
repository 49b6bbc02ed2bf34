package dev.fpub.app.command;

import dev.fpub.app.option.MetadataOptions;
import dev.fpub.app.option.ProjectOptions;
import dev.fpub.app.report.Console;
import dev.fpub.base.yaml.JsonObject;
import dev.fpub.command.register.PluginRegistration;
import dev.fpub.publishing.project.Descriptions;
import dev.fpub.publishing.project.Project;
import java.nio.file.Path;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        header = "Print the plugin's entry for Falco's plugin registry.",
        description = "Checks the name, id and source against that registry's file, and offers the next free id.",
        footer = {
            "fpub register --registry-file ../plugins/registry.yaml",
            "fpub register --registry-file registry.yaml --keyword audit --write"
        })
public final class RegisterCommand implements CliCommand {
    @Parameters(arity = "0..1", paramLabel = "PLUGIN", description = "The plugin's file (default: the project's).")
    private Optional<Path> file = Optional.empty();

    @Option(
            names = "--registry-file",
            paramLabel = "FILE",
            required = true,
            description = "The registry.yaml of falcosecurity/plugins.")
    private Path registryFile;

    @Option(names = "--write", description = "Add the entry to that file; change nothing else.")
    private boolean write;

    @Mixin
    private MetadataOptions metadata;

    @Mixin
    private ProjectOptions project;

    @Override
    public int run(Console console) {
        Project opened = project.open(console);
        PluginRegistration registration = PluginRegistration.prepare(
                project.directory().resolve(registryFile),
                project.plugin(file, opened, console),
                new Descriptions(opened, metadata.metadata()),
                console);
        boolean changed = write && registration.write(console);

        String entry = registration.entry().text(registration.catalogue());
        console.print(
                new JsonObject()
                        .put("name", registration.entry().name())
                        .put("id", registration.entry().id())
                        .put("nextFreeId", registration.catalogue().nextFreeId())
                        .put("registered", registration.registered())
                        .put("changed", changed)
                        .put("entry", entry),
                entry.lines().toList());
        return 0;
    }
}
