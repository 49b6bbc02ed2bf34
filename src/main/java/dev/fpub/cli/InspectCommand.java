package dev.fpub.cli;

import dev.fpub.artifact.Artifact;
import dev.fpub.artifact.Config;
import dev.fpub.artifact.Dependency;
import dev.fpub.artifact.Need;
import dev.fpub.files.Limits;
import dev.fpub.oci.Annotations;
import dev.fpub.oci.Descriptor;
import dev.fpub.oci.Reference;
import dev.fpub.oci.Repository;
import dev.fpub.oci.Stores;
import dev.fpub.store.Network;
import dev.fpub.tasks.Parallel;
import dev.fpub.yaml.JsonObject;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        header = "Show an artifact's type, name, version, platforms and needs.",
        description = "Fetches manifests and configs, but no layer.",
        footer = {
            "fpub inspect hello-rules",
            "fpub inspect ghcr.io/falcosecurity/plugins/plugin/json",
            "fpub inspect ghcr.io/acme/ruleset/hello:1.2.3 --layout dist/oci --format json"
        })
final class InspectCommand implements Job {
    @Mixin
    private ArtifactArgument artifact;

    @Mixin
    private ProjectOptions project;

    @Mixin
    private RegistryOptions registry;

    @Override
    public int run(Console console) {
        Network network = registry.connect(project.directory(), console);
        console.print(EachArtifact.spaced(Parallel.map(artifact.references(project, console), (Reference reference) -> {
            Artifact read =
                    Artifact.read(network.open(reference.repository(), Stores.Access.READ), reference.selector());
            return new EachArtifact.Part(toJson(read, reference.repository()), lines(read, reference.repository()));
        })));
        return 0;
    }

    private static JsonObject toJson(Artifact artifact, Repository repository) {
        Config config = artifact.config();
        return new JsonObject()
                .put("name", config.name())
                .put("type", artifact.type())
                .put("version", config.version())
                .put("repository", repository)
                .put("digest", artifact.digest())
                .put("platforms", artifact.platforms())
                .put(
                        "requirements",
                        config.requirements().stream().map(Need::toJson).toList())
                .put(
                        "dependencies",
                        config.dependencies().stream().map(Dependency::toJson).toList())
                .put("annotations", artifact.root().annotations())
                .put(
                        "manifests",
                        artifact.images().stream()
                                .map(image -> new JsonObject()
                                        .put("platform", image.platform())
                                        .put("digest", image.manifest().digest())
                                        .put("config", image.manifest().config().digest())
                                        .put("layer", image.layer().toJson()))
                                .toList());
    }

    private static List<String> lines(Artifact artifact, Repository repository) {
        Config config = artifact.config();
        List<String> lines = new ArrayList<>(List.of(
                row("name", config.name()),
                row("type", artifact.type()),
                row("version", config.version()),
                row("repository", repository),
                row("digest", artifact.digest())));
        config.requirements().forEach(need -> lines.add(row("requires", need)));
        config.dependencies().forEach(dependency -> lines.add(row("depends on", dependency)));
        artifact.root()
                .annotations()
                .forEach((key, value) -> lines.add(row(key.replace("org.opencontainers.image.", "oci."), value)));
        for (Artifact.Image image : artifact.images()) {
            if (image.platform() != null) {
                lines.add(row(image.label(), image.manifest().digest()));
            }
            Descriptor layer = image.layer();
            lines.add(row(
                    image.platform() == null ? "layer" : "  layer",
                    layer.digest() + " " + layer.annotations().getOrDefault(Annotations.TITLE, "") + " "
                            + Limits.describe(layer.size())));
        }
        return lines;
    }

    private static String row(String label, Object value) {
        return String.format(Locale.ROOT, "%-16s %s", label, value);
    }
}
