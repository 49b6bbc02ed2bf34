package dev.fpub.publishing.host;

import static dev.fpub.support.Fpub.fpub;
import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;

import dev.fpub.support.EchoProject;
import dev.fpub.support.Fpub;
import dev.fpub.support.Repo;
import dev.fpub.support.Run;
import dev.fpub.support.Samples;
import dev.fpub.support.Shell;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PluginStartIT {
    private static final String SCHEMA =
            "SCHEMA=\"{\\\"required\\\":[\\\"port\\\"],\\\"properties\\\":{\\\"port\\\":{\\\"type\\\":\\\"string\\\"}}}\"";

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '~', textBlock = """
            crash            | plugin-crash | crashed in plugin_init, with SIGSEGV at [
            exit             | plugin-crash | crashed in plugin_init, with exit code 0, after it printed 'starting'
            abort at the end | plugin-crash | crashed in plugin_destroy, with SIGABRT
            hang             | plugin-hang  | hung in plugin_init: no answer within 1 s
            fail             | plugin-error | fpub.yaml:3: plugin_init of echo failed: no such tenant
            """)
    void aFaultNamesItsCall(String config, String id, String message) {
        EchoProject.in(folder, "init-config: " + config)
                .fpub("check --plugin-timeout", config.equals("hang") ? 1 : 60)
                .exits(1)
                .prints(message, "[" + id + "]");
    }

    @ParameterizedTest
    @ValueSource(strings = {"build --output out", "push --layout out"})
    void nothingIsWrittenIfItDoesNotStart(String command) {
        EchoProject.in(folder, "init-config: fail")
                .fpub(command, "--version 1.0.0")
                .exits(1)
                .says("no such tenant");
        assertThat(folder.resolve("out")).doesNotExist();
    }

    @ParameterizedTest
    @ValueSource(strings = {"check", "fields"})
    void oneProcessAsksThePluginAndStartsItAndEndsWithTheCommand(String command) {
        Run run = EchoProject.in(folder, "")
                .copy(Samples.echo("TELLS_PROCESS"), "libecho.so")
                .fpub(command, "--verbose")
                .ok();

        List<String> loads = run.err()
                .lines()
                .filter(line -> line.contains("loaded in process"))
                .toList();
        assertThat(loads).hasSize(1);
        awaitEnd(loads.get(0).replaceAll(".* ", ""));
    }

    @Test
    void withoutAConfigurationItIsStartedWithAnEmptyOne() {
        Repo repo = Repo.guide(folder, "1.0.0");
        repo.fpub("check --strict").ok().says("demo starts with an empty configuration");
        repo.plugin("PANICS").fpub("check").exits(1).prints("crashed in plugin_init");
        repo.fpub("check --no-load -r plugin_api_version:3.0.0").ok();
    }

    @ParameterizedTest
    @ValueSource(strings = {"NEEDS_CONFIG", SCHEMA})
    void aCleanRefusalOfTheEmptyConfigurationIsNotConfirmed(String definitions) {
        Repo repo = Repo.guide(folder, "1.0.0").plugin(definitions);
        assertThat(repo.fpub("check --format json")
                        .ok()
                        .prints("not confirmed", "init-config")
                        .findings())
                .containsExactly("unchecked plugin-unchecked");
        repo.write("fpub.yaml", "plugins: [{init-config: ''}]").fpub("check").exits(1);
        assertThat(repo.write("fpub.yaml", "plugins: [{name: demo, init-config: {port: http}}]")
                        .fpub("check --format json")
                        .ok()
                        .findings())
                .isEmpty();
    }

    @Test
    void variablesAreReplacedAsInFalcoButSecretsAreNotRead() {
        Repo repo = Repo.guide(folder, "1.0.0")
                .plugin("SCHEMA=\"{\\\"properties\\\":{\\\"port\\\":{\\\"type\\\":\\\"integer\\\"}}}\"")
                .write("fpub.yaml", "plugins: [{init-config: {port: '${PORT}'}}]");
        assertThat(Fpub.PLAIN
                        .with("PORT", 80)
                        .run("check --format json -C", folder)
                        .ok()
                        .findings())
                .isEmpty();
        Fpub.PLAIN.with("PORT", "http").run("check -C", folder).exits(1).prints("plugin-config-rejected");
        repo.fpub("check").ok().prints("not confirmed", "the value of PORT");

        repo.write("fpub.yaml", "plugins: [{init-config: {port: '${GITHUB_TOKEN}'}}]");
        Fpub.PLAIN.with("GITHUB_TOKEN", 80).run("check -C", folder).ok().prints("the value of GITHUB_TOKEN");
    }

    @ParameterizedTest
    @ValueSource(strings = {"spawn", "spawn daemon", "spawn crash", "spawn hang"})
    void noProcessOfAPluginOutlivesFpub(String config) {
        Repo repo = EchoProject.in(folder, "init-config: " + config);
        repo.fpub("check --plugin-timeout", config.endsWith("hang") ? 2 : 60);
        awaitEnd(repo.read("stray").strip());
    }

    private void awaitEnd(String process) {
        // A killed process has no command line, even before someone has collected it.
        Shell.await(
                "the end of the plugin's process",
                () -> Shell.in(folder)
                        .run("cat", "/proc/" + process + "/cmdline")
                        .out()
                        .isEmpty());
    }

    @Test
    void printingDoesNotDisturbItAndNoCheckOpensIt() {
        EchoProject.in(folder, "init-config: noise, open-params: missing.log")
                .fpub("check --strict")
                .ok()
                .says("echo starts");
    }

    @Test
    void aPluginThatNeedsTheThreadTableIsUncheckedAndCanBeTestedOnValues() {
        Repo repo = EchoProject.in(folder, "init-config: threads");
        Run check = repo.fpub("check --format json").ok().prints("needs Falco's thread table");
        assertThat(check.findings()).containsExactly("unchecked plugin-unchecked");

        repo.write("tests/a.yaml", "- {rule: Root Login, fires: {a: {'echo.word[0]': login, 'echo.word[1]': root}}}")
                .fpub("test")
                .ok();
        repo.write("tests/a.yaml", "- {rule: Root Login, fires: {a: {payload: login root}}}")
                .fpub("test")
                .exits(1)
                .prints("could not be run", "thread table");
    }

    @Test
    void aBuildForAnotherMachineIsUnchecked() {
        Run check = EchoProject.in(folder, "name: echo, init-config: ''")
                .copy(Samples.foreignEcho(), "libecho.so")
                .fpub("check --format json");
        assertThat(check.findings()).contains("unchecked plugin-unchecked");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '~', textBlock = """
            ''             | rejects an empty configuration
            not json       | it is not JSON
            {host: a}      | required property 'port' not found
            {port: '8080'} | Falco reads "8080" as a number
            """)
    void theSchemaIsAskedFirst(String config, String message) {
        EchoProject.in(folder, "init-config: " + config)
                .copy(Samples.echo(SCHEMA), "libecho.so")
                .fpub("check")
                .exits(1)
                .prints(message, "[plugin-config-rejected]");
    }

    @Test
    void jsonInQuotesKeepsItsTypes() {
        EchoProject.in(folder, "init-config: '{\"port\": \"8080\"}'")
                .copy(Samples.echo(SCHEMA), "libecho.so")
                .fpub("check --strict")
                .ok();
    }

    @ParameterizedTest
    @ValueSource(strings = {"falcoctl", "helm", "operator"})
    void snippetsHaveBothValues(String kind) {
        Repo repo = EchoProject.in(folder, "init-config: {interval: 5}, open-params: /var/log/echo.log")
                .tag("1.0.0");
        repo.fpub("push --layout out").ok();
        repo.fpub("snippet", kind, "--layout out --index-url https://example.com/index.yaml")
                .ok()
                .prints("interval: 5", "/var/log/echo.log");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            syscall |       |                | error   | Falco 0.42 to 0.44 will not start
            syscall | 4.1.0 |                | warning | Falco 0.42 will not start
            syscall | 4.1.0 | --falco 0.42   | error   | 0.42 has 4.0.1
            syscall | 4.1.0 | --falco 0.43   |         |
            syscall | 4.0.0 |                |         |
            syscall |       | --falco 0.41   |         |
            echo    |       |                |         |
            """)
    void aReaderOfSystemCallsMustNameAFittingEventSchema(
            String source, String schema, String flags, String severity, String message) {
        Path library = Samples.echo(
                "-O2 READS=\"[\\\"" + source + "\\\"]\"" + (schema == null ? "" : " EVENT_SCHEMA=\"" + schema + "\""));
        Run check = fpub("check --format json", library, requireNonNullElse(flags, ""));
        assertThat(check.findings())
                .isEqualTo(severity == null ? List.of() : List.of(severity + " plugin-event-schema"));
        check.prints(requireNonNullElse(message, ""));
    }

    @Test
    void anEventSchemaThatIsComputedIsAskedForOnceThePluginHasStarted() {
        Repo repo = Repo.empty(folder)
                .copy(Samples.echo("READS=\"[\\\"syscall\\\"]\" EVENT_SCHEMA=strdup(\"9.0.0\")"), "libecho.so");
        repo.fpub("check").exits(1).prints("needs the event schema '9.0.0'");
    }
}
