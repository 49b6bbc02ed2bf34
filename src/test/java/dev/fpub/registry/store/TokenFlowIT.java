package dev.fpub.registry.store;

import static com.github.tomakehurst.wiremock.client.WireMock.aResponse;
import static com.github.tomakehurst.wiremock.client.WireMock.any;
import static com.github.tomakehurst.wiremock.client.WireMock.anyRequestedFor;
import static com.github.tomakehurst.wiremock.client.WireMock.anyUrl;
import static com.github.tomakehurst.wiremock.client.WireMock.equalTo;
import static com.github.tomakehurst.wiremock.client.WireMock.get;
import static com.github.tomakehurst.wiremock.client.WireMock.okJson;
import static com.github.tomakehurst.wiremock.client.WireMock.post;
import static com.github.tomakehurst.wiremock.client.WireMock.urlPathEqualTo;
import static com.github.tomakehurst.wiremock.core.WireMockConfiguration.options;
import static org.assertj.core.api.Assertions.assertThat;

import com.github.tomakehurst.wiremock.WireMockServer;
import com.github.tomakehurst.wiremock.client.MappingBuilder;
import dev.fpub.support.Fpub;
import dev.fpub.support.ModelRegistry;
import dev.fpub.support.Pushes;
import dev.fpub.support.Run;
import dev.fpub.support.Samples;
import dev.fpub.support.Server;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The token exchange, with WireMock as the token server in front of a model registry. */
class TokenFlowIT {
    private static final WireMockServer TOKENS =
            new WireMockServer(options().dynamicPort().bindAddress("127.0.0.1"));
    private static final Fpub LOGGED_IN = Fpub.PLAIN.with("FPUB_USERNAME", "me").with("FPUB_PASSWORD", "hunter2");

    private final ModelRegistry registry = new ModelRegistry();
    private final String repository = registry.host() + "/acme/demo";

    @TempDir
    Path folder;

    @BeforeAll
    static void start() {
        TOKENS.start();
    }

    @AfterAll
    static void stop() {
        TOKENS.stop();
    }

    @AfterEach
    void reset() {
        TOKENS.resetAll();
        registry.close();
    }

    private static String realm() {
        return "http://127.0.0.1:" + TOKENS.port() + "/token";
    }

    private void demandToken(String challenge) {
        registry.when(
                call -> !call.header("Authorization").equals("Bearer opaque/+="),
                call -> Server.Reply.of(401, "").with("WWW-Authenticate", challenge.replace("REALM", realm())));
    }

    private static MappingBuilder forPush() {
        return get(urlPathEqualTo("/token"))
                .withQueryParam("scope", equalTo("repository:acme/demo:pull,push"))
                .withBasicAuth("me", "hunter2");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "Bearer realm=\"REALM\",service=\"s\",scope=\"repository:user/image:pull\"",
                "bearer scope=\"a,b\", service=s , Realm=\"REALM\"",
                "Basic realm=\"x\", Bearer realm=\"REALM\""
            })
    void oneTokenServesAPushWhateverTheChallengeLooksLike(String challenge) {
        demandToken(challenge);
        TOKENS.stubFor(forPush().willReturn(okJson("{\"token\":\"opaque/+=\"}")));
        Run run = LOGGED_IN.run(Pushes.of(repository, "1.0.0", "-v")).ok();
        TOKENS.verify(1, anyRequestedFor(anyUrl()));
        assertThat(run.err()).doesNotContain("opaque", "hunter2");
        assertThat(registry.takeCalls())
                .anyMatch(call -> call.header("Authorization").startsWith("Bearer"))
                .noneMatch(call -> call.header("Authorization").startsWith("Basic"));
    }

    @Test
    void aDryRunAsksOnlyToPull() {
        demandToken("Bearer realm=\"REALM\"");
        TOKENS.stubFor(get(urlPathEqualTo("/token"))
                .withQueryParam("scope", equalTo("repository:acme/demo:pull"))
                .willReturn(okJson("{\"access_token\":\"opaque/+=\"}")));
        Pushes.push(repository, "1.0.0", "--dry-run").ok();
    }

    @Test
    void anIdentityTokenIsExchangedByPost() {
        demandToken("Bearer realm=\"REALM\",service=\"acr\"");
        TOKENS.stubFor(post("/token")
                .withFormParam("grant_type", equalTo("refresh_token"))
                .withFormParam("refresh_token", equalTo("id&token"))
                .withFormParam("service", equalTo("acr"))
                .willReturn(okJson("{\"access_token\":\"opaque/+=\"}")));
        Samples.write(
                folder.resolve("config.json"),
                "{\"auths\":{\"" + registry.host() + "\":{\"identitytoken\":\"id&token\"}}}");
        Fpub.PLAIN
                .with("DOCKER_CONFIG", folder)
                .run(Pushes.of(repository, "1.0.0"))
                .ok();
        Fpub.PLAIN
                .with("FPUB_USERNAME", "<token>")
                .with("FPUB_PASSWORD", "id&token")
                .run(Pushes.of(repository, "1.0.1"))
                .ok();
    }

    @Test
    void falcoctlsOauthClientGetsItsToken() {
        demandToken("Bearer realm=\"unused\"");
        TOKENS.stubFor(post("/token")
                .withBasicAuth("id", "secret")
                .withFormParam("grant_type", equalTo("client_credentials"))
                .willReturn(okJson("{\"access_token\":\"opaque/+=\"}")));
        Path config = Samples.write(
                folder.resolve("f.yaml"),
                "registry: {auth: {oauth: [{registry: '" + registry.host()
                        + "', clientid: id, clientSecret: secret, tokenURL: '" + realm() + "'}]}}");
        Pushes.push(repository, "1.0.0", "--config", config).ok();
    }

    @Test
    void aRefusalIsQuotedWithoutTheSecretThatItEchoes() {
        demandToken("Bearer realm=\"REALM\"");
        TOKENS.stubFor(any(anyUrl())
                .willReturn(aResponse().withStatus(401).withBody("{\"details\":\"hunter2 is not the password\"}")));
        assertThat(LOGGED_IN
                        .run(Pushes.of(repository, "1.0.0", "-v"))
                        .exits(3)
                        .says("*** is not the password")
                        .err())
                .doesNotContain("hunter2");
        TOKENS.verify(1, anyRequestedFor(anyUrl()));
    }

    @Test
    void aTokenCannotAddAHeader() {
        demandToken("Bearer realm=\"REALM\"");
        TOKENS.stubFor(any(anyUrl()).willReturn(okJson("{\"token\":\"a\\r\\nX-Evil: b\"}")));
        assertThat(LOGGED_IN
                        .run(Pushes.of(repository, "1.0.0", "-v"))
                        .exits(3)
                        .says("no usable token")
                        .err())
                .doesNotContain("X-Evil");
    }
}
