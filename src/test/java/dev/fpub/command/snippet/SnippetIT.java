package dev.fpub.command.snippet;

import static org.assertj.core.api.Assertions.assertThat;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.yaml.Yaml;
import dev.fpub.base.yaml.YamlFile;
import dev.fpub.base.yaml.YamlText;
import dev.fpub.support.Falcoctl;
import dev.fpub.support.Fpub;
import dev.fpub.support.Loads;
import dev.fpub.support.Peers;
import dev.fpub.support.RealRegistry;
import dev.fpub.support.Releaser;
import dev.fpub.support.Repo;
import dev.fpub.support.Samples;
import dev.fpub.support.Shell;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SnippetIT {
    private static final String URL = "--index-url https://acme.example/index.yaml";
    private static final String NEEDS_JSON = Samples.RULES
            + "- required_plugin_versions: [{name: json, version: 0.7.0}, {name: container, version: 0.4.0}]\n";

    @TempDir
    Path folder;

    private static List<Yaml> documents(String text) {
        return YamlFile.parse("snippet", text, Failure.Kind.REFUSED).documents();
    }

    private static List<String> texts(Yaml list) {
        return list.items().stream().map(Yaml::text).toList();
    }

    @Test
    void helmValuesKeepTheChartsDefaults() {
        Releaser project = Releaser.in(folder, "assets: [{name: data, files: LICENSE}]\n");
        project.repo().write("rules/demo_rules.yaml", NEEDS_JSON).write("rules/more.yaml", "[]");
        project.release("1.2.0");
        Yaml values = documents(project.fpub("snippet helm").ok().out()).get(0);
        Yaml config = values.get("falcoctl").get("config");
        Yaml falco = values.get("falco");

        assertThat(config.get("indexes").items())
                .extracting(index -> index.get("url").text())
                .containsExactly(
                        "https://falcosecurity.github.io/falcoctl/index.yaml",
                        "https://github.com/Acme/Demo-Plugin/raw/HEAD/index.yaml");
        assertThat(texts(config.get("artifact").get("allowedTypes"))).containsExactly("rulesfile", "plugin", "asset");
        assertThat(texts(config.get("artifact").get("install").get("refs")))
                .containsExactly("falco-rules:5", "demo:1.2", "demo-rules:1.2", "data:1");
        assertThat(texts(config.get("artifact").get("follow").get("refs")))
                .containsExactly("falco-rules:5", "demo-rules:1.2", "data:1");
        assertThat(texts(falco.get("rules_files")))
                .containsExactly(
                        "/etc/falco/falco_rules.yaml",
                        "/etc/falco/demo_rules.yaml",
                        "/etc/falco/more.yaml",
                        "/etc/falco/falco_rules.local.yaml",
                        "/etc/falco/rules.d");
        assertThat(texts(falco.get("load_plugins"))).containsExactly("json", "demo");
        assertThat(falco.get("plugins").items())
                .extracting(plugin -> plugin.get("library_path").text())
                .containsExactly("libjson.so", "libdemo.so");
        project.fpub("snippet operator").exits(1).says("demo-rules has 2 files", "join: true");
    }

    @Test
    void theOperatorGetsEveryDependencyAtItsExactTag() {
        Releaser project = Releaser.in(folder, "");
        project.repo().write("rules/demo_rules.yaml", NEEDS_JSON);
        project.release("1.2.0");
        project.fpub("promote 1.2.0 --to-tag stable").ok();
        project.release("1.3.0");

        List<Yaml> resources = documents(Fpub.fpub(
                        "snippet operator demo-rules:stable --layout",
                        project.out(),
                        "--index",
                        project.repo().root().resolve("index.yaml"))
                .ok()
                .out());
        assertThat(resources)
                .allMatch(resource -> resource.get("apiVersion").text().equals("artifact.falcosecurity.dev/v1alpha1"));
        assertThat(resources)
                .extracting(resource -> {
                    Yaml artifact = resource.get("spec").get("ociArtifact");
                    return resource.get("kind").text() + " "
                            + resource.get("metadata").get("name").text() + " "
                            + artifact.get("registry").get("name").text() + "/"
                            + artifact.get("image").get("repository").text() + ":"
                            + artifact.get("image").get("tag").text();
                })
                .containsExactly(
                        "Plugin demo " + Releaser.PLUGIN + ":1.2.0",
                        "Plugin json ghcr.io/falcosecurity/plugins/plugin/json:0.7.0",
                        "Rulesfile demo-rules " + Releaser.RULES + ":1.2.0");
    }

    private Releaser rulesAlone(String rules, String dependencies) {
        Releaser project =
                Releaser.in(folder, "plugins: []\nrulesfiles: [{name: web, depends-on: [" + dependencies + "]}]\n");
        project.repo().write("rules/demo_rules.yaml", rules);
        project.release("1.0.0");
        return project;
    }

    @Test
    void helmLeavesK8smetaToTheChart() {
        Yaml values = documents(rulesAlone(Samples.SYSCALL_RULES, "'k8smeta:0.3.0', 'json:0.7.0'")
                        .fpub("snippet helm")
                        .ok()
                        .out())
                .get(0);
        assertThat(values.get("collectors").get("kubernetes").get("enabled").isTrue())
                .isTrue();
        assertThat(values.get("falco").get("plugins").items())
                .extracting(plugin -> plugin.get("name").text())
                .containsExactly("json");
        assertThat(texts(values.get("falco").get("load_plugins"))).containsExactly("json");
    }

    @Test
    void theOperatorKeepsItsContainerPluginAndGetsTheDefaultRulesFirst() {
        String text = rulesAlone(
                        "- required_engine_version: 0.50.0\n" + Loads.rule("spawned_process"), "'container:0.2.2'")
                .fpub("snippet operator")
                .ok()
                .prints("need version 0.2.2 or later")
                .out();
        assertThat(documents(text))
                .extracting(resource -> resource.get("metadata").get("name").text() + " "
                        + resource.get("spec").get("priority").text())
                .containsExactly("falco-rules 50", "web 51");
        assertThat(text).doesNotContain("blocks");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            emptyValue = "",
            value = {"`` | states no requirement", "'falco-rules:5.1.0' | depends on falco-rules"})
    void whatTheOperatorBlocksIsSaid(String dependencies, String reason) {
        rulesAlone(Loads.rule("evt.type = open"), dependencies)
                .fpub("snippet operator")
                .ok()
                .prints("The operator blocks web", reason);
    }

    @Test
    void anUnpublishedProjectIsDescribedFromItsFiles() {
        Releaser project = Releaser.in(folder, "");
        project.repo().tag("2.0.0").git("remote remove origin");

        project.fpub("snippet helm").exits(2).says("--index-url");
        project.fpub("snippet hlem", URL).exits(2).says("Did you mean 'helm'?");
        project.fpub("snippet helm dmeo", URL).exits(2).says("Did you mean 'demo'?");
        assertThat(project.json("snippet helm demo-rules", URL)
                        .ok()
                        .says("from its files")
                        .json()
                        .get("text")
                        .text())
                .contains("- demo-rules:2", "library_path: libdemo.so");
    }

    private Repo published() {
        Repo repo = Repo.guide(folder, "1.0.0")
                .plugin("")
                .write(
                        "fpub.yaml",
                        "plain-http: true\nregistry: " + RealRegistry.open().fresh())
                .commit()
                .tag("1.0.0");
        repo.fpub("push").ok();
        return repo;
    }

    @Test
    void theFalcoctlFormInstallsAndFalcoLoadsWhatItsLinesName() {
        Falcoctl falcoctl = Falcoctl.withoutIndex();
        String script = published()
                .fpub("snippet falcoctl --index-url", "file://" + folder.resolve("index.yaml"))
                .ok()
                .out();
        Shell.in(folder)
                .with("PATH", falcoctl.asCommand() + ":" + System.getenv("PATH"))
                .script(script)
                .ok();

        String settings = script.substring(script.indexOf("#   rules_files"))
                .replace("#   ", "")
                .replace("/etc/falco", falcoctl.installed().toString())
                .replace("library_path: ", "library_path: " + falcoctl.installed() + "/");
        Path configuration = Samples.write(
                folder.resolve("falco.yaml"), settings + "stdout_output: {enabled: true}\nengine: {kind: nodriver}\n");
        Shell.in(folder).run(Peers.find("falco"), "-L -c", configuration).ok().prints("Root Login");
    }

    @Test
    void falcoctlInstallsFromTheConfigurationInTheHelmValues() {
        Falcoctl falcoctl = Falcoctl.withoutIndex();
        String values = published()
                .fpub("snippet helm --index-url", "file://" + folder.resolve("index.yaml"))
                .ok()
                .out();
        // The chart's own index and rules are on the internet.
        Yaml falcoctlValues = documents(values.replaceAll(" *- name: falcosecurity\n.*\n| *- falco-rules:5\n", ""))
                .get(0)
                .get("falcoctl");
        Path command = falcoctl.asCommand();
        Samples.write(
                command.resolveSibling("falcoctl.yaml"),
                YamlText.flow(falcoctlValues.get("config").data()));

        Shell.in(folder)
                .run(
                        command.resolve("falcoctl"),
                        "artifact install",
                        texts(falcoctlValues.get("artifact").get("install").get("args")))
                .ok();
        assertThat(Samples.filesIn(falcoctl.installed()))
                .extracting(file -> file.getFileName().toString())
                .containsExactly("demo_rules.yaml", "libdemo.so");
    }
}
