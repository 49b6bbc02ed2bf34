package dev.fpub.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.fpub.credentials.Credential;
import dev.fpub.files.Content;
import dev.fpub.files.Limits;
import dev.fpub.git.Remote;
import dev.fpub.index.SignaturePolicy;
import dev.fpub.problem.Failure;
import dev.fpub.problem.Location;
import dev.fpub.project.ProjectFile;
import dev.fpub.release.IndexedSigner;
import dev.fpub.signing.KeySigner;
import dev.fpub.signing.KeylessSigner;
import dev.fpub.signing.SigningKey;
import dev.fpub.store.Documents;
import dev.fpub.tasks.Program;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import org.jspecify.annotations.Nullable;

/** Makes a signer from flags, fpub.yaml and the environment. */
record Signers(Path directory, Network network, Map<String, String> environment) {
    private static final String GITHUB_ISSUER = "https://token.actions.githubusercontent.com";

    /** A key or keyless given by flag overrides either in the file. */
    static ProjectFile.Sign merged(
            @Nullable String key, boolean keyless, @Nullable String publicKey, ProjectFile.Sign file) {
        if (key != null && keyless) {
            throw Failure.usage("both a key and keyless signing were asked for", "Choose one.");
        }
        return new ProjectFile.Sign(
                keyless ? Optional.empty() : Optional.ofNullable(key).or(file::key),
                Optional.ofNullable(publicKey).or(file::publicKey),
                keyless || (key == null && file.keyless()),
                file.issuer(),
                file.identityPattern());
    }

    Optional<IndexedSigner> of(ProjectFile.Sign sign) {
        if (sign.publicKey().filter(name -> name.contains("-----BEGIN")).isPresent()) {
            throw Failure.usage(
                    "falcoctl cannot use a public key that is written into the index",
                    "Publish the key and give its URL.");
        }
        if (sign.keyless()) {
            return Optional.of(keyless(sign));
        }
        if (sign.key().isEmpty() && sign.publicKey().isPresent()) {
            throw Failure.usage(
                    "a public key was given, but no key to sign with",
                    "Add --sign-key KEY, or leave the public key out.");
        }
        return sign.key()
                .map(name -> new IndexedSigner(
                        new KeySigner(key(name)), sign.publicKey().map(SignaturePolicy::ofKey)));
    }

    private SigningKey key(String name) {
        if (name.contains("-----BEGIN")) {
            throw Failure.usage(
                    "the key itself was given where its name is expected",
                    "Put it in a file or a variable, and give the path or env://NAME.");
        }
        String text = name.startsWith(Documents.ENV_SCHEME)
                ? environment.getOrDefault(name.substring(Documents.ENV_SCHEME.length()), "")
                : new String(Content.of(directory.resolve(name)).read(0, Limits.CONFIG_BYTES), UTF_8);
        if (text.isBlank()) {
            throw Failure.usage(
                    "the signing key " + name + " is empty or not set", "Put the private key there, in PEM form.");
        }
        return SigningKey.parse(text, environment.getOrDefault("COSIGN_PASSWORD", ""), Location.of(name));
    }

    private IndexedSigner keyless(ProjectFile.Sign sign) {
        if (network.layout().isPresent()) {
            throw Failure.usage("cosign cannot sign in a layout", "Sign with a key, or push to a registry.");
        }
        Path cosign = Program.find("cosign", environment)
                .orElseThrow(() -> Failure.usage(
                        "keyless signing needs cosign, which is not on the PATH",
                        "Install cosign 3 or later, or sign with a key."));
        Optional<Remote> workflow = Remote.ofWorkflow(environment);
        Optional<String> identity = sign.identityPattern()
                .or(() -> workflow.map(remote ->
                        "^" + (remote.url() + "/.github/workflows/").replaceAll("[\\\\.+*?()|\\[\\]{}^$]", "\\\\$0")
                                + ".+$"));
        Optional<String> issuer = sign.issuer().or(() -> workflow.map(remote -> GITHUB_ISSUER));
        return new IndexedSigner(
                new KeylessSigner(cosign, this::cosignEnvironment, this::cosignFlags, identity.map(Signers::compile)),
                identity.flatMap(pattern -> issuer.map(url -> SignaturePolicy.keyless(url, pattern))));
    }

    private List<String> cosignFlags(String host) {
        List<String> flags =
                new ArrayList<>(network.http().isPlain(host) ? List.of("--allow-http-registry") : List.of());
        network.settings().caFile().ifPresent(file -> flags.add("--registry-cacert=" + file.toAbsolutePath()));
        return flags;
    }

    /** cosign reads its flags from variables too, which keeps the password off the command line and the disk. */
    private Map<String, String> cosignEnvironment(String host) {
        Map<String, String> variables = new HashMap<>(environment);
        network.keychain()
                .find(host)
                .filter(login -> login.kind() == Credential.Kind.PASSWORD)
                .ifPresent(login -> variables.putAll(
                        Map.of("COSIGN_REGISTRY_USERNAME", login.user(), "COSIGN_REGISTRY_PASSWORD", login.secret())));
        return variables;
    }

    private static Pattern compile(String identity) {
        try {
            return Pattern.compile(identity);
        } catch (PatternSyntaxException e) {
            throw Failure.usage(
                    "sign.identity-regexp is not a regular expression: " + e.getDescription(),
                    "Correct it in fpub.yaml.");
        }
    }
}
