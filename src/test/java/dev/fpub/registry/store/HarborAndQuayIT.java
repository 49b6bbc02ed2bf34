package dev.fpub.registry.store;

import static dev.fpub.support.Fpub.fpub;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.fpub.registry.oci.Digest;
import dev.fpub.support.Fpub;
import dev.fpub.support.ModelRegistry;
import dev.fpub.support.PemKeys;
import dev.fpub.support.Pushes;
import dev.fpub.support.Run;
import dev.fpub.support.Samples;
import dev.fpub.support.Server.Reply;
import dev.fpub.support.Shell;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What Harbor and Quay do by their sources, on a model of each. */
class HarborAndQuayIT {
    private static final PemKeys KEYS = PemKeys.generate();

    private final ModelRegistry registry = new ModelRegistry();

    @TempDir
    Path folder;

    @AfterEach
    void stop() {
        registry.close();
    }

    /** Serves no Falco manifest that lacks a signature of its own. */
    private void demandSignatures() {
        registry.when(call -> call.is("GET", "/manifests/") && !call.path().contains("/sha256-"), call -> {
            Reply reply = registry.act(call);
            String repository = call.path().replaceAll("^/v2/|/manifests/.*", "");
            boolean unsigned = reply.status() == 200
                    && !new String(reply.body(), UTF_8).contains("subject")
                    && !registry.tagsOf(repository)
                            .contains("sha256-" + Digest.of(reply.body()).hex() + ".sig");
            return unsigned ? Reply.error(412, "PROJECTPOLICYVIOLATION", "The image is not signed by cosign.") : reply;
        });
    }

    private Run pushPlugin(String version, Object... more) {
        return Fpub.PLAIN
                .with("KEY", KEYS.privateKey())
                .run(
                        "push",
                        registry.host() + "/demo",
                        Samples.plugin(""),
                        Samples.foreignPlugin(""),
                        "--type plugin --plain-http --index index.yaml -C",
                        folder,
                        "--version",
                        version,
                        Shell.words(more));
    }

    @Test
    void aSignedPluginIsPushedAgainVerifiedAndCopiedBehindThePolicy() {
        demandSignatures();
        String signed =
                "--sign-key env://KEY --public-key " + Samples.write(folder.resolve("key.pub"), KEYS.publicKey());
        pushPlugin("1.0.0", signed).ok();
        assertThat(pushPlugin("1.0.0", signed, "--format json").ok().each("changed"))
                .containsOnly("false");
        pushPlugin("1.0.1", signed).ok();
        assertThat(fpub("verify --plain-http --format json -C", folder).ok().findings())
                .isEmpty();
        fpub("copy --plain-http", registry.host() + "/demo", registry.host() + "/mirror")
                .ok();
        fpub("inspect --plain-http", registry.host() + "/mirror")
                .ok()
                .prints("tag format, with a key", "bundle format, with a key");
    }

    @Test
    void thePolicyIsNamed() {
        pushPlugin("1.0.0").ok();
        demandSignatures();
        assertThat(pushPlugin("1.0.1")
                        .exits(3)
                        .says("policy against unsigned artifacts", "fpub sign")
                        .err())
                .doesNotContain("immutable");
    }

    @Test
    void eachWarningHeaderIsShownOnce() {
        registry.answerWith(call -> registry.act(call)
                .with(
                        "Warning",
                        "299 - \"Your token ends \\\"soon\\\", renew it\", 110 cache \"stale\", 299 - \""
                                + (call.writes() ? "Quota" : "") + "\" \"date\""));
        assertThat(Pushes.push(registry.host() + "/demo", "1.0.0").ok().err())
                .containsOnlyOnce("warns: Your token ends \"soon\", renew it")
                .containsOnlyOnce("warns: Quota")
                .doesNotContain("stale");
    }

    /** The name quay.io leads to the model through a loopback proxy. */
    @Test
    void aNewRepositoryOnQuayIsPrivate() {
        registry.when(
                call -> call.header("Authorization").isEmpty(),
                call -> Reply.of(401, "").with("WWW-Authenticate", "Basic realm=quay"));
        Fpub.PLAIN
                .with("HTTP_PROXY", registry.url(""))
                .with("FPUB_USERNAME", "acme")
                .with("FPUB_PASSWORD", "secret")
                .run(Pushes.of("quay.io/acme/demo", "1.0.0"))
                .ok()
                .says("[package-private]", "Make Public");
    }
}
