package dev.fpub.lang.source;

import static dev.fpub.support.Fpub.fpub;
import static org.assertj.core.api.Assertions.assertThat;

import dev.fpub.base.yaml.Json;
import dev.fpub.base.yaml.YamlText;
import dev.fpub.support.Fpub;
import dev.fpub.support.Run;
import dev.fpub.support.Samples;
import dev.fpub.support.Shell;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class WrappedRulesTest {
    private static final String RULES = """
            - required_engine_version: 0.31.0
            - rule: Shell
              desc: d
              condition: >
                evt.type = execve and
                proc.nmae = sh
              output: o
              priority: NOTICE
            """;
    private static final String VALUES = "tty: true\ncustomRules:\n  a.yaml: |-\n" + RULES.indent(4);

    @TempDir
    Path folder;

    static Stream<String> wrappers() {
        return Stream.of(
                VALUES,
                "\uFEFF" + VALUES.replace("\n", "\r\n"),
                "security:\n" + VALUES.indent(2),
                "kind: HelmRelease\nspec:\n  values:\n" + VALUES.indent(4),
                "kind: Application\nspec:\n  source:\n    helm:\n      values: |\n" + VALUES.indent(8),
                "kind: Application\nspec:\n  sources:\n    - ref: x\n    - helm:\n        valuesObject:\n"
                        + VALUES.indent(10),
                "kind: Namespace\n---\nkind: ConfigMap\ndata:\n  falco.yaml: 'a: b'\n  local.yaml: |\n"
                        + RULES.indent(4),
                "kind: ConfigMap\ndata:\n  values.yaml: |\n" + VALUES.indent(4),
                "kind: List\nitems:\n- kind: ConfigMap\n  data:\n    a.yaml: "
                        + YamlText.flow(RULES).replace("\\n  ", "\\n\\\n      \\  "),
                "{\"kind\": \"ConfigMap\",\n\"data\": {\"a.yaml\": " + YamlText.flow(RULES) + "}}",
                "kind: Rulesfile\nmetadata: {name: a}\nspec:\n  inlineRules:\n" + RULES.indent(4));
    }

    private Run check(String text, Object... more) {
        return fpub("check", Samples.write(folder.resolve("values.yaml"), text), Shell.words(more));
    }

    @ParameterizedTest
    @MethodSource("wrappers")
    void aFindingIsOnTheWrappersOwnLineAndColumn(String text) {
        List<String> before =
                text.substring(0, text.indexOf("proc.nmae") + 1).lines().toList();
        Json results = check(text, "--standalone --format sarif")
                .exits(1)
                .json()
                .get("runs")
                .items()
                .get(0)
                .get("results");
        assertThat(results.items()).hasSize(1);
        Json region = results.items()
                .get(0)
                .get("locations")
                .items()
                .get(0)
                .get("physicalLocation")
                .get("region");
        assertThat(region.get("startLine").number(0)).isEqualTo(before.size());
        assertThat(region.get("startColumn").number(0))
                .isEqualTo(before.get(before.size() - 1).length());
        check(text.replace("nmae", "name"), "--standalone --strict").ok();
    }

    @ParameterizedTest
    @MethodSource("wrappers")
    void initLiftsTheSameRules(String text) {
        Samples.write(folder.resolve("values.yaml"), text.replace("nmae", "name"));
        fpub("init --from values.yaml -C", folder).ok();
        fpub("diff values.yaml rules -C", folder).ok().prints("version step: none");
    }

    @Test
    void partsLoadInFalcosOrder() {
        String parts =
                "customRules:\n  b.yaml: '[{macro: m, condition: or proc.name = b, override: {condition: append}}]'\n  a.yaml: '[{macro: m, condition: proc.name = a}]'\n";
        check(parts, "--standalone").ok();
        check(parts + "falco: {rules_files: [/etc/falco/rules.d/b.yaml, /etc/falco/rules.d]}", "--standalone")
                .exits(1)
                .prints("values.yaml:2: ");
        check(parts + "falco: {rules_files: [/etc/falco/rules.d/a.yaml]}", "--standalone")
                .ok()
                .prints("values.yaml:2: Falco does not load b.yaml");
        String resources = """
                {kind: Rulesfile, metadata: {name: a}, spec: {priority: 60, inlineRules: [{list: l, items: [b], override: {items: append}}]}}
                ---
                {kind: Rulesfile, metadata: {name: b}, spec: {inlineRules: [{list: l, items: [a]}]}}
                """;
        check(resources, "--standalone").ok();
        check(resources.replace("60", "9"), "--standalone").exits(1);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '~', textBlock = """
            kind: Rulesfile¶spec:¶  inlineRules: "[]"           | the operator takes only a list
            kind: Deployment¶---¶kind: Service                   | is a Kubernetes Deployment, which holds no rules
            {{- if .Values.on }}¶kind: ConfigMap¶{{- end }}      | this is a template
            kind: ConfigMap¶metadata:¶  name: {{ .Release.Name }} | :3: this is a template
            customRules:¶  a.yaml:¶    - macro: m                | :2: the chart takes the rules of a.yaml only as text
            a: b¶customRules:¶  a.yaml: "- [a\\n- b: ["         | :3: invalid YAML
            name: something else                                 | is not a list
            """)
    void whatHoldsNoRulesIsNamed(String text, String message) {
        Run run = check(text.replace('¶', '\n'), "--standalone").exits(1).prints(message);
        assertThat(run.out()).containsOnlyOnce("error:").doesNotContain("second YAML document");
    }

    @Test
    void everyCommandThatReadsRulesTakesValuesAndStandardInput() {
        String values = VALUES.replace("nmae", "name");
        Samples.write(folder.resolve("values.yaml"), values);
        Samples.write(folder.resolve("tests/a.yaml"), "- {rule: Shell, fires: {a: {evt.type: execve, proc.name: sh}}}");
        Samples.write(folder.resolve("event.json"), "{\"evt.type\": \"execve\", \"proc.name\": \"sh\"}");
        Samples.write(folder.resolve("off.yaml"), "- {rule: Shell, enabled: false, override: {enabled: replace}}");
        Samples.write(folder.resolve("base.yaml"), "[]");
        for (String name : List.of("values.yaml", "-")) {
            Fpub piped = Fpub.PLAIN.reading(values);
            piped.run("check", name, "--standalone -C", folder).ok().says("loads on");
            piped.run("test --rules", name, "--standalone -C", folder).ok().prints("1 passed");
            piped.run("eval event.json --rules", name, "--standalone -C", folder)
                    .ok()
                    .prints("fires: Shell");
            piped.run("rules off.yaml --base", name, "-C", folder).ok().prints("disabled");
            piped.run("diff", name, "values.yaml --base base.yaml -C", folder)
                    .ok()
                    .prints("none");
        }
        Fpub.PLAIN.reading(values).run("eval - --rules -").exits(2).says("two arguments ask for standard input");
        fpub("check -").exits(2).says("standard input is empty");
    }

    @Test
    void aWrapperIsNeverPublished() {
        Samples.write(folder.resolve("rules/values.yaml"), VALUES);
        Samples.write(folder.resolve("fpub.yaml"), "registry: r.example\nrulesfiles: [{name: a}]");
        fpub("push --version 1.0.0 --layout out -C", folder).exits(1).says("is Helm values", "fpub init --from");
    }

    @Test
    void initKeepsCommentsAndTheOrderAndTakesTheBase() {
        Samples.write(folder.resolve("values.yaml"), """
                falcoctl:
                  config:
                    indexes: [{name: acme, url: "https://acme.example/index.yaml"}]
                    artifact: {install: {refs: [falco-incubating-rules:6, k8saudit:0.16, falco-rules:4]}}
                falco:
                  rule_matching: all
                  rules_files: [/etc/falco/falco_rules.yaml, /etc/falco/falco-incubating_rules.yaml, /etc/falco/rules.d/z.yaml, /etc/falco/rules.d]
                customRules:
                  ../a.yaml: "- {list: b, items: []}"
                  # Why z exists.
                  z.yaml: |-
                    # About a.
                    - {list: a, items: []}
                """);
        fpub("init --from values.yaml --action acme/fpub@v1 -C", folder).ok().says("run `fpub update`");
        assertThat(folder.resolve("rules/001-z.yaml"))
                .hasContent("# Why z exists.\n# About a.\n- {list: a, items: []}\n");
        assertThat(Samples.filesIn(folder.resolve("rules"))).hasSize(2);
        assertThat(folder.resolve("fpub.yaml"))
                .content()
                .contains(
                        "base:\n  - falco-rules:4\n  - falco-incubating-rules:6\n",
                        "rule-matching: all",
                        "acme.example");
        assertThat(folder.resolve(".github/workflows/update.yaml"))
                .content()
                .contains("schedule:", "command: update", "--dry-run");

        fpub("init --from values.yaml -C", folder).ok();
        Samples.write(folder.resolve("rules/001-z.yaml"), "[]");
        fpub("init --from values.yaml -C", folder).exits(1).says("has other rules");
    }
}
