package dev.fpub.registry.oci;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReferenceTest {
    private static final String DIGEST = Digest.of(new byte[0]).toString();

    @ParameterizedTest
    @CsvSource({
        "ghcr.io/a/b,ghcr.io,a/b,latest",
        "GHCR.io/a:v1,ghcr.io,a,v1",
        "localhost:5000/a,localhost:5000,a,latest",
        "[::1]:5000/a__b:1.2,[::1]:5000,a__b,1.2",
        "r/a@DIGEST,r,a,DIGEST",
        "r/a:1@DIGEST,r,a,DIGEST"
    })
    void splitsIntoHostPathAndWhatToAskFor(String text, String host, String path, String selector) {
        Reference reference = Reference.parse(text.replace("DIGEST", DIGEST));
        assertThat(reference.repository()).isEqualTo(new Repository(host, path));
        assertThat(reference.selector()).isEqualTo(selector.replace("DIGEST", DIGEST));
    }

    @ParameterizedTest
    @CsvSource({
        "hello,not a registry host and a path",
        "r/Acme,invalid path segment",
        "r/a/../b,invalid path segment",
        "r/a/,invalid path segment",
        "r:70000/a,not a registry host",
        "r/a:-x,not a valid tag",
        "r/a@sha256:12,not a digest"
    })
    void saysWhichPartIsWrong(String text, String problem) {
        assertThatThrownBy(() -> Reference.parse(text)).hasMessageContaining(problem);
    }

    @Test
    void aUrlIsRefusedWithoutRepeatingItsPassword() {
        assertThatThrownBy(() -> Reference.parse("https://me:hunter2@r.example/a"))
                .hasMessageContaining("not a URL")
                .hasMessageNotContaining("hunter2");
    }
}
