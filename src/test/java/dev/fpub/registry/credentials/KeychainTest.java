package dev.fpub.registry.credentials;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;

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

        assertThat(keychain.find("a.example")).isEmpty();
        assertThat(first.find("a.example").map(Credential::user)).contains("me");
        assertThat(first.find("ci.example")).contains(JOB);
        assertThat(second.find("ci.example").map(Credential::user)).contains("me");
        assertThat(second.find("a.example")).isEmpty();
    }
}
