package dev.fpub.registry.credentials;

import static org.assertj.core.api.Assertions.assertThat;

import dev.fpub.base.yaml.JsonObject;
import dev.fpub.registry.oci.Repository;
import dev.fpub.support.Samples;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class KeychainTest {
    private static final Credential JOB = Credential.password("job", "token", "the job");

    @Test
    void aLoginWithoutARegistryGoesOnlyWhereItsOwnKeychainIsAimed() {
        Keychain keychain = Keychain.of(
                Optional.empty(),
                Optional.of(Path.of("/dev/null")),
                Map.of("FPUB_USERNAME", "me", "FPUB_PASSWORD", "pw"),
                Map.of("ci.example", JOB));
        Keychain first = keychain.withLoginFor("a.example/path");
        Keychain second = keychain.withLoginFor("ci.example");

        assertThat(keychain.find(Repository.parse("a.example/demo"))).isEmpty();
        assertThat(first.find(Repository.parse("a.example/demo")).map(Credential::user))
                .contains("me");
        assertThat(first.find(Repository.parse("ci.example/demo"))).contains(JOB);
        assertThat(second.find(Repository.parse("ci.example/demo")).map(Credential::user))
                .contains("me");
        assertThat(second.find(Repository.parse("a.example/demo"))).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "q.example/a/x, a",
        "q.example/a/b/x, ab",
        "q.example/ab/x, ",
        "q.example/c, c",
        "all.example/a/x, all",
        "all.example/b/x, b"
    })
    void podmansLoginGoesOnlyToItsNamespace(String repository, String user, @TempDir Path folder) {
        JsonObject auths = new JsonObject();
        Map.of(
                        "q.example/a",
                        "a",
                        "q.example/a/b",
                        "ab",
                        "q.example/c",
                        "c",
                        "https://all.example/v1/",
                        "all",
                        "all.example/b",
                        "b")
                .forEach((key, name) -> auths.put(key, Map.of("username", name, "password", "pw")));
        Path file = Samples.write(
                folder.resolve("auth.json"),
                new JsonObject().put("auths", auths).toString());
        Keychain keychain = Keychain.of(
                Optional.empty(),
                Optional.of(Path.of("/dev/null")),
                Map.of("REGISTRY_AUTH_FILE", file.toString()),
                Map.of());
        assertThat(keychain.find(Repository.parse(repository)).map(Credential::user))
                .isEqualTo(Optional.ofNullable(user));
    }
}
