package dev.fpub.publishing.host;

import static dev.fpub.support.Fpub.fpub;
import static org.assertj.core.api.Assertions.assertThat;

import dev.fpub.base.yaml.Json;
import dev.fpub.support.EchoProject;
import dev.fpub.support.Fpub;
import dev.fpub.support.Repo;
import dev.fpub.support.Run;
import dev.fpub.support.Samples;
import dev.fpub.support.Shell;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code fpub eval} on a running plugin. */
class PluginEvalIT {
    @TempDir
    Path folder;

    private Repo repo;

    @BeforeEach
    void writeProject() {
        repo = EchoProject.in(folder, "").write("a.log", "login bob\n\nlogin root\n");
    }

    private static List<List<String>> fires(Run run) {
        return run.json().get("events").items().stream()
                .map(event -> Run.texts(event.get("fires")))
                .toList();
    }

    @Test
    void payloadsComeFromAFileOrFromStandardInput() {
        repo.fpub("eval --payloads a.log")
                .ok()
                .prints("line 3: 1 rule fires", "Login (line=login root number=2)", "2 events");
        Run piped = Fpub.PLAIN
                .reading("login root\nlogin bob")
                .run("eval --payloads - --format json -C", folder)
                .ok();
        assertThat(fires(piped)).containsExactly(List.of("Root Login"), List.of());
    }

    @Test
    void fieldsArePrintedWithTheirTypes() {
        repo.fpub("eval --open a.log --fields --init-config echo=tenant")
                .ok()
                .prints(
                        "echo.words = [\"login\", \"bob\"]",
                        "echo.length = 9",
                        "echo.is_empty = true",
                        "echo.config = \"tenant\"",
                        "no value (the plugin set none): echo.never");
        Json fields = repo.fpub("eval --payloads a.log --fields --format json")
                .ok()
                .json()
                .get("events")
                .items()
                .get(1)
                .get("fields");
        assertThat(fields.get("echo.word[1]").text()).isEqualTo("root");
        assertThat(fields.get("echo.address").text()).isEqualTo("192.0.2.7");
    }

    @Test
    void aPluginNeedsNoRulesToShowItsFields() {
        Path empty = Samples.write(folder.resolve("elsewhere/a.log"), "one\n").getParent();
        fpub("eval --payloads a.log --fields --plugin", Samples.echo(""), "-C", empty)
                .ok()
                .prints("echo.text = \"one\"");
    }

    @Test
    void aSourceThatNeverEndsIsStoppedAndThatIsSaid() {
        Run capped = repo.fpub("eval --max-events 7 --format json --open", Shell.word("a.log repeat"))
                .ok()
                .says("stopped at 7 events");
        assertThat(fires(capped)).hasSize(7);
        assertThat(capped.json().get("stopped").text()).isEqualTo("max-events");
        repo.fpub("eval --plugin-timeout 1 --open", Shell.word("a.log wait"))
                .ok()
                .says("time limit of 1 s");
    }

    @Test
    void theEventsBeforeACrashAreKept() {
        Run run = repo.write("a.log", "login root\ncrash\n")
                .fpub("eval --payloads a.log --fields --format json")
                .exits(1);
        assertThat(fires(run)).containsExactly(List.of("Root Login"));
        assertThat(run.findings()).containsExactly("error plugin-crash");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            --payloads empty.log                             | has no payload
            --payloads missing.log                           | missing.log
            --payloads a.log --open a.log                    | --open
            a.log --payloads a.log                           | --payloads
            a.log --fields                                   | --fields
            a.log --init-config x                            | --init-config
            --open a.log --max-events 0                      | Give 1 or more
            --open a.log --init-config a --init-config echo=b | given twice
            """)
    void aMistakeIsNamed(String arguments, String message) {
        repo.write("empty.log", "\n").fpub("eval", arguments).exits(2).says(message);
    }
}
