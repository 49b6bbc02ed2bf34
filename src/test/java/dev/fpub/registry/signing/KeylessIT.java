package dev.fpub.registry.signing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.fpub.base.yaml.Json;
import dev.fpub.publishing.index.Index;
import dev.fpub.publishing.index.SignaturePolicy;
import dev.fpub.support.Fpub;
import dev.fpub.support.Keys;
import dev.fpub.support.Pushes;
import dev.fpub.support.RealRegistry;
import dev.fpub.support.Run;
import dev.fpub.support.Samples;
import dev.fpub.support.Server;
import dev.fpub.support.Shell;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Sigstore cannot be reached from a test, so a script stands in for cosign: it records its calls, and signs with openssl. */
class KeylessIT {
    private static final String COSIGN = """
            #!/bin/bash
            cd "$(dirname "$0")"
            echo "$* as $COSIGN_REGISTRY_USERNAME with $(oras repo tags --plain-http $REPOSITORY 2>/dev/null | grep -vc ^sha256) tags" >> calls
            [ -z "$FAIL" ] || { echo no token >&2; exit "$FAIL"; }
            [ "$1" = sign-blob ] || exit 0
            certificate=$(openssl req -x509 -subj /CN=a -key $KEY -outform DER -addext subjectAltName=URI:https://github.com/Acme/demo.x/.github/workflows/a.yaml@v1 | base64 -w0)
            cat > "$5" <<END
            {"messageSignature": {"signature": "$(openssl dgst -sha256 -sign $KEY "$6" | base64 -w0)"},
             "verificationMaterial": {"certificate": {"rawBytes": "$certificate"}, "tlogEntries": [{"logIndex": "7",
               "logId": {"keyId": "q80="}, "integratedTime": "1700000000", "canonicalizedBody": "e30=",
               "inclusionPromise": {"signedEntryTimestamp": "AAAA"}}]}}
            END
            """;

    @TempDir
    Path folder;

    private final String repository = RealRegistry.open().fresh() + "/demo";
    private Fpub workflow;

    @BeforeEach
    void writeStandIn() {
        Samples.write(folder.resolve("cosign"), COSIGN);
        Shell.in(folder).run("chmod +x cosign").ok();
        workflow = Fpub.PLAIN
                .with("PATH", folder + ":" + System.getenv("PATH"))
                .with("REPOSITORY", repository)
                .with("KEY", Keys.key("p256"))
                .with("GITHUB_REPOSITORY", "Acme/demo.x")
                .with("FPUB_USERNAME", "me")
                .with("FPUB_PASSWORD", "pw");
    }

    private Run push(Fpub job, Object... more) {
        return job.run(Pushes.of(
                repository, "1.0.0", "--sign-keyless --index", folder.resolve("index.yaml"), Shell.words(more)));
    }

    private SignaturePolicy policy() {
        return Index.read(folder.resolve("index.yaml"))
                .entries()
                .get(0)
                .signature()
                .orElseThrow();
    }

    @Test
    void bothFormatsAreSignedBeforeAnyTag() {
        push(workflow.with("FAIL", 1)).exits(3).says("no token", "id-token: write");
        assertThat(RealRegistry.tags(repository)).isEmpty();

        String reference = push(workflow).ok().out().strip();
        assertThat(Samples.text(folder.resolve("calls"))
                        .replaceAll("/\\S+/(bundle|payload)", "$1")
                        .lines()
                        .skip(1))
                .containsExactly(
                        "sign-blob --yes --use-signing-config=false --bundle bundle payload as me with 0 tags",
                        "sign --yes --allow-http-registry " + reference + " as me with 0 tags");
        assertThat(policy().issuer()).isEqualTo("https://token.actions.githubusercontent.com");
        assertThat(policy().identityPattern()).isEqualTo("^https://github\\.com/Acme/demo\\.x/\\.github/workflows/.+$");

        Json stored = Keys.cosign("download signature --allow-http-registry", reference)
                .ok()
                .json();
        assertThat(stored.get("Bundle").get("Payload").get("logID").text()).isEqualTo("abcd");
        assertThat(stored.get("Cert").isPresent()).isTrue();
        Keys.cosignVerify("p256", reference).ok();
    }

    @Test
    void theIdentityAcceptsAReusableWorkflowOnlyIfTheUserSaysSo() {
        String claims = "{\"job_workflow_ref\":\"Acme/shared/.github/workflows/falco.yaml@refs/tags/v2\"}";
        String token = "{\"value\":\"a."
                + Base64.getUrlEncoder().withoutPadding().encodeToString(claims.getBytes(UTF_8)) + ".b\"}";
        try (Server github = new Server(call -> call.header("Authorization").equals("Bearer job")
                ? Server.Reply.of(200, token)
                : Server.Reply.of(403, ""))) {
            Fpub job = workflow.with("ACTIONS_ID_TOKEN_REQUEST_URL", github.url("/token?api-version=2"));
            push(job.with("ACTIONS_ID_TOKEN_REQUEST_TOKEN", "stale"))
                    .exits(3)
                    .says("no identity token", "id-token: write");
            Fpub called = job.with("ACTIONS_ID_TOKEN_REQUEST_TOKEN", "job");
            push(called).exits(1).says("signature-reusable-workflow", "identity-regexp");
            assertThat(RealRegistry.tags(repository)).isEmpty();
            push(called, "--ignore signature-reusable-workflow").ok();
        }
        assertThat(Pattern.compile(policy().identityPattern()).asPredicate())
                .accepts(
                        "https://github.com/Acme/shared/.github/workflows/falco.yaml@refs/tags/v3",
                        "https://github.com/Acme/demo.x/.github/workflows/a.yaml@refs/tags/v1")
                .rejects("https://github.com/Acme/shared/.github/workflows/other.yaml@refs/tags/v2");
    }

    @Test
    void theIdentityLeavesOutTheRepositorysOwnReusableWorkflows() {
        Samples.write(folder.resolve(".github/workflows/a.yaml"), "on: push # and no workflow_call");
        Samples.write(folder.resolve(".github/workflows/shared.yml"), "on: [push, workflow_call]");
        push(workflow.with("GITHUB_WORKSPACE", folder)).ok();
        assertThat(Pattern.compile(policy().identityPattern()).asPredicate())
                .accepts("https://github.com/Acme/demo.x/.github/workflows/a.yaml@refs/tags/v1")
                .rejects("https://github.com/Acme/demo.x/.github/workflows/shared.yml@refs/tags/v1");
    }

    @Test
    void verifyAsksCosignAndPassesNothingThatItCouldNotCheck() {
        String reference = push(workflow).ok().out().strip();
        List<String> verify = Shell.words("verify --plain-http --format json --index", folder.resolve("index.yaml"));
        assertThat(workflow.run(verify).ok().findings()).isEmpty();
        assertThat(Samples.text(folder.resolve("calls")))
                .contains(
                        "verify --certificate-oidc-issuer=" + policy().issuer() + " --certificate-identity-regexp="
                                + policy().identityPattern(),
                        reference);

        assertThat(workflow.with("FAIL", 12).run(verify).exits(1).findings())
                .containsExactly("error signature-invalid");
        assertThat(workflow.with("FAIL", 1).run(verify).exits(1).findings())
                .containsExactly("unchecked signature-unchecked");
        Fpub withoutCosign = workflow.with("PATH", "/usr/bin:/bin");
        withoutCosign.run(verify).exits(1).prints("not on the PATH");
        withoutCosign.run(verify, "--ignore signature-unchecked").ok();
    }
}
