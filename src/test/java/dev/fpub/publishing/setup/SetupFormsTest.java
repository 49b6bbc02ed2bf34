package dev.fpub.publishing.setup;

import static org.assertj.core.api.Assertions.assertThat;

import dev.fpub.publishing.index.OfficialArtifact;
import dev.fpub.support.DeploymentRecords;
import dev.fpub.support.FileServer;
import dev.fpub.support.Repo;
import dev.fpub.support.Run;
import dev.fpub.support.Samples;
import dev.fpub.support.Shell;
import dev.fpub.support.Upstream;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each form of a deployment leads to the rules that it runs. */
class SetupFormsTest {
    private static final String QUIET = "falco: {priority: notice}\n";

    @TempDir
    Path folder;

    private Repo repo;

    @BeforeEach
    void publish() {
        repo = Repo.empty(folder);
        Upstream.in(folder);
    }

    private List<String> enabled(Object... arguments) {
        return DeploymentRecords.enabled(repo.fpub("rules --layout out --format json", Shell.words(arguments)));
    }

    private Run check(Object... arguments) {
        return repo.fpub("check --layout out", Shell.words(arguments));
    }

    private static String rule(String name) {
        return "[{rule: " + name + ", desc: d, condition: evt.type = open and fd.name = /" + name
                + ", output: o, priority: ERROR}]";
    }

    private static String flux(String spec) {
        return "kind: HelmRelease\nspec:\n  chart: {spec: {chart: falco, version: 8.x}}\n" + spec.indent(2);
    }

    @Test
    void aSubchartsValuesAreUnderItsAliasAndHaveItsVersion() {
        repo.write("Chart.yaml", "name: platform\ndependencies: [{name: falco, alias: guard, version: 7.0.0}]")
                .write("values.yaml", "guard:\n" + QUIET.indent(2));
        assertThat(enabled("values.yaml")).containsExactly("Shell");
        check("values.yaml").ok().says("loads on Falco 0.42");
    }

    @Test
    void fluxTakesItsValuesFromTheNearestConfigMapAndThenItsOwn() {
        String map = "kind: ConfigMap\nmetadata: {name: shared}\ndata:\n  values.yaml: |\n";
        repo.write(
                        "prod/release.yaml",
                        flux("valuesFrom: [{kind: ConfigMap, name: shared}]\nvalues: {customRules: {a.yaml: '"
                                + rule("A") + "'}}"))
                .write("prod/map.yaml", map + QUIET.indent(4))
                .write("test/deep/map.yaml", map + "    falco: {priority: alert}\n");
        assertThat(enabled("prod/release.yaml")).containsExactly("A", "Shell");
        assertThat(enabled("prod/release.yaml test/deep/map.yaml")).isEmpty();
        check("prod/release.yaml --strict").ok().says("loads on Falco 0.43");
    }

    @Test
    void kustomizeMayGenerateTheConfigMap() {
        repo.write("release.yaml", flux("valuesFrom: [{kind: ConfigMap, name: shared}]"))
                .write("mine.yaml", QUIET)
                .write("kustomization.yaml", "configMapGenerator: [{name: shared, files: [values.yaml=mine.yaml]}]");
        assertThat(enabled("release.yaml")).containsExactly("Shell");
    }

    @Test
    void kustomizeMayRenderTheChart() {
        repo.write("values.yaml", "falco: {priority: alert}").write("kustomization.yaml", """
                        kind: Kustomization
                        helmCharts:
                          - {name: falco, version: 7.2.1, valuesFile: values.yaml, valuesInline: {falco: {priority: notice}}}
                        """);

        assertThat(enabled("kustomization.yaml")).containsExactly("Shell");
        check("values.yaml").ok().says("loads on Falco 0.42");
    }

    @Test
    void aChartFromBeforeFalcoctlIsNotJudgedAsANewerOne() {
        repo.write("release.yaml", flux("values: {falco: {jsonOutput: true}}").replace("8.x", "1.11.1"));

        check("release.yaml").exits(2).says("release.yaml:3: the chart 1.11.1 is from before falcoctl");
        check("release.yaml --chart 9.1.0").ok().prints("Write 'json_output'");
    }

    @Test
    void aSecretIsADoubtOnlyIfItCouldChangeTheAnswer() {
        repo.write("a.yaml", flux("valuesFrom: [{kind: Secret, name: hook}]"))
                .write(
                        "b.yaml",
                        flux(
                                "valuesFrom: [{kind: Secret, name: hook, targetPath: falco.http_output.url}]\nvalues: {falco: {http_output: {enabled: true}}}"));
        check("a.yaml")
                .ok()
                .prints("a.yaml:4: Helm also gets values from the Secret hook")
                .says("not confirmed");
        check("b.yaml --strict").ok().says("loads on");
    }

    @Test
    void argoTakesItsFilesThenItsValuesAndThenItsParameters() {
        repo.write("envs/prod.yaml", "falco: {priority: alert, rules: [{disable: {rule: Editor}}]}")
                .write("apps/falco.yaml", """
        kind: Application
        spec:
          sources:
            - {repoURL: 'https://git.example/infra', ref: values}
            - chart: falco
              targetRevision: 7.2.1
              helm:
                valueFiles: [$values/envs/prod.yaml]
                values: 'falco: {priority: error}'
                parameters: [{name: falco.priority, value: debug}]
        """);
        assertThat(enabled("apps/falco.yaml")).containsExactly("Shell");
        check("apps/falco.yaml envs/prod.yaml --strict").ok().says("loads on Falco 0.42");
    }

    @Test
    void aCommitHasItsOwnValueFiles() {
        repo.write("release.yaml", flux("valuesFrom: [{kind: ConfigMap, name: shared}]"))
                .write("map.yaml", "kind: ConfigMap\nmetadata: {name: shared}\ndata: {values.yaml: 'tty: true'}")
                .commit()
                .write(
                        "map.yaml",
                        "kind: ConfigMap\nmetadata: {name: shared}\ndata: {values.yaml: '" + QUIET.strip() + "'}");
        repo.fpub("diff HEAD:release.yaml release.yaml --layout out").ok().prints("rule 'Editor': disabled");
        repo.fpub("diff --values release.yaml --layout out").ok().prints("rule 'Editor': disabled");
    }

    @Test
    void manifestsAreReadAsThePodMountsThem() {
        String manifests = """
        kind: ConfigMap
        metadata: {name: settings}
        data:
          config: '{rules_files: [/rules], stdout_output: {enabled: true}}'
          a.yaml: 'RULE_A'
          b.yaml: 'RULE_B'
        ---
        kind: Deployment
        spec:
          template:
            spec:
              containers:
                - image: registry.example/falco:0.43.1
                  args: [/usr/bin/falco, -c, /conf.yaml, -o, 'rules[].disable.rule=A']
                  volumeMounts: [{name: all, mountPath: /conf.yaml, subPath: config}, {name: some, mountPath: /rules}]
              volumes:
                - {name: all, configMap: {name: settings}}
                - {name: some, configMap: {name: settings, items: [{key: a.yaml, path: a.yaml}, {key: b.yaml, path: b.yaml}]}}
        """.replace("RULE_A", rule("A")).replace("RULE_B", rule("B"));
        repo.write("all.yaml", manifests);
        assertThat(enabled("all.yaml")).containsExactly("B");
        check("all.yaml").ok().says("loads on Falco 0.43");
    }

    @Test
    void aHostsFilesAreBelowItsRoot() {
        repo.write(
                        "host/etc/falco/falco.yaml",
                        "config_files: [/etc/falco/config.d]\nrules_files: [/etc/falco/rules.d]\nstdout_output: {enabled: true}\nrules: [{disable: {rule: A}}]")
                .write("host/etc/falco/config.d/more.yaml", "rules_files: [/opt/c.yaml]\nrules: [{disable: {rule: B}}]")
                .write("host/etc/falco/rules.d/a.yaml", rule("A"))
                .write("host/etc/falco/rules.d/b.yml", rule("B"))
                .write("host/opt/c.yaml", rule("C"));
        assertThat(enabled("host/etc/falco/falco.yaml --root host")).containsExactly("C");
        repo.write(
                "host/etc/falco/falco.yaml",
                repo.read("host/etc/falco/falco.yaml")
                        .replace("[/etc/falco/config.d]", "[{path: /etc/falco/config.d, strategy: add-only}]"));
        assertThat(enabled("host/etc/falco/falco.yaml --root host")).containsExactly("B");
        check("host/etc/falco/falco.yaml --root nowhere").exits(2).says("is not a folder");
    }

    @Test
    void theOperatorLoadsByPriorityThenMediumAndThenName() {
        String resources = """
        {apiVersion: instance.falcosecurity.dev/v1alpha1, kind: Falco, spec: {version: 0.44.1}}
        ---
        {kind: Rulesfile, metadata: {name: z}, spec: {ociArtifact: {image: {repository: falcosecurity/rules/falco-rules, tag: '4'}}}}
        ---
        {kind: Rulesfile, metadata: {name: team}, spec: {inlineRules: RULE_A}}
        ---
        {kind: Rulesfile, metadata: {name: team-x}, spec: {inlineRules: [{rule: A, enabled: false, override: {enabled: replace}}]}}
        ---
        {apiVersion: artifact.falcosecurity.dev/v1alpha1, kind: Config, metadata: {name: c}, spec: {config: {priority: notice}}}
        """.replace("RULE_A", rule("A"));
        repo.write("all.yaml", resources);
        assertThat(enabled("all.yaml")).containsExactly("Shell");
        repo.write("all.yaml", resources.replace("team-x", "team-exceptions"));
        check("all.yaml").exits(1).prints("all.yaml:7: ", "defined only later");
        repo.write("all.yaml", resources.replace("tag: '4'", "tag: '5'"));
        check("all.yaml").exits(1).prints("require the plugin container");
    }

    @Test
    void theOperatorReadsOnlyOneKeyOfAConfigMap() {
        repo.write(
                "all.yaml",
                "{kind: Rulesfile, metadata: {name: a}, spec: {configMapRef: {name: m}}}\n---\n{kind: ConfigMap, metadata: {name: m}, data: {my-rules.yaml: '"
                        + rule("A") + "'}}");
        check("all.yaml").exits(1).prints("reads only the key rules.yaml");
    }

    @Test
    void aConfigMapsRulesFileThatIsNotAListIsAnError() {
        repo.write(
                "map.yaml",
                "kind: ConfigMap\ndata:\n  ok.yaml: '" + rule("A") + "'\n  bad.yaml: |\n    rule: B\n    desc: d\n");
        assertThat(check("map.yaml --format json").exits(1).findings()).containsExactly("error rules-invalid-yaml");
    }

    @Test
    void aLaterIndexOfTheDeploymentWins() {
        new Upstream(folder.resolve("out"))
                .publish("mirror.example/rules", "falco_rules.yaml", "5.0.0", rule("Mirrored"));
        repo.write("web/index.yaml", Samples.entry("falco-rules", "rulesfile", "mirror.example/rules"));
        try (FileServer web = new FileServer(folder.resolve("web"))) {
            repo.write(
                    "values.yaml",
                    "falcoctl: {config: {indexes: [{url: '" + OfficialArtifact.INDEX_URL + "'}, {url: '"
                            + web.url("/index.yaml") + "'}]}}");
            assertThat(enabled("values.yaml")).containsExactly("Mirrored");
        }
    }
}
