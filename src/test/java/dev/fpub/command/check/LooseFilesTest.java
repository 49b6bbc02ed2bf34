package dev.fpub.command.check;

import static dev.fpub.support.Fpub.fpub;
import static org.assertj.core.api.Assertions.assertThat;

import dev.fpub.support.RecordedProject;
import dev.fpub.support.Samples;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code fpub check} on given files. */
class LooseFilesTest {
    private static final Path PLUGIN =
            RecordedProject.PROJECT.resolve("build/" + Samples.HOST.architecture() + "/plugin.so");

    @TempDir
    Path folder;

    private List<String> findings(String name, String text) {
        return fpub("check --format json", Samples.write(folder.resolve(name), text))
                .findings();
    }

    @Test
    void theKindOfAFileComesFromItsStructure() {
        String rules =
                "- required_engine_version: 0.31.0\n- rule: r\n  desc: |\n    repository: where the image is\n  condition: evt.type = open\n  output: o\n  priority: INFO\n";
        assertThat(findings("rules.yaml", rules)).isEmpty();
        assertThat(findings("index.yaml", rules)).isEmpty();
        assertThat(findings("a.yaml", "[{name: a, type: plugin, registry: r, repository: a, hme: x}]"))
                .containsExactly("warning index-unknown-key");
        assertThat(findings("index.yml", "[]")).isEmpty();
        assertThat(findings("index.yml", "[")).containsExactly("error index-invalid");
        assertThat(findings("registry.yaml", rules)).isEmpty();
        assertThat(findings("registry.yaml", "plugins: [")).containsExactly("error catalogue-invalid");
        assertThat(findings("registry.yaml", "")).containsExactly("error catalogue-invalid");
        assertThat(findings("b.yaml", "[")).containsExactly("error rules-invalid-yaml");
    }

    @Test
    void aPluginIsComparedWithTheGivenVersionAndRequirements() {
        assertThat(fpub("check --format json --ignore plugin-crash --version 1.0.0 -r plugin_api_version:3.0.0", PLUGIN)
                        .ok()
                        .findings())
                .isEmpty();
        assertThat(fpub("check --format json --ignore plugin-crash --version 1.1.0 -r plugin_api_version:2.0.0", PLUGIN)
                        .exits(1)
                        .findings())
                .containsExactly("error plugin-version-mismatch", "error plugin-api-mismatch");
        fpub("check --version 1.1", PLUGIN).exits(2).says("not a semantic version");
    }

    @Test
    void noFlagIsDroppedInSilence() {
        Path rules = RecordedProject.PROJECT.resolve("rules");
        assertThat(fpub("check --format json -r engine_version_semver:0.26.0", rules)
                        .findings())
                .contains("warning metadata-replaced");
        assertThat(fpub(
                                "check --format json",
                                rules,
                                "--index",
                                Samples.write(folder.resolve("listed.yaml"), "- repository: a\n"))
                        .findings())
                .contains("error index-invalid");
        fpub("check --version 1.0.0 --only a", rules)
                .says("--version has no effect", "--only and --registry have no effect");
    }
}
