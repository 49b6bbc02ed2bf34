package dev.fpub.publishing.host;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.fpub.support.EchoProject;
import dev.fpub.support.Repo;
import dev.fpub.support.Run;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Cases for a plugin that follows a file from its end, cases with their own time, and tests of every rule. */
class AppendedLinesIT {
    private static final String TAIL = "open: '${LOG_FILE} tail'";

    @TempDir
    Path folder;

    private static String cases(String key, String open, String... lines) {
        return IntStream.range(0, lines.length)
                .mapToObj(i -> "case " + i + ": {" + open + ", lines: " + lines[i] + "}")
                .collect(joining(", ", key + ": {", "}"));
    }

    private static long starts(Run verbose) {
        return verbose.err().lines().filter(line -> line.endsWith("starting")).count();
    }

    @Test
    void linesComeFromTheCaseOrFromAFileThatWasSavedOnWindows() {
        EchoProject.testing(
                        folder,
                        "fires: {one: {" + TAIL + ", lines: login root}, file: {" + TAIL + ", lines-file: a.log}}",
                        "silent: {two: {" + TAIL + ", lines: [login bob, logout root]}}",
                        "fields: {echo.text: login root}")
                .write("tests/a.log", "\uFEFFlogin root\r\n\r\n")
                .fpub("test")
                .ok()
                .prints("3 cases: 3 passed");
    }

    @Test
    void theConfigurationCanNameTheFile() {
        EchoProject.testing(
                        folder,
                        "fires: {a: {" + TAIL + ", init-config: 'path=${LOG_FILE}', lines: login root}}",
                        "fields: {echo.config: other}")
                .fpub("test")
                .exits(1)
                .prints("echo.config is \"path=/", "events.log");
    }

    @Test
    void manyCasesShareTwoStartsAndEachGetsItsOwnAnswer() {
        String[] lines = IntStream.range(0, 900)
                .mapToObj(i -> i == 700 ? "login root" : "login user" + i)
                .toArray(String[]::new);

        Run run = EchoProject.testing(folder, cases("silent", TAIL, lines)).fpub("test --verbose");

        run.exits(1).prints("'case 700'", "900 cases: 899 passed, 1 failed");
        assertThat(starts(run)).isEqualTo(2);
    }

    @Test
    void aPluginThatRemembersLinesGetsAStartForEachCase() {
        Run run = EchoProject.testing(
                        folder,
                        cases("silent", "open: '${LOG_FILE} tail remember'", "login a", "sudo", "login b", "login c"))
                .fpub("test --verbose");

        run.ok().prints("4 cases: 4 passed");
        assertThat(starts(run)).isEqualTo(3 + 4);
    }

    @Test
    void aPluginThatRunsInOnlyOneProcessAtATimeStillSharesStarts() {
        Run run = EchoProject.testing(
                        folder, cases("silent", "open: '${LOG_FILE} tail lock'", "a", "b", "login root", "c", "d"))
                .fpub("test --verbose");

        run.exits(1).prints("'case 2'", "5 cases: 4 passed, 1 failed");
        assertThat(starts(run)).isEqualTo(3);
    }

    @Test
    void aFieldThatHasThePathOfTheFileDoesNotKeepCasesApart() {
        Run run = EchoProject.testing(
                        folder, cases("fires", TAIL + ", init-config: 'path=${LOG_FILE}'", "a", "b", "c", "d", "e"))
                .write(
                        "rules/echo_rules.yaml",
                        EchoProject.RULES.replaceFirst("condition: .*", "condition: echo.config endswith .log"))
                .fpub("test --verbose");

        run.ok().prints("5 cases: 5 passed");
        assertThat(starts(run)).isEqualTo(3);
    }

    @ParameterizedTest
    @CsvSource({"damaged, the plugin gave no event", "crash, SIGSEGV"})
    void aLineThatGivesNoEventFailsItsOwnCaseAlone(String line, String message) {
        EchoProject.testing(folder, cases("silent", TAIL, "login a", "login b", line, "login c", "login d"))
                .fpub("test --plugin-timeout 3")
                .exits(1)
                .prints("'case 2'", message, "5 cases: 4 passed, 1 failed");
    }

    @Test
    void aStarStandsForEveryRule() {
        Repo repo = EchoProject.testing(folder)
                .write(
                        "rules/echo_rules.yaml",
                        EchoProject.RULES
                                + "- {rule: Logout, desc: d, output: o, priority: INFO, source: echo, condition: 'echo.word[0] = logout'}\n");

        repo.write(
                        "tests/a.yaml",
                        "- {rule: '*', silent: {a: {payload: login bob}, b: {payload: logout bob}, c: {payload: login root}}}")
                .fpub("test")
                .exits(1)
                .prints("Logout", "Root Login", "3 cases: 1 passed, 2 failed");
        repo.write("tests/a.yaml", "- {rule: '*', fires: {a: {payload: login root}}}")
                .fpub("test")
                .exits(2)
                .prints("a.yaml:1");
    }

    @Test
    void eachPayloadHasItsOwnTime() {
        Repo repo = EchoProject.testing(
                        folder,
                        "fires:",
                        "  listed: {payloads: [{payload: a, time: 2026-01-07T10:00:00Z}, {payload: b, time: '2026-01-07T11:00:05+01:00'}]}",
                        "  read: {payloads: a.jsonl, time: /meta/ts}",
                        "silent: {untimed: {payloads: a.jsonl}}")
                .write("tests/a.jsonl", "{\"meta\": {\"ts\": 1767780005000}}\n")
                .write(
                        "rules/echo_rules.yaml",
                        EchoProject.RULES.replaceFirst(
                                "condition: .*", "condition: echo.length > 0 and evt.rawtime = 1767780005000000000"));

        repo.fpub("test").ok().prints("3 cases: 3 passed");
        repo.fpub("eval --payloads tests/a.jsonl --time /meta/ts").ok().prints("fires: Root Login");
        repo.fpub("eval --payloads tests/a.jsonl --time /ts").exits(2).says("a.jsonl:1", "no JSON with a value at /ts");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
lines: []                                | no line to append
lines: a, time: 1                        | beside 'lines'
lines-file: missing.log                  | there is no file of lines
payload: a, time: yesterday              | is not a time
payloads: [a]                            | items that each have 'payload'
""")
    void aMistakeIsNamed(String body, String message) {
        EchoProject.testing(folder, "fires: {a: {" + body + "}}")
                .fpub("test")
                .exits(2)
                .prints("a.yaml:2", message);
    }
}
