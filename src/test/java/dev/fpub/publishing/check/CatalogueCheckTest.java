package dev.fpub.publishing.check;

import static dev.fpub.support.Fpub.fpub;
import static org.assertj.core.api.Assertions.assertThat;

import dev.fpub.support.Samples;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CatalogueCheckTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {name: b, capabilities: {sourcing: {id: 2, source: a}}}       |
            {name: b, capabilities: {sourcing: {id: 1, source: b}}}       | b has the id 1, which a on line 2 has too
            {name: a}                                                     | the plugin name 'a'
            {name: B}                                                     | has no valid name
            {name: b, capabilities: {sourcing: {id: two, source: b}}}     | has the id 'two'
            {name: b, capabilities: {sourcing: {source: b}}}              | but no id
            {name: b, capabilities: {sourcing: {id: 2, source: syscall}}} | reserved or malformed
            {name: b, signature: {key: k}}                                | nothing under `cosign`
            """)
    void anEntryIsCheckedAgainstTheOthers(String entry, String message) {
        Path file = Samples.write(
                folder.resolve("registry.yaml"),
                "plugins:\n  - {name: a, capabilities: {sourcing: {id: 1, source: a}}}\n  - " + entry);
        if (message == null) {
            fpub("check --strict", file).ok();
        } else {
            assertThat(fpub("check", file)
                            .exits(1)
                            .prints("registry.yaml:3: ", message)
                            .out())
                    .containsOnlyOnce("error:");
        }
    }

    @Test
    void falcosOwnCataloguesHaveNoError() {
        Samples.corpus("registry").forEach(file -> fpub("check", file).ok());
    }
}
