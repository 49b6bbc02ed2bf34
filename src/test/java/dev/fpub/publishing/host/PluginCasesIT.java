package dev.fpub.publishing.host;

import dev.fpub.support.EchoProject;
import dev.fpub.support.Fpub;
import dev.fpub.support.Repo;
import dev.fpub.support.Samples;
import dev.fpub.support.Shell;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Cases of {@code fpub test} whose events come from the plugin. */
class PluginCasesIT {
    @TempDir
    Path folder;

    private Repo project(String... lines) {
        return EchoProject.testing(folder, lines)
                .write("tests/root.log", "login bob\r\nlogin root\r\n")
                .write("tests/bob.log", "login bob\n")
                .write("tests/both.log", "login bob\nlogin root\n")
                .write("tests/crash.log", "login bob\n\ncrash\n")
                .write("tests/damaged.log", "login bob\ndamaged login root\n")
                .write("tests/loud.log", "login bob\nloudly damaged\n")
                .write("tests/foreign.log", "foreign\n")
                .write("tests/empty.log", "");
    }

    @Test
    void eachWayToGiveEventsPassesAndEachTypeArrives() {
        project(
                        "fires: {text: {payload: login root}, lines: {payloads: root.log}, opened: {open: both.log}, endless: {open: both.log wait}}",
                        "silent: {map: {payload: {a: 1}}, lines: {payloads: bob.log}, opened: {open: bob.log}, counted: {open: damaged.log, events: 1}, loud: {payload: noise}}",
                        "fields: {echo.length: 10, echo.words: [login, root], echo.is_empty: false, echo.address: 192.0.2.7, echo.never: null}",
                        "output: [line=login root]")
                .fpub("test --coverage")
                .ok()
                .prints("9 cases: 9 passed", "fields with no value on any event: echo.never\n");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '~', textBlock = """
            fires  | payload: login ROOT   | `echo.word[1] = root` is false: echo.word[1] is "ROOT"
            fires  | payload: login        | echo.word[1] has no value, since the plugin set none
            fires  | open: missing.log     | plugin_open of echo failed: cannot open the file
            fires  | open: both.log fail   | plugin_next_batch of echo after event 2 failed: the connection broke
            fires  | open: foreign.log     | gave an event with the plugin id 5
            fires  | payload: a null       | for the field echo.text gave a NULL pointer
            silent | payloads: root.log    | root.log, the rule matches
            silent | payloads: crash.log   | crash.log for the field echo.length, with SIGSEGV
            silent | payload: garbled      | vacuous: the plugin gave no field a value, and plugin_extract_fields failed: not a line
            silent | payload: unknown      | vacuous: the plugin gave no field a value, and it reported no error
            silent | open: damaged.log     | the plugin gave 1 event for 2 lines, so it may have dropped what would match
            silent | open: loud.log        | for 2 lines, and it printed 'cannot parse a line'
            silent | open: bob.log, events: 2 | the plugin gave 1 event, and `events` expects 2
            silent | payload: untouched    | did not set res_len
            silent | open: empty.log       | the plugin gave no event
            silent | payloads: empty.log   | empty.log has no payload
            silent | open: bob.log repeat  | fpub cannot tell: the source had not ended when it was stopped at 100 events
            """)
    void aCaseFailsAndTheNextOneStillRuns(String expects, String body, String message) {
        project(
                        expects + ": {first: {" + body + "}}",
                        (expects.equals("fires")
                                ? "silent: {next: {payload: login bob}}"
                                : "fires: {next: {payload: login root}}"))
                .fpub("test --max-events 100")
                .exits(1)
                .prints(message, "2 cases: 1 passed, 1 failed");
    }

    @Test
    void aHangNamesTheEventAndTheField() {
        project("silent: {a: {payload: hang}}")
                .fpub("test --plugin-timeout 1")
                .exits(1)
                .prints("hung in plugin_extract_fields on the payload for the field echo.length");
    }

    @Test
    void aSourceThatGoesQuietIsTakenToHaveEndedAndThatIsSaid() {
        project("silent: {a: {open: bob.log wait}}")
                .fpub("test --plugin-timeout 10")
                .ok()
                .says("taken to have ended");
    }

    @Test
    void aFieldThatIsNotAsExpectedFails() {
        project("fires: {a: {payload: login root}}", "fields: {echo.length: 3}")
                .fpub("test")
                .exits(1)
                .prints("echo.length is 10, and `fields` expects 3");
    }

    @Test
    void thePluginGetsItsConfigurationAndNoSecret() {
        Repo repo = project(
                "fires: {a: {payload: login root}}",
                "fields: {echo.config: '{\"every\":5,\"on\":true}', echo.secret: unseen}");
        Fpub.PLAIN
                .with("GITHUB_TOKEN", "secret")
                .run("test -C", folder, "--init-config", Shell.word("{on: yes, every: '5'}"))
                .ok();
        repo.write("fpub.yaml", "plugins: [{init-config: {every: 5, on: true}}]")
                .fpub("test")
                .ok();
    }

    @Test
    void aCaseThatCannotRunHereNeverPasses() {
        Repo repo = project("silent: {a: {payload: login bob}}");
        repo.fpub("test --no-load").exits(1).prints("could not be run");
        repo.copy(Samples.foreignEcho(), "libecho.so")
                .fpub("test")
                .exits(1)
                .prints("has no build for " + Samples.HOST, "0 passed");
        repo.commit().fpub("push --layout out --version 1.0.0").exits(1).says("[test-not-run]");
    }

    @Test
    void aPluginThatIsReleasedAloneMustPassItsRulesCases() {
        project("fires: {a: {payload: login bob}}")
                .commit()
                .fpub("push --only echo --layout out --version 1.0.0")
                .exits(1)
                .says("[test-failed]");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '~', textBlock = """
            fires: {a: {payload: x, echo.text: y}} | beside 'payload'
            fires: {a: {payloads: missing.log}}    | there is no file of payloads
            fires: {a: {open: [x]}}                | takes one piece of text
            fires: {a: {payload: }}                | 'payload' has no value
            """)
    void aMistakeIsNamed(String line, String message) {
        project(line).fpub("test").exits(2).prints("a.yaml:2", message);
    }

    @Test
    void aCrashInAnUnreadFieldOfAnotherAuthorsPluginIsOnlyANotice() {
        Repo repo = Repo.empty(folder)
                .copy(Samples.echo(""), "vendor/libecho.so")
                .write("fpub.yaml", "plugin-files: [vendor/libecho.so]\nrulesfiles: [{name: mine-rules}]")
                .write("rules/echo_rules.yaml", EchoProject.RULES)
                .write("tests/a.yaml", "- {rule: Root Login, fires: {a: {payload: login root crash}}}");

        repo.fpub("test").ok().says("only the fields that the rules read", "for the field echo.length");
        repo.write("rules/echo_rules.yaml", EchoProject.RULES.replace("%evt.num", "%echo.length"))
                .fpub("test")
                .exits(1)
                .prints("SIGSEGV");
    }

    @Test
    void anExtractorJoinsTheSourceFromPluginFiles() {
        Repo.empty(folder)
                .copy(Samples.echo("READS=\"[\\\"demo\\\"]\""), "vendor/libecho.so")
                .copy(Samples.plugin("NO_EXTRACTION NO_FIELDS"), "libdemo.so")
                .write("fpub.yaml", "plugin-files: [{file: vendor/libecho.so, init-config: tenant}]")
                .write("rules/demo_rules.yaml", EchoProject.RULES.replace("source: echo", "source: demo"))
                .write(
                        "tests/a.yaml",
                        "- {rule: Root Login, fires: {a: {payload: login root}}, fields: {echo.config: tenant}}")
                .fpub("test")
                .ok();
    }
}
