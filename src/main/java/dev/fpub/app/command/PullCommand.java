package dev.fpub.app.command;

import dev.fpub.app.option.ArtifactArgument;
import dev.fpub.app.option.ProjectOptions;
import dev.fpub.app.option.RegistryOptions;
import dev.fpub.app.report.Console;
import dev.fpub.app.report.EachArtifact;
import dev.fpub.base.yaml.JsonObject;
import dev.fpub.command.pull.Pull;
import dev.fpub.publishing.artifact.Artifact;
import dev.fpub.registry.oci.Platform;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        header = "Unpack an artifact into a folder.",
        description = "Checks every digest before writing, and prints the files. Dependencies are not fetched.",
        footer = {
            "fpub pull hello-rules",
            "fpub pull ghcr.io/acme/ruleset/hello:1.2.3",
            "fpub pull ghcr.io/acme/plugin/hello --platform linux/arm64 --output plugins/"
        })
public final class PullCommand implements CliCommand {
    @Mixin
    private ArtifactArgument argument;

    @Option(
            names = {"-o", "--output"},
            paramLabel = "DIR",
            description = "Where to unpack (default: the current folder).")
    private Path output = Path.of("");

    @Option(
            names = "--platform",
            paramLabel = "OS/ARCH",
            description = "A plugin's platform (default: this machine's).")
    private Optional<String> platform = Optional.empty();

    @Mixin
    private ProjectOptions project;

    @Mixin
    private RegistryOptions registry;

    @Override
    public int run(Console console) {
        Pull job = new Pull(
                registry.connect(project.directory(), console),
                platform.map(Platform::parse),
                project.directory().resolve(output),
                console);
        console.print(new EachArtifact(job.run(argument.references(project, console)).stream()
                .map(PullCommand::report)
                .toList()));
        return 0;
    }

    private static EachArtifact.Part report(Pull.Pulled pulled) {
        Artifact artifact = pulled.artifact();
        List<String> files = pulled.files().stream().map(Path::toString).toList();
        return new EachArtifact.Part(
                new JsonObject()
                        .put("name", pulled.image().config().name())
                        .put("type", artifact.type())
                        .put("version", pulled.image().config().version())
                        .put("repository", pulled.repository())
                        .put("digest", artifact.digest())
                        .put("platform", pulled.image().platform())
                        .put("files", files),
                files);
    }
}
