package dev.fpub.cli;

import dev.fpub.artifact.Artifact;
import dev.fpub.artifact.Extraction;
import dev.fpub.oci.Platform;
import dev.fpub.oci.Reference;
import dev.fpub.oci.Stores;
import dev.fpub.problem.Failure;
import dev.fpub.yaml.JsonObject;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        header = "Unpack an artifact into a folder.",
        description = "Checks every digest before writing, and prints the files. Dependencies are not fetched.",
        footer = {
            "fpub pull ghcr.io/acme/ruleset/hello:1.2.3",
            "fpub pull ghcr.io/acme/plugin/hello --platform linux/arm64 --output plugins/"
        })
final class PullCommand implements Job {
    @Parameters(paramLabel = "REF", description = "HOST/PATH[:TAG|@DIGEST]; the default tag is latest.")
    private String reference;

    @Option(
            names = {"-o", "--output"},
            paramLabel = "DIR",
            description = "Where to unpack (default: the current folder).")
    private Path output = Path.of("");

    @Option(
            names = "--platform",
            paramLabel = "OS/ARCH",
            description = "A plugin's platform (default: this machine's).")
    private @Nullable String platform;

    @Mixin
    private RegistryOptions registry;

    @Override
    public int run(Console console) {
        Reference parsed = Reference.parse(reference);
        Platform wanted =
                platform == null ? new Platform("linux", Platform.host().architecture()) : Platform.parse(platform);
        Artifact artifact = Artifact.read(
                registry.connect(console).open(parsed.repository(), Stores.Access.READ), parsed.selector());
        Artifact.Image image = artifact.imageFor(wanted)
                .or(() -> artifact.imageFor(wanted.canonical()))
                .orElseThrow(() -> Failure.refused(
                        parsed + " is not published for " + wanted,
                        "Give --platform with one of " + artifact.platforms() + "."));
        List<String> files = Extraction.into(output, artifact.files(image), artifact.type()).stream()
                .map(Path::toString)
                .toList();
        console.step("pulled " + parsed.repository().at(artifact.digest()));
        console.print(
                new JsonObject()
                        .put("name", image.config().name())
                        .put("type", artifact.type())
                        .put("version", image.config().version())
                        .put("repository", parsed.repository())
                        .put("digest", artifact.digest())
                        .put("platform", image.platform())
                        .put("files", files),
                files);
        return 0;
    }
}
