package dev.fpub.app.command;

import dev.fpub.app.option.ArtifactArgument;
import dev.fpub.app.option.FindingOptions;
import dev.fpub.app.option.ProjectOptions;
import dev.fpub.app.option.RegistryOptions;
import dev.fpub.app.option.SignFormatOption;
import dev.fpub.app.report.Console;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.yaml.JsonObject;
import dev.fpub.command.sign.LateSigning;
import dev.fpub.command.sign.SigningSetup;
import dev.fpub.publishing.artifact.Artifact;
import dev.fpub.publishing.project.ProjectFile;
import dev.fpub.publishing.project.SignSettings;
import dev.fpub.publishing.remote.Network;
import dev.fpub.registry.oci.Reference;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        header = "Sign a published artifact in both of cosign's formats.",
        description = "Adds no second signature, and keeps those of others.",
        footer = {
            "fpub sign --key cosign.key",
            "fpub sign ghcr.io/acme/plugin/hello:1.2.3 --key cosign.key",
            "fpub sign ghcr.io/acme/plugin/hello --all --key env://SIGNING_KEY \\",
            "    --index index.yaml --public-key https://acme.example/cosign.pub"
        })
public final class SignCommand implements CliCommand {
    @Mixin
    private ArtifactArgument artifact;

    @Option(
            names = {"--key", "--sign-key"},
            paramLabel = "KEY",
            description = {
                "A cosign or PEM key: a path or env://NAME.",
                "The default is fpub.yaml's. Its password is COSIGN_PASSWORD."
            })
    private Optional<String> key = Optional.empty();

    @Option(
            names = {"--keyless", "--sign-keyless"},
            description = "Have cosign sign with a short-lived certificate.")
    private boolean keyless;

    @Option(names = "--all", description = "Sign every version in the repository.")
    private boolean all;

    @Option(
            names = "--index",
            paramLabel = "FILE",
            description = {
                "Have this index's entry demand the signature.",
                "With --public-key, the default is index.yaml."
            })
    private Optional<Path> index = Optional.empty();

    @Option(
            names = "--public-key",
            paramLabel = "URL",
            description = "Where users find the public key, for that entry.")
    private Optional<String> publicKey = Optional.empty();

    @Mixin
    private ProjectOptions project;

    @Mixin
    private FindingOptions findings;

    @Mixin
    private SignFormatOption format;

    @Mixin
    private RegistryOptions registry;

    @Override
    public int run(Console console) {
        List<Reference> references = artifact.references(project, console);
        Path directory = project.directory();
        ProjectFile file = ProjectFile.in(directory);
        Optional<Path> indexFile = index.or(
                        () -> Optional.of(Path.of(file.indexFile())).filter(usual -> publicKey.isPresent()))
                .map(directory::resolve);
        SignSettings settings = SignSettings.ofFlags(key, keyless, publicKey)
                .inFormats(format.formats())
                .or(file.sign());
        Network network = registry.connect(directory, console);
        SigningSetup signing = console.ciJob()
                .signing(settings, network, console)
                .orElseThrow(() -> Failure.usage("there is nothing to sign with", "Give --key KEY or --keyless."));

        LateSigning job = new LateSigning(network, signing, findings.policy(file), console);
        List<LateSigning.Signed> signed = references.stream()
                .flatMap(each -> (all
                                ? job.signEveryVersion(each.repository(), indexFile)
                                : job.signOne(each, indexFile))
                        .stream())
                .toList();
        console.print(
                new JsonObject().put("artifacts", signed, SignCommand::toJson),
                signed.stream()
                        .map(each ->
                                each.repository().at(each.artifact().digest()).toString())
                        .toList());
        return 0;
    }

    private static JsonObject toJson(LateSigning.Signed signed) {
        Artifact artifact = signed.artifact();
        return new JsonObject()
                .put("name", artifact.config().name())
                .put("version", artifact.config().version())
                .put("repository", signed.repository())
                .put("digest", artifact.digest())
                .put("changed", signed.changed());
    }
}
