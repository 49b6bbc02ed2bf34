package dev.fpub.publishing.startup;

import static dev.fpub.support.Fpub.fpub;
import static org.assertj.core.api.Assertions.assertThat;

import dev.fpub.base.yaml.Json;
import dev.fpub.support.DeploymentRecords;
import dev.fpub.support.Fpub;
import dev.fpub.support.Run;
import dev.fpub.support.Samples;
import dev.fpub.support.Shell;
import dev.fpub.support.Upstream;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What is wrong with some values, on their line, and what their rules do in a test. */
class StartupTest {
    private static final String NETCAT =
            "customRules: {a.yaml: '[{rule: Netcat, desc: d, condition: spawned_process and proc.name = nc, output: seen, priority: NOTICE, tags: [net]}]'}\n";

    @TempDir
    static Path folder;

    @BeforeAll
    static void publish() {
        Upstream.in(folder);
    }

    private static Run run(String values, Object... command) {
        Samples.write(folder.resolve("values.yaml"), values.replace('¶', '\n').replace("@netcat", NETCAT.strip()));
        return fpub(Shell.words(command), "--layout out -C", folder);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '~', textBlock = """
        tty: true¶customrules: {}                                   | warning values-ignored:2 | Did you mean 'customRules'?
        tty: true¶priority: error                                   | warning values-ignored:2 | move it under `falco`
        tty: true¶falco:¶  customRules: {}                          | warning values-ignored:3 | Move it to the top
        falcoctl: {artifact: {install: {refs: [a]}}}                | warning values-ignored:1 | falcoctl.config.artifact.install.refs
        customRules: {a.yaml: '- ['}¶@netcat                        | warning values-ignored:1 | comes again on line 2
        tty: true¶falco:                                            | error helm-refuses:2     | falco has no keys
        controller: {kind: DaemonSet}                               | error helm-refuses:1     | makes no pod
        falco: {load_plugins: container}                            | error helm-refuses:1     | is not a list
        falco:¶  jsonOutput: true                                   | warning config-ignored:2 | Write 'json_output'
        falco:¶  rulesFile: []                                      | warning config-ignored:2 | Write 'rules_files'
        falco:¶  webserver:¶    listenPort: 1                       | warning config-ignored:3 | Write 'webserver.listen_port'
        falco:¶  rules:¶  - disable: {rule: shell}                  | warning config-ignored:3 | Did you mean 'Shell'?
        falco: {rules: [{disable: {tag: 'she*'}}]}                  | warning config-ignored:1 | no rule has the tag
        falco: {priority: error, rules: [{enable: {rule: Shell}}]}  | warning config-ignored:1 | never run
        extra: {args: ['-o priority=error']}                        | warning config-ignored:1 | two items
        falco: {log_level: verbose}                                 | error config-refused:1   | no log level
        falco: {http_output: {enabled: true}}                       | error config-refused:1   | has no url
        extra: {args: [--disable-source, k8s_audit]}                | error config-refused:1   | no loaded plugin gives the source
        extra: {args: [-A]}                                         | error config-refused:1   | base_syscalls
        @netcat¶falco: {priority: warning}                          | warning rules-off:1      | values.yaml:2
        customRules: {a.yaml: '[{rule: W, desc: d, condition: evt.type = write, output: o, priority: NOTICE}]'} | warning rules-off:1 | base_syscalls.all
        customRules: {a.yaml: '[{rule: K, desc: d, condition: ka.verb = get, output: o, priority: NOTICE, source: k8s_audit}]'} | warning rules-off:1 | no loaded plugin gives its source
        falco: {rules_files: [/etc/falco/falco_rules.yaml, /etc/falco/a.yaml]} | warning file-missing:1 | Falco skips it
        @netcat¶falco: {rules_files: [/etc/falco/falco_rules.yaml]} | warning rules-file-name:1 | Add /etc/falco/rules.d
        falco: {rules_files: [/etc/falco/falco_rules.yaml, /etc/falco]} | warning file-loaded-twice:1 | a second time
        tty: true¶falcoctl: {config: {artifact: {install: {refs: [falco-rules:4]}}}} | warning follow-replaces:2 | with falco-rules:5, the default
        falcoctl: {config: {indexes: []}, artifact: {follow: {enabled: false}}} | error install-fails:1 | replaces the chart's
        tty: true¶collectors:¶  enabled: false                      | error plugin-missing:3   | collectors.enabled
        collectors: {containerEngine: {pluginRef: 'container:0.3'}} | error rules-unmet-need:1 | it loads version 0.3
        falco: {priority: '${LEVEL}'}                               | unchecked deployment-unchecked:1 | LEVEL
        image: {tag: master}                                        | unchecked deployment-unchecked:1 | --falco
        mounts: {volumeMounts: [{name: v, mountPath: /etc/falco/rules.d}]} | unchecked deployment-unchecked:1 | the volume v
        """)
    void oneMistakeHasOneFindingOnItsLine(String values, String finding, String words) {
        Run run = run(values, "check values.yaml --format json")
                .exits(finding.startsWith("error") ? 1 : 0)
                .prints(words);
        assertThat(run.json().get("findings").items())
                .map(found ->
                        found.get("severity").text() + " " + found.get("id").text() + ":"
                                + Math.max(1, found.get("line").number(0)))
                .containsExactly(finding);
        run.says(
                finding.startsWith("error")
                        ? "does not load"
                        : finding.startsWith("unchecked") ? "not confirmed" : "loads on");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "@netcat",
                "@netcat\nfalco: {rules: [{disable: {tag: net}}]}",
                "x-notes: a\nfalcosidekick: {enabled: true}\nfalco: {http_output: {enabled: true}}",
                "falco: {priority: '${LEVEL}', http_output: {url: '${HOOK}'}}\nextra: {env: [{name: LEVEL, value: info}]}",
                "mounts: {volumeMounts: [{name: v, mountPath: /var/log}]}",
                "falco: {falco: {priority: info}, driver: {kind: kmod}}"
            })
    void soundValuesHaveNoFinding(String values) {
        run(values, "check values.yaml --strict").ok().says("no findings", "loads on Falco 0.44");
    }

    @Test
    void theChartOrTheImageTellsTheFalco() {
        run("tty: true", "check values.yaml").says("judged on 9.1.0");
        assertThat(run("tty: true", "check values.yaml --chart 6.0.2")
                        .ok()
                        .says("loads on Falco 0.41")
                        .err())
                .doesNotContain("judged on");
        run("image: {tag: 0.42.1-debian}", "check values.yaml --chart 9.1.0")
                .ok()
                .says("loads on Falco 0.42");
        run("falco: {grpc: {enabled: false}}", "check values.yaml --chart 8.0.5 --strict")
                .ok();
        run("falco: {static_fields: {a: b}}", "check values.yaml --chart 6.0.2").prints("It came with Falco 0.42");
        run("tty: true", "check values.yaml --chart 99.0.0").says("not confirmed");
        run("tty: true", "check values.yaml --chart new").exits(2);
        run("[]", "check values.yaml --chart 9.1.0").exits(2).says("none are given");
    }

    @Test
    void aRegistryThatIsDownIsNoPassAndABaseStandsInForIt() {
        Samples.write(folder.resolve("values.yaml"), NETCAT);
        Samples.write(folder.resolve("base.yaml"), Upstream.RULES);
        Fpub offline = Fpub.PLAIN.with("HTTPS_PROXY", "http://127.0.0.1:1");
        offline.run("check values.yaml --retries 0 -C", folder).exits(3).says("--base FILE");
        offline.reading(NETCAT.replace("proc.name", "proc.nmae"))
                .run("check - --retries 0")
                .exits(1)
                .prints("proc.nmae", "cannot fetch");
        offline.run("check values.yaml --base base.yaml --strict -C", folder)
                .ok()
                .says("which runs 3 rules");
    }

    @Test
    void aRuleThatIsOffSaysWhyAndWhere() {
        Json off = run("@netcat¶falco:¶  rules:¶  - disable: {tag: net}", "rules values.yaml Netcat --format json")
                .ok()
                .json()
                .get("rules")
                .items()
                .get(0);
        assertThat(off.get("enabled").isTrue()).isFalse();
        assertThat(off.get("off").get("line").number(0)).isEqualTo(4);
        assertThat(off.get("off").get("reason").text()).contains("disables it");
    }

    private static Run test(String values, String test) {
        Samples.write(folder.resolve("case.yaml"), test);
        return run(values, "test case.yaml --values values.yaml");
    }

    @Test
    void aCaseFiresOnlyIfTheDeploymentWouldAlert() {
        String fires = "- {rule: Netcat, fires: {a: {evt.type: execve, proc.name: nc}}}";
        test("@netcat", fires).ok();
        test("@netcat¶falco: {priority: error}", fires)
                .exits(1)
                .prints("is below Falco's `priority: error`", "values.yaml:2");
        test("@netcat¶falco: {base_syscalls: {custom_set: ['!execve']}}", fires)
                .exits(1)
                .prints("custom_set");
    }

    @Test
    void aRuleThatIsEnabledAgainGoesLast() {
        String values = NETCAT.replace("= nc", "= sh");
        String fires = "- {rule: Netcat, fires: {a: {evt.type: execve, proc.name: sh}}}";
        test(values, fires).exits(1).prints("'Shell' matches first");
        test(values + "falco: {rules: [{disable: {rule: Shell}}, {enable: {rule: Shell}}]}", fires)
                .ok();
        test(values + "falco: {rule_matching: ALL}", fires).ok();
    }

    @Test
    void theOutputIsWhatTheDeploymentPrints() {
        test(
                        "@netcat¶falco: {static_fields: {zone: eu}, append_output: [{match: {tags: [net]}, extra_output: 'by=%proc.name'}, {suggested_output: true}]}",
                        "- {rule: Netcat, fires: {a: {evt.type: execve, proc.name: nc, container.id: host}}, output: 'seen by=nc static_zone=eu container_id=host container_name='}")
                .ok();
    }

    @ParameterizedTest
    @CsvSource({"*x,D x x,false", "*x,D x,true", "D*x*,D x x,true", "*,any,true", "Shell,Shell 2,false", "a**c,abc,true"
    })
    void aStarDoesNotBacktrack(String pattern, String name, boolean isOff) {
        String values = NETCAT.replace("Netcat", name) + "falco: {rules: [{disable: {rule: '" + pattern + "'}}]}";
        assertThat(DeploymentRecords.enabled(run(values, "rules values.yaml --format json"))
                        .contains(name))
                .isEqualTo(!isOff);
    }

    @Test
    void aDifferenceShowsTheRulesThatGoOff() {
        Samples.write(folder.resolve("old.yaml"), "tty: true");
        run("falco: {priority: emergency}", "diff old.yaml values.yaml --fail-on major")
                .exits(1)
                .prints("rule 'Shell': disabled, since its priority");
        run("falco: {priority: high}", "diff old.yaml values.yaml").prints("no longer starts");
        run("tty: true", "diff --values values.yaml --chart 6.0.2 --chart 9.1.0")
                .ok()
                .prints("Falco changed from 0.41 to 0.44");
    }
}
