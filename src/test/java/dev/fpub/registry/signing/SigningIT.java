package dev.fpub.registry.signing;

import static dev.fpub.support.Fpub.fpub;
import static org.assertj.core.api.Assertions.assertThat;

import dev.fpub.base.yaml.Json;
import dev.fpub.registry.oci.Descriptor;
import dev.fpub.registry.oci.Manifest;
import dev.fpub.support.Falcoctl;
import dev.fpub.support.Fpub;
import dev.fpub.support.Keys;
import dev.fpub.support.ModelRegistry;
import dev.fpub.support.Pushes;
import dev.fpub.support.RealRegistry;
import dev.fpub.support.Repo;
import dev.fpub.support.Run;
import dev.fpub.support.Samples;
import dev.fpub.support.Server;
import dev.fpub.support.Shell;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SigningIT {
    @TempDir
    Path folder;

    private final RealRegistry registry = RealRegistry.open();
    private final String repository = registry.fresh() + "/demo";

    private Path index() {
        return folder.resolve("index.yaml");
    }

    private Run pushSigned(String version, String key, Object... more) {
        return Keys.FPUB.run(Pushes.of(
                repository,
                version,
                "--sign-key",
                Keys.key(key),
                "--public-key",
                Keys.publicUrl(key),
                "--index",
                index(),
                Shell.words(more)));
    }

    private Run verify() {
        return fpub("verify --plain-http --format json --index", index());
    }

    @ParameterizedTest
    @ValueSource(strings = {"cosign", "p256", "p384", "imported-rsa", "ed25519"})
    void cosignVerifiesEachFormatAlone(String key) {
        for (String hidden : List.of("", ".sig")) {
            String digest =
                    pushSigned(hidden.isEmpty() ? "1.0.0" : "1.0.1", key).ok().digest();
            registry.untag(repository, digest.replace(':', '-') + hidden);
            Keys.cosignVerify(key, repository + "@" + digest).ok();
            assertThat(Keys.cosignVerify("stranger", repository + "@" + digest).exitCode())
                    .isNotZero();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"cosign", "p384", "rsa", "ed25519"})
    void falcoctlInstallsThroughTheIndexThatFpubWrote(String key) {
        String digest = pushSigned("1.0.0", key).ok().digest();
        assertThat(new Falcoctl(index())
                        .verifying()
                        .install("demo", Samples.HOST)
                        .ok()
                        .out())
                .contains("Signature successfully verified");
        registry.untag(repository, digest.replace(':', '-'));
        assertThat(new Falcoctl(index())
                        .verifying()
                        .install("demo", Samples.HOST)
                        .ok()
                        .out())
                .contains("Signature successfully verified");
    }

    @ParameterizedTest
    @CsvSource({"cosign,true", "cosign,false", "imported-rsa,true", "imported-rsa,false"})
    void verifiesWhatCosignSigns(String key, boolean bundle) {
        String digest = Pushes.push(repository, "1.0.0").ok().digest();
        Keys.cosignSign(key, repository + "@" + digest, bundle);
        Samples.write(
                index(),
                Samples.entry("demo", "rulesfile", repository) + "  signature: {cosign: {ignore-tlog: true, key: '"
                        + Keys.publicUrl(key) + "'}}\n");
        assertThat(verify().ok().findings()).isEqualTo(bundle ? List.of("warning signature-one-format") : List.of());
        Samples.write(index(), Samples.text(index()).replace(Keys.publicUrl(key), Keys.publicUrl("stranger")));
        assertThat(verify().exits(1).findings()).containsExactly("error signature-invalid");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", ".sig"})
    void aSignatureMovedFromAnotherArtifactFails(String suffix) {
        String signed = pushSigned("1.0.0", "p256").ok().digest().replace(':', '-');
        String unsigned = Pushes.push(repository, "1.0.1", "--ignore signature-not-made --index", index())
                .ok()
                .digest()
                .replace(':', '-');
        Shell.in(folder)
                .run("oras tag --plain-http", repository + ":" + signed + suffix, unsigned + suffix)
                .ok();
        assertThat(verify().exits(1).out()).contains("was made for another digest");
    }

    @Test
    void aRerunAddsNothingAndOthersSignaturesAreKept() {
        String digest = Pushes.push(repository, "1.0.0").ok().digest();
        Keys.cosignSign("stranger", repository + "@" + digest, true);
        Keys.cosignSign("stranger", repository + "@" + digest, false);
        assertThat(pushSigned("1.0.0", "p256", "--format json")
                        .ok()
                        .artifact(0)
                        .get("changed")
                        .isTrue())
                .isTrue();
        assertThat(pushSigned("1.0.0", "p256", "--format json")
                        .ok()
                        .artifact(0)
                        .get("changed")
                        .isTrue())
                .isFalse();

        for (String suffix : List.of("", ".sig")) {
            Json holder = Shell.in(folder)
                    .run("oras manifest fetch --plain-http", repository + ":" + digest.replace(':', '-') + suffix)
                    .json();
            assertThat(holder.get(suffix.isEmpty() ? "manifests" : "layers").items())
                    .hasSize(2);
        }
        Keys.cosignVerify("stranger", repository + "@" + digest).ok();
    }

    @Test
    void noTagMovesBeforeTheSignatureIsInPlace() {
        try (ModelRegistry model = new ModelRegistry()) {
            List<String> push = Pushes.of(model.host() + "/demo", "1.0.0", "--retries 0 --sign-key env://KEY");
            Fpub withKey = Fpub.PLAIN.with("KEY", Samples.text(Keys.key("p256")));
            model.when(
                    call -> call.writes() && call.path().matches(".*/sha256-\\w+"), call -> Server.Reply.of(500, ""));
            withKey.run(push).exits(3);
            Fpub.PLAIN
                    .with("KEY", Samples.text(Keys.key("cosign")))
                    .run(push)
                    .exits(2)
                    .says("COSIGN_PASSWORD");
            Fpub.PLAIN
                    .with("KEY", Samples.text(Keys.FOLDER.resolve("p256.pub")))
                    .run(push)
                    .exits(2)
                    .says("not a cosign key");
            assertThat(model.tagsOf("demo")).allMatch(tag -> tag.endsWith(".sig"));
            model.behave();
            withKey.run(push).ok();
            assertThat(model.tagsOf("demo").subList(0, 2)).allMatch(tag -> tag.startsWith("sha256-"));
        }
    }

    @Test
    void usesTheReferrersApiWhereThereIsOne() {
        try (ModelRegistry model = new ModelRegistry()) {
            List<Descriptor> referrers = new CopyOnWriteArrayList<>();
            model.answerWith(call -> {
                if (call.is("PUT", "manifests")
                        && Json.parseOrEmpty(call.body()).get("subject").isPresent()) {
                    referrers.add(Manifest.parse(call.body(), "").descriptor());
                }
                return call.is("GET", "referrers")
                        ? new Server.Reply(
                                200,
                                Map.of(),
                                Manifest.index(referrers, Map.of()).bytes())
                        : model.act(call);
            });
            for (int run = 0; run < 2; run++) {
                Pushes.push(model.host() + "/demo", "1.0.0", "--sign-key", Keys.key("p256"))
                        .ok();
            }
            assertThat(referrers).hasSize(1);
            assertThat(model.tagsOf("demo")).noneMatch(tag -> tag.matches("sha256-\\w+"));
        }
    }

    @Test
    void theIndexDemandsNoSignatureUntilAllVersionsHaveIt() {
        Pushes.push(repository, "0.9.0").ok();
        Pushes.push(repository, "1.0.0", "--sign-key", Keys.key("p256"), "--index", index())
                .ok()
                .says("signature-not-indexed");
        assertThat(Samples.text(index())).doesNotContain("signature");

        pushSigned("1.1.0", "p256").exits(1).says("cannot be installed: 0.9.0 [", "fpub sign --all");
        assertThat(Samples.text(index())).doesNotContain("signature");
        assertThat(fpub("sign --all --plain-http", repository, "--key", Keys.key("p256"))
                        .ok()
                        .says("0.9.0 signed", "1.0.0 was already signed")
                        .out()
                        .lines())
                .hasSize(2);
        assertThat(pushSigned("1.2.0", "p256").ok().err()).doesNotContain("warning");

        List<String> rotate = Shell.words(
                "sign --plain-http",
                repository,
                "--key",
                Keys.key("rsa"),
                "--public-key",
                Keys.publicUrl("rsa"),
                "--index",
                index());
        fpub(rotate).exits(1).says("cannot be installed: 0.9.0, 1.0.0 [");
        fpub(rotate, "--all").ok();
        assertThat(verify().ok().findings()).isEmpty();
        assertThat(Samples.text(index())).contains("rsa.pub");
    }

    @Test
    void aProjectTakesItsKeyFromItsFile() {
        Repo repo = Repo.guide(folder, "1.0.0")
                .write("fpub.yaml", "sign: {key: 'env://KEY', public-key: '" + Keys.publicUrl("p256") + "'}\n")
                .commit()
                .tag("1.0.0");
        repo.fpub("push --layout out --dry-run").ok();
        repo.fpub("push --layout out").exits(2).says("env://KEY is empty or not set");
        Fpub.PLAIN
                .with("KEY", Samples.text(Keys.key("p256")))
                .run("push --layout out -C", folder)
                .ok();
        assertThat(repo.read("index.yaml"))
                .contains("  signature:\n    cosign:\n      key: " + Keys.publicUrl("p256")
                        + "\n      ignore-tlog: true\n");
        assertThat(repo.fpub("verify --layout out --format json").ok().findings())
                .isEmpty();
    }

    @Test
    void aKeylessSignerKnowsItsOwnSignatureByTheCertificatesName() {
        Shell.in(folder)
                .run(
                        "openssl req -x509 -subj /CN=a -addext subjectAltName=URI:https://ci.example/acme/release -outform DER -out cert -key",
                        Keys.key("p256"))
                .ok();
        Signature signature = new Signature(
                Signature.Format.BUNDLE,
                new byte[0],
                new byte[0],
                List.of(),
                Samples.bytes(folder.resolve("cert")),
                true);
        Predicate<String> recognises = name -> new CertificateIdentity(Pattern.compile(name)).made(signature);
        assertThat(recognises).accepts("^https://ci.example/acme/").rejects("^https://ci.example/other/");
    }

    @Test
    void aPublicKeyThatCannotBeReadAcceptsOnlyTheSigningKeysSignatures() {
        Pushes.push(repository, "1.0.0", "--sign-key", Keys.key("rsa")).ok();
        List<String> next = Shell.words("--public-key env://UNSET --index", index(), "--sign-key");
        Pushes.push(repository, "1.0.1", next, Keys.key("p256")).exits(1).says("signature-older-unsigned");
        Pushes.push(repository, "1.0.1", next, Keys.key("rsa")).ok();
    }

    @Test
    void noTagMovesFromASignedReleaseToAnUnsignedOne() {
        Pushes.push(repository, "1.0.0", "--sign-key", Keys.key("p256")).ok();
        Pushes.push(repository, "1.0.1").exits(1).says("1.0.0 is signed", "signature-not-made");
        assertThat(RealRegistry.tags(repository)).doesNotContain("1.0.1");

        // A key in a KMS signs between the exact tag and the others.
        Pushes.push(repository, "1.0.1", "--tag 1.0.1").ok().says("warning:");
        Pushes.push(repository, "1.0.1").exits(1).says("fpub sign " + repository + ":1.0.1");
        fpub("sign --plain-http", repository + ":1.0.1", "--key", Keys.key("p256"))
                .ok();
        Pushes.push(repository, "1.0.1").ok();
    }
}
