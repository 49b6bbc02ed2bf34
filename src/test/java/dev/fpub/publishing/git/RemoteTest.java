package dev.fpub.publishing.git;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Optional;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RemoteTest {
    @ParameterizedTest
    @CsvSource({
        "https://me:hunter2@GitHub.com/Acme/Demo.git,https://github.com/Acme/Demo",
        "git@github.com:Acme/Demo.git,https://github.com/Acme/Demo",
        "ssh://git@git.example:2222/team/sub/demo/,https://git.example/team/sub/demo",
        "http://git.example:8080/demo?token=x,http://git.example:8080/demo",
        "../origin.git,"
    })
    void givesTheWebAddressWithoutAnyLogin(String configured, String address) {
        assertThat(Remote.parse(configured).map(Remote::url)).isEqualTo(Optional.ofNullable(address));
    }
}
