package dev.fpub.cli;

import dev.fpub.artifact.Artifact;
import dev.fpub.index.Index;
import dev.fpub.mirror.Transfer;
import dev.fpub.oci.Reference;
import dev.fpub.oci.Store;
import dev.fpub.oci.Stores;
import dev.fpub.problem.Failure;
import dev.fpub.problem.FindingPolicy;
import dev.fpub.project.ProjectFile;
import dev.fpub.release.IndexedSigner;
import dev.fpub.release.LateSigning;
import dev.fpub.yaml.JsonObject;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        header = "Sign a published artifact in both of cosign's formats.",
        description = {"", "Adds no second signature, and keeps those of others.", ""},
        footer = {
            "  fpub sign ghcr.io/acme/plugin/hello:1.2.3 --key cosign.key",
            "  fpub sign ghcr.io/acme/plugin/hello --all --key env://SIGNING_KEY \\",
            "      --index index.yaml --public-key https://acme.example/cosign.pub"
        })
final class SignCommand implements Job {
    @Parameters(paramLabel = "REF", description = "HOST/PATH[:TAG|@DIGEST]; the default tag is latest.")
    private String reference;

    @Option(
            names = {"--key", "--sign-key"},
            paramLabel = "KEY",
            description =
                    "A cosign or PEM key: a path or env://NAME (default: fpub.yaml's). Its password is COSIGN_PASSWORD.")
    private @Nullable String key;

    @Option(
            names = {"--keyless", "--sign-keyless"},
            description = "Have cosign sign with a short-lived certificate.")
    private boolean keyless;

    @Option(names = "--all", description = "Sign every version in the repository.")
    private boolean all;

    @Option(
            names = "--index",
            paramLabel = "FILE",
            description =
                    "Give the artifact's entry in this index the matching signature block (with --public-key, the default is index.yaml).")
    private @Nullable Path index;

    @Option(
            names = "--public-key",
            paramLabel = "URL",
            description = "Where users find the public key, for that block.")
    private @Nullable String publicKey;

    @Mixin
    private RegistryOptions registry;

    @Override
    public int run(Console console) {
        Reference parsed = Reference.parse(reference);
        ProjectFile file = ProjectFile.in(Path.of(""));
        Optional<Path> indexFile = Optional.ofNullable(index)
                .or(() -> Optional.of(Path.of(file.indexFile())).filter(usual -> publicKey != null));
        indexFile.map(Index::read).ifPresent(Index::valid);
        Network network = registry.connect(console);
        IndexedSigner signer = new Signers(Path.of(""), network, console.environment())
                .of(Signers.merged(key, keyless, publicKey, file.sign()))
                .orElseThrow(() -> Failure.usage("there is nothing to sign with", "Give --key KEY or --keyless."));
        Store store = network.open(parsed.repository(), Stores.Access.WRITE);
        LateSigning signing = new LateSigning(store, signer, new FindingPolicy(Set.of(), false, console));

        List<LateSigning.Signed> signed = signing.sign(
                all ? Transfer.everyVersion(store).values() : List.of(Artifact.read(store, parsed.selector())));
        signed.forEach(each -> console.step(
                each.artifact().config().version() + (each.changed() ? " signed" : " was already signed")));
        indexFile.ifPresent(path -> signing.record(signed.get(signed.size() - 1).artifact(), path));
        console.result(
                new JsonObject()
                        .put(
                                "artifacts",
                                signed.stream()
                                        .map(each -> new JsonObject()
                                                .put(
                                                        "name",
                                                        each.artifact().config().name())
                                                .put(
                                                        "version",
                                                        each.artifact().config().version())
                                                .put("repository", parsed.repository())
                                                .put("digest", each.artifact().digest())
                                                .put("changed", each.changed()))
                                        .toList()),
                signed.stream()
                        .map(each ->
                                parsed.repository().at(each.artifact().digest()).toString())
                        .toList());
        return 0;
    }
}
