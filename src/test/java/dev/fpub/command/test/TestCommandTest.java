package dev.fpub.command.test;

import static dev.fpub.support.Fpub.fpub;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.fpub.base.yaml.Json;
import dev.fpub.lang.testing.TestFile;
import dev.fpub.support.Loads;
import dev.fpub.support.Run;
import dev.fpub.support.Samples;
import dev.fpub.support.Shell;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.w3c.dom.Document;

/** {@code fpub test}, and the tests that a release must pass. */
class TestCommandTest {
    private static final String RULES = """
            - required_engine_version: 0.50.0
            - list: shells
              items: [bash, sh]
            - macro: shell
              condition: evt.type = execve and proc.name in (shells)
            - rule: Shell
              desc: A shell in a container.
              condition: >
                shell and container.id != host
                and (k8s.ns.name = shop or proc.aname = nginx)
              output: A shell (shell=%proc.name parent=%proc.pname)
              priority: WARNING
              exceptions:
                - {name: health, fields: [proc.cmdline], comps: [startswith], values: [[sh -c /health]]}
            """;
    private static final String TEST = """
            - rule: Shell
              event: {evt.type: execve, proc.name: bash, container.id: 4f1c09ab77de, k8s.ns.name: shop}
            """;
    private static final String SETTINGS = "registry: r.example/acme\nbase: []\nrulesfiles: [{name: web-rules}]\n";
    private static final String HEALTH_CHECK =
            "{\"rule\":\"Shell\",\"source\":\"syscall\",\"output_fields\":{\"evt.time\":1,\"proc.name\":\"sh\",\"proc.cmdline\":\"sh -c /health\"}}\n";

    @TempDir
    Path folder;

    @BeforeEach
    void project() {
        write("fpub.yaml", SETTINGS);
        write("rules/web.yaml", RULES);
    }

    private void write(String path, String text) {
        Samples.write(folder.resolve(path), text);
    }

    private Run run(Object... parts) {
        return fpub(Shell.words(parts), "-C", folder);
    }

    private Run test(String cases, Object... flags) {
        write("tests/shell.yaml", TEST + cases.indent(2));
        return run("test", Shell.words(flags));
    }

    @Test
    void casesChangeTheSharedEventOrTakeTheirChangesFromAlerts() {
        write("tests/alerts/health.json", HEALTH_CHECK + HEALTH_CHECK);
        test("""
                fires:
                  in the shop: {}
                  below nginx: {k8s.ns.name: null, proc.pname: nginx}
                silent:
                  on the host: {container.id: host}
                  elsewhere: {k8s.ns.name: blog, proc.aname: [sshd, systemd]}
                  false alarm: {alerts: alerts/health.json}
                output: [shell=bash]
                """, "--min-coverage 100 --falco 0.41 --falco 0.44").ok().prints("coverage: 100%", "12 cases: 12 passed");
    }

    @Test
    void eachAlertOfAFileIsACaseWithItsOwnLineAndResult() {
        write(
                "tests/a.json",
                HEALTH_CHECK.repeat(3) + HEALTH_CHECK.replace("/health", "id") + HEALTH_CHECK + "\n"
                        + HEALTH_CHECK.repeat(2));
        String cases = "silent: {old: {alerts: a.json}}";

        test(cases).exits(1).prints("the case 'old (the alert on line 4)'", "7 cases: 6 passed, 1 failed");
        assertThat(Json.parseOrEmpty(test(cases, "--format json").out())
                        .get("cases")
                        .items())
                .extracting(each -> each.get("name").text().replaceAll("\\D", "")
                        + (each.get("passed").isTrue() ? "" : " failed"))
                .containsExactly("1", "2", "3", "4 failed", "5", "7", "8");
        test(cases, "--format junit").prints("tests=\"7\" failures=\"1\"", "on line 8");
    }

    @Test
    void aFailureShowsTheDecidingComparisonThroughItsMacrosWithTheValue() {
        test("fires: {fish: {proc.name: fish}}")
                .exits(1)
                .prints(
                        "shell.yaml:3",
                        "web.yaml:5: `proc.name in (shells)` is false: proc.name is \"fish\" (through the macro shell at ",
                        "web.yaml:9)");
        test("fires: {health: {proc.cmdline: sh -c /health}}").exits(1).prints("in the exception 'health'");
        test("silent: {sh: {proc.name: sh}}").exits(1).prints("but the rule matches");
        test("fires: {a: {}}\noutput: [parent=nginx]").exits(1).prints("lacks the text 'parent=nginx'", "parent=<NA>");
    }

    @Test
    void aCaseThatIsSilentOnlyForWantOfAFieldIsVacuous() {
        Run run = test("silent: {elsewhere: {k8s.ns.name: blog, proc.pname: sshd}}", "--format json")
                .exits(1)
                .prints("leaves out proc.aname");
        assertThat(run.findings()).containsExactly("error test-vacuous");
    }

    @Test
    void anEarlierRuleHidesTheAlertUnlessFalcoMatchesAll() {
        write("rules/a_first.yaml", Loads.rule("evt.type = execve and proc.name = bash"));
        test("fires: {a: {}}").exits(1).prints("the earlier rule 'Probe' matches first");
        write("fpub.yaml", SETTINGS + "rule-matching: all\n");
        run("test").ok();
    }

    @Test
    void aTeamTestsWhatItDoesToTheRulesOfItsBase() {
        write("vendor/base.yaml", RULES);
        write("fpub.yaml", SETTINGS.replace("[]", "[vendor/base.yaml]"));
        write(
                "rules/web.yaml",
                "- {rule: Shell, exceptions: [{name: debug, fields: user.name, values: [oncall]}], override: {exceptions: append}}");
        test("fires: {a: {}}", "--coverage").ok().prints("has no silent case", "the exception 'debug'", "(1 of 3)");
        test("fires: {a: {}}\nsilent: {on call: {user.name: oncall}}", "--min-coverage 100")
                .ok();
        write("rules/web.yaml", "- {rule: Shell, enabled: false, override: {enabled: replace}}");
        run("test").exits(1).prints("the rule is disabled", "1 passed, 1 failed");
    }

    @ParameterizedTest
    @ValueSource(strings = {"spawned_process", "proc.name in (shell_binaries)"})
    void aRuleWithANameThatFpubHasNotSeenPassesNoCase(String unseen) {
        write("fpub.yaml", SETTINGS.replace("base: []\n", ""));
        write("rules/web.yaml", RULES.replace("shell and container", unseen + " and container"));
        test("fires: {a: {}}\nsilent: {b: {proc.name: cat}}").exits(1).prints("--base", "0 passed, 2 failed");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            fire: {a: {}}                             | 3 | Did you mean 'fires'?
            fires: {a: {proc.nmae: sh}}               | 3 | Did you mean 'proc.name'?
            fires: {a: {proc_name: sh}}               | 3 | Did you mean 'proc.name'?
            silent: {a: {evt.type: exceve}}           | 3 | Did you mean 'execve'?
            fires: {a: {proc.pid: abc}}               | 3 | proc.pid is a number
            fires: {a: {fd.sport: 70000}}             | 3 | fits the type
            fires: {a: {proc.name: [a, b]}}           | 3 | one piece of text
            fires: {a: {evt.failed: maybe}}           | 3 | true or false
            fires: {a: {}, a: {}}                     | 3 | twice
            fires: [a]                                | 3 | keys and values
            silent: {a: {alerts: none.json}}          | 3 | no file of alerts
            fires: {}                                 | 1 | has no case
            fires: {a: {}}\\n- {rule: Shel, fires: {a: {}}} | 4 | Did you mean 'Shell'?
            silent: {a: {}}\\n  output: [x]           | 4 | there are none
            """)
    void aMistakeInATestIsAnErrorOnItsLine(String cases, int line, String text) {
        write("tests/shell.yaml", TEST + "  " + cases.replace("\\n", "\n"));
        run("test").exits(2).prints("shell.yaml:" + line + ":", text, "no case was run");
    }

    @Test
    void aRunWithNoCaseIsAnError() {
        run("test").exits(2).prints("no such file or folder");
        write("tests/shell.yaml", "# later\n");
        run("test").exits(2).prints("has no test");
        write("rules/a_first.yaml", Loads.rule("evt.type = open"));
        test("fires: {a: {}}", "--rule Probe").exits(2).says("no case for the rule 'Probe'");
    }

    @Test
    void coverageNamesWhatNoCaseDependsOnAndCanBeAGate() {
        test("fires: {a: {}}", "--coverage")
                .ok()
                .prints(
                        "has no silent case",
                        "web.yaml:10: no case depends on `proc.aname = nginx`",
                        "web.yaml:14: no case depends on the exception 'health'",
                        "coverage: 62% (5 of 8)");
        run("test --min-coverage 62.5").ok();
        run("test --min-coverage 63").exits(1).prints("asks for 63%");
    }

    @Test
    void junitKeepsNamesAsText() throws Exception {
        String xml = test("fires: {\"<a> & \\\"b\\e\": {proc.name: fish}, ok: {}}", "--format junit")
                .exits(1)
                .out();
        Document report = DocumentBuilderFactory.newInstance()
                .newDocumentBuilder()
                .parse(new ByteArrayInputStream(xml.getBytes(UTF_8)));
        assertThat(report.getDocumentElement().getAttribute("failures")).isEqualTo("1");
        assertThat(report.getElementsByTagName("testcase")
                        .item(0)
                        .getAttributes()
                        .getNamedItem("name")
                        .getNodeValue())
                .startsWith("fires: <a> & \"b");
    }

    @Test
    void aFailedCaseStopsAReleaseUnlessFpubYamlTurnsTheTestsOff() {
        test("fires: {fish: {proc.name: fish}}").exits(1);
        write("fpub.yaml", SETTINGS + "tests: []\n");
        run("check").ok();
        run("test").exits(1);

        write("fpub.yaml", SETTINGS);
        write("tests/compose.yaml", "services: {falco: {image: falco}}");
        write("tests/sample_rules.yaml", Samples.SYSCALL_RULES);
        write("tests/template.yaml", "{{ .Values }}: [");
        assertThat(run("check --format json").exits(1).findings()).containsExactly("error test-failed");
        run("push --version 1.0.0 --layout out").exits(1).says("test-failed");
        run("build --version 1.0.0").exits(1);
        assertThat(folder.resolve("out")).doesNotExist();
        test("fires: {a: {}}").ok();
        run("push --version 1.0.0 --layout out").ok().says("1 case: 1 passed");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "- {rule: Shell, fire: {a: {}}}",
                "rule: Shell\nfires: {a: {}}",
                "- rule: Shell\n  fires: {a: {}",
                "- {rule: Shell, silent: {a: {alerts: a.json}}}"
            })
    void aTestWithAMistakeIsNotPassedOver(String text) {
        write("tests/a.json", "{\"rule\": \"Shell\", \"output_fields\": {\"evt.type\": \"exceve\"}}");
        write("tests/shell.yaml", text);
        assertThat(run("check --format json").exits(1).findings()).contains("error test-invalid");
    }

    @Test
    void oneRulesfileIsReleasedWhateverTheTestsOfAnotherDo() {
        write("fpub.yaml", SETTINGS.replace("}]", "}, {name: other-rules, files: other.yaml}]") + "tests: tests\n");
        write("other.yaml", Samples.SYSCALL_RULES);
        test("fires: {fish: {proc.name: fish}}").exits(1);
        run("check --only other-rules").ok();
        run("check --only web-rules").exits(1);
    }

    @Test
    void aFirstTestPassesFromTheConditionOrFromAnAlert() {
        write("alert.json", HEALTH_CHECK.replace("/health", "id"));
        for (String flags : List.of("", "--alerts alert.json")) {
            write("tests/shell.yaml", run("test --new Shell", flags).ok().out());
            run("test").ok().prints("2 passed");
        }
        assertThat(folder.resolve("tests/shell.yaml"))
                .content()
                .contains("sh -c id")
                .doesNotContain("evt.time");
    }

    @Test
    void initWritesAFirstTestBesideWhatTheFolderHolds() throws IOException {
        Files.delete(folder.resolve("fpub.yaml"));
        write("tests/compose.yaml", "services: {}\n");
        run("init --registry r.example/acme --layout out").ok().prints("tests/fpub/first.yaml");
        assertThat(folder.resolve("fpub.yaml")).content().contains("tests: [tests/fpub]");
        run("check --strict").ok().says("2 cases: 2 passed");
    }

    @Test
    void diffListsTheAlertsThatAppearAndVanish() {
        write("old.yaml", RULES.replace("[bash, sh]", "[sh, zsh]"));
        test("fires: {bash: {}}\nsilent: {zsh: {proc.name: zsh}}").ok();
        run("diff old.yaml rules")
                .ok()
                .prints("the alert 'Shell' appears in the case 'bash'", "the alert 'Shell' vanishes in the case 'zsh'");
        assertThat(run("diff old.yaml --format json").ok().json().get("alerts").items())
                .extracting(alert -> alert.get("change").text())
                .containsExactly("appears", "vanishes");
    }

    @Test
    void theSchemaHasTheKeysOfATest() {
        assertThat(fpub("schema tests")
                        .ok()
                        .json()
                        .get("items")
                        .get("properties")
                        .members()
                        .keySet())
                .containsExactlyElementsOf(TestFile.KEYS);
    }

    @Test
    void rulesForANewerEngineAreStillEvaluated() {
        write("rules/engine.yaml", "- required_engine_version: 0.99.0");
        test("fires: {a: {}}").ok().says("evaluated as Falco");
    }

    @Test
    void diffNamesTheSideWhoseRulesDoNotLoad() {
        test("fires: {a: {}}").ok();
        write("broken.yaml", Loads.rule("evt.type = open and proc.nmae = a"));
        run("diff broken.yaml rules").ok().says("the old rules do not load: ", "proc.nmae");
    }
}
