package dev.fpub.publishing.index;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.fpub.support.Shell;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CatalogueTest {
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"[a, b] | a b hello", "a | a hello", "[a, null] | a hello", "{a: b} | hello"})
    void anEntryGetsNoEmptyKeyword(String written, String keywords) {
        String text = "plugins:\n  - name: hello\n    keywords: " + written + "\n";
        Catalogue catalogue = Catalogue.parse("registry.yaml", text.getBytes(UTF_8));
        assertThat(catalogue.descriptions().get(0).metadata().keywords()).isEqualTo(Shell.words(keywords));
    }
}
