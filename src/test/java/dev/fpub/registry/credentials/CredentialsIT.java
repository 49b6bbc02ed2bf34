package dev.fpub.registry.credentials;

import static org.assertj.core.api.Assertions.assertThat;

import dev.fpub.support.Certificates;
import dev.fpub.support.Fpub;
import dev.fpub.support.Pushes;
import dev.fpub.support.RealRegistry;
import dev.fpub.support.Repo;
import dev.fpub.support.Run;
import dev.fpub.support.Samples;
import dev.fpub.support.Server;
import dev.fpub.support.Shell;
import java.nio.file.Path;
import java.util.function.IntFunction;
import org.bouncycastle.crypto.generators.OpenBSDBCrypt;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each source of credentials, against a real registry with a password. */
class CredentialsIT {
    private static final String PASSWORD = "s3:cr,ét";
    private static RealRegistry registry;

    @TempDir
    Path folder;

    @BeforeAll
    static void start() {
        Path users = Samples.write(
                Shell.SCRATCH.resolve("htpasswd"),
                "me:" + OpenBSDBCrypt.generate(PASSWORD.toCharArray(), new byte[16], 4) + "\n");
        registry = new RealRegistry("", "auth: {htpasswd: {realm: test, path: " + users + "}}\n");
    }

    @AfterAll
    static void stop() {
        registry.close();
    }

    /** The sources from the given one on, of which only that one has the right password. */
    private Run pushWithSourcesFrom(int first) {
        IntFunction<String> password = source -> source == first ? PASSWORD : "wrong";
        Fpub fpub = Fpub.PLAIN.reading(password.apply(0) + "\n").with("DOCKER_CONFIG", folder);
        fpub = first > 1 ? fpub : fpub.with("FPUB_USERNAME", "me").with("FPUB_PASSWORD", password.apply(1));
        fpub = first > 2
                ? fpub
                : fpub.with(
                        "FALCOCTL_REGISTRY_AUTH_BASIC",
                        "other.example,a,b;" + registry.host() + ",me," + password.apply(2));
        Path config = Samples.write(
                folder.resolve("falcoctl.yaml"),
                first > 3
                        ? ""
                        : "registry:\n  auth:\n    basic:\n    - {registry: '" + registry.host()
                                + "', user: me, password: '" + password.apply(3) + "'}\n");
        Samples.write(
                folder.resolve("config.json"),
                "{\"auths\":{\"http://" + registry.host() + "/v2/\":{\"auth\":\""
                        + Certificates.basic("me:" + password.apply(4)).substring(6) + "\"}}}");
        return fpub.run(Pushes.of(
                registry.fresh(), "1.0.0", "-v --config", config, first == 0 ? "--username me --password-stdin" : ""));
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 3, 4})
    void eachSourceBeatsThoseAfterItAndIsNeverShown(int source) {
        Run run = pushWithSourcesFrom(source).ok().says("/tags/list?n=1000 401", "/manifests/latest 201");
        assertThat(run.out() + run.err())
                .doesNotContain(PASSWORD, Certificates.basic("me:" + PASSWORD).substring(6));
        assertThat(Samples.filesIn(folder)).hasSize(2);
    }

    @Test
    void aRefusalNamesTheSourceAndTheFix() {
        pushWithSourcesFrom(5)
                .exits(3)
                .says(
                        "with the credentials from " + folder + "/config.json",
                        "401: UNAUTHORIZED: authentication required");
        Fpub.PLAIN
                .with("GITHUB_TOKEN", PASSWORD)
                .with("GITHUB_ACTOR", "me")
                .run(Pushes.of(registry.fresh(), "1.0.0"))
                .exits(3)
                .says("without credentials", "docker login");
        assertThat(Fpub.PLAIN
                        .with("FALCOCTL_REGISTRY_AUTH_BASIC", "me,hunter2")
                        .run(Pushes.of(registry.fresh(), "1.0.0"))
                        .exits(2)
                        .err())
                .doesNotContain("hunter2");
        assertThat(Pushes.push(registry.fresh(), "1.0.0", "--password=hunter2")
                        .exits(2)
                        .err())
                .doesNotContain("hunter2");
    }

    @Test
    void asksADockerHelper() {
        Samples.write(
                folder.resolve("docker-credential-test"),
                "#!/bin/sh\nread -r host\n[ \"$host\" = " + registry.host()
                        + " ] && echo '{\"Username\":\"me\",\"Secret\":\"" + PASSWORD + "\"}'\n");
        Shell.in(folder).run("chmod +x docker-credential-test").ok();
        Samples.write(
                folder.resolve(".docker/config.json"),
                "{\"credsStore\":\"absent\",\"credHelpers\":{\"" + registry.host() + "\":\"test\"}}");
        Fpub.PLAIN
                .with("HOME", folder)
                .with("PATH", folder)
                .run(Pushes.of(registry.fresh(), "1.0.0"))
                .ok();
        Fpub.PLAIN
                .with("HOME", folder)
                .run(Pushes.of(registry.fresh(), "1.0.0"))
                .exits(2)
                .says("docker-credential-test is not on the PATH");
    }

    @Test
    void aLoginGoesNeitherToADependencysRegistryNorToTheSourceOfACopy() {
        Fpub loggedIn = Fpub.PLAIN.with("FPUB_USERNAME", "me").with("FPUB_PASSWORD", PASSWORD);
        try (Server other = new Server(call -> Server.Reply.of(401, "").with("WWW-Authenticate", "Basic realm=x"))) {
            Repo repo = Repo.empty(folder)
                    .write("rules/r.yaml", Samples.RULES)
                    .write("fpub.yaml", "rulesfiles: [{name: r, depends-on: 'json:1.0.0'}]")
                    .write("index.yaml", Samples.entry("json", "plugin", other.host() + "/json"))
                    .commit();
            loggedIn.run("push --version 1.0.0 --plain-http -C", repo.root(), "--registry", registry.fresh())
                    .ok()
                    .says("dependency-unchecked");
            loggedIn.run("copy --plain-http", other.host() + "/json", registry.fresh())
                    .exits(3);
            assertThat(other.takeCalls())
                    .hasSizeGreaterThan(1)
                    .allMatch(call -> call.header("Authorization").isEmpty());
        }
    }
}
