package dev.fpub.app.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.fpub.support.RecordedProject;
import dev.fpub.support.Run;
import dev.fpub.support.Samples;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The text that users read, against src/test/resources/golden. With -Dgolden=rewrite the files are written first. */
class GoldenTextTest {
    private static final Path GOLDEN = Path.of("src/test/resources/golden");

    @TempDir
    Path folder;

    @ParameterizedTest(name = "{0}")
    @CsvSource(
            delimiter = '|',
            value = {
                "plan | push -C DIR --ignore plugin-crash --layout published --version 1.1.0 --dry-run",
                "plan-backport | push -C DIR registry.example/falco/falco-demo-data data/accounts.csv --type asset --name demo-data --version 0.9.0 --layout published",
                "refusal-other-content | push -C DIR registry.example/falco/falco-demo-rules next_rules.yaml --type rulesfile --name demo-rules --version 1.0.0 --layout published",
                "refusal-findings | push -C DIR --ignore plugin-crash --layout published --requires plugin_api_version:2.0.0",
                "check | check -C DIR broken_rules.yaml",
                "tags | tags registry.example/falco/falco-demo --layout DIR/published",
                "help | --help",
                "help-push | push --help",
                "help-check | check --help"
            })
    void readsAsRecorded(String name, String command) {
        Run run = RecordedProject.copyTo(folder).run(command);
        String text = "$ fpub " + command + "\n--- standard error\n" + run.err() + "--- standard output\n" + run.out()
                + "--- exit code " + run.exitCode() + "\n";
        Path golden = GOLDEN.resolve(name + ".txt");
        if ("rewrite".equals(System.getProperty("golden"))) {
            Samples.write(golden, text);
        }
        assertThat(text)
                .as("if the change is meant, run: mvn test -Dgolden=rewrite")
                .isEqualTo(Samples.text(golden));
    }
}
