package dev.fpub.app.command;

import dev.fpub.app.option.ArtifactArgument;
import dev.fpub.app.option.ProjectOptions;
import dev.fpub.app.option.RegistryOptions;
import dev.fpub.app.report.Console;
import dev.fpub.app.report.EachArtifact;
import dev.fpub.base.files.Limits;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.tasks.Parallel;
import dev.fpub.base.version.Dependency;
import dev.fpub.base.version.Need;
import dev.fpub.base.yaml.JsonObject;
import dev.fpub.command.inspect.Standing;
import dev.fpub.publishing.artifact.Artifact;
import dev.fpub.publishing.artifact.BaseRules;
import dev.fpub.publishing.artifact.Config;
import dev.fpub.publishing.remote.Network;
import dev.fpub.registry.oci.Annotations;
import dev.fpub.registry.oci.Descriptor;
import dev.fpub.registry.oci.Repository;
import dev.fpub.registry.oci.Store;
import dev.fpub.registry.oci.Stores;
import dev.fpub.registry.signing.CertificateIdentity;
import dev.fpub.registry.signing.Signature;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        header = "Show an artifact's type, name, version, platforms and needs.",
        description =
                "Also shows its signatures, which `fpub verify` checks, and whether it is yanked. Fetches none of its layers.",
        footer = {
            "fpub inspect hello-rules",
            "fpub inspect ghcr.io/falcosecurity/plugins/plugin/json",
            "fpub inspect ghcr.io/acme/ruleset/hello:1.2.3 --layout dist/oci --format json"
        })
public final class InspectCommand implements CliCommand {
    @Mixin
    private ArtifactArgument artifact;

    @Mixin
    private ProjectOptions project;

    @Mixin
    private RegistryOptions registry;

    @Override
    public int run(Console console) {
        Network network = registry.connect(project.directory(), console);
        console.print(EachArtifact.spaced(Parallel.map(artifact.references(project, console), reference -> {
            Store store = network.open(reference.repository(), Stores.Access.READ);
            Artifact read = Artifact.read(store, reference.selector());
            Optional<Standing> standing = standing(store, read, console);
            JsonObject json = toJson(read, reference.repository());
            standing.ifPresent(known -> json.put("yanked", known.yanked())
                    .put("yankReason", known.reason())
                    .put("signatures", known.signatures(), InspectCommand::toJson));
            return new EachArtifact.Part(
                    json,
                    Stream.concat(
                                    lines(read, reference.repository()).stream(),
                                    standing.stream().flatMap(InspectCommand::lines))
                            .toList());
        })));
        return 0;
    }

    /** What was read of the artifact is still shown where a login may see no more, or a signature is damaged. */
    private static Optional<Standing> standing(Store store, Artifact artifact, Console console) {
        try {
            return Optional.of(Standing.of(store, artifact));
        } catch (Failure failure) {
            failure.throwIfUnavailable();
            console.notice("the signatures and the yank marker are not shown: " + failure.getMessage());
            return Optional.empty();
        }
    }

    private static JsonObject toJson(Signature signature) {
        return new JsonObject()
                .put("format", formatOf(signature))
                .put("keyless", signature.certificate().length > 0)
                .put("identities", CertificateIdentity.namesIn(signature));
    }

    private static String formatOf(Signature signature) {
        return signature.format().name().toLowerCase(Locale.ROOT);
    }

    private static Stream<String> lines(Standing standing) {
        Stream<String> signatures = standing.signatures().isEmpty()
                ? Stream.of("none")
                : standing.signatures().stream()
                        .map(signature -> formatOf(signature) + " format, "
                                + (signature.certificate().length == 0
                                        ? "with a key"
                                        : "keyless, as " + String.join(", ", CertificateIdentity.namesIn(signature)))
                                + " (not verified here)");
        return Stream.concat(
                signatures.map(text -> row("signature", text)),
                standing.yanked()
                        ? Stream.of(row("yanked", standing.reason().orElse("no reason was given")))
                        : Stream.empty());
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
                .put("requirements", config.requirements(), Need::toJson)
                .put("dependencies", config.dependencies(), Dependency::toJson)
                .putUnlessEmpty("base", base(artifact), BaseRules::data)
                .put("annotations", artifact.root().annotations())
                .put(
                        "manifests",
                        artifact.images(),
                        image -> new JsonObject()
                                .put("platform", image.platform())
                                .put("digest", image.manifest().digest())
                                .put("config", image.manifest().config().digest())
                                .put("layer", image.layer().toJson()));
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
        base(artifact)
                .forEach(base -> lines.add(row(
                        "built on",
                        base + ", "
                                + base.pin()
                                        .map(pin -> pin.repository().at(pin.digest()))
                                        .orElseThrow())));
        artifact.root().annotations().entrySet().stream()
                .filter(annotation -> !annotation.getKey().equals(BaseRules.ANNOTATION))
                .forEach(annotation -> lines.add(
                        row(annotation.getKey().replace("org.opencontainers.image.", "oci."), annotation.getValue())));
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

    private static List<BaseRules> base(Artifact artifact) {
        return BaseRules.of(artifact).orElse(List.of());
    }

    private static String row(String label, Object value) {
        return String.format(Locale.ROOT, "%-16s %s", label, value);
    }
}
