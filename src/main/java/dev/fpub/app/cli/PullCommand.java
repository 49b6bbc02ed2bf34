package dev.fpub.app.cli;

import dev.fpub.base.files.PackedFile;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.tasks.Parallel;
import dev.fpub.base.yaml.JsonObject;
import dev.fpub.publishing.artifact.Artifact;
import dev.fpub.publishing.artifact.Extraction;
import dev.fpub.publishing.remote.Network;
import dev.fpub.registry.oci.Platform;
import dev.fpub.registry.oci.Reference;
import dev.fpub.registry.oci.Repository;
import dev.fpub.registry.oci.Stores;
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
final class PullCommand implements Job {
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
        Network network = registry.connect(project.directory(), console);
        // All is fetched before anything is unpacked.
        List<Pulled> pulled =
                Parallel.map(argument.references(project, console), reference -> fetch(reference, network));
        console.print(new EachArtifact(
                pulled.stream().map(each -> unpack(each, console)).toList()));
        return 0;
    }

    private record Pulled(Repository repository, Artifact artifact, Artifact.Image image, List<PackedFile> files) {}

    private Pulled fetch(Reference parsed, Network network) {
        Platform wanted = platform.map(Platform::parse)
                .orElse(new Platform("linux", Platform.host().architecture()));
        Artifact artifact = Artifact.read(network.open(parsed.repository(), Stores.Access.READ), parsed.selector());
        Artifact.Image image = artifact.imageFor(wanted)
                .or(() -> artifact.imageFor(wanted.canonical()))
                .orElseThrow(() -> Failure.refused(
                        parsed + " is not published for " + wanted,
                        "Give --platform with one of " + artifact.platforms() + "."));
        return new Pulled(parsed.repository(), artifact, image, artifact.files(image));
    }

    private EachArtifact.Part unpack(Pulled pulled, Console console) {
        Artifact artifact = pulled.artifact();
        List<String> files =
                Extraction.into(project.directory().resolve(output), pulled.files(), artifact.type()).stream()
                        .map(Path::toString)
                        .toList();
        console.step("pulled " + pulled.repository().at(artifact.digest()));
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
