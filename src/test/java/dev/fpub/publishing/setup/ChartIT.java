package dev.fpub.publishing.setup;

import static dev.fpub.support.Fpub.fpub;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.yaml.YamlFile;
import dev.fpub.publishing.index.OfficialArtifact;
import dev.fpub.support.DeploymentRecords;
import dev.fpub.support.EchoProject;
import dev.fpub.support.Falcoctl;
import dev.fpub.support.FileServer;
import dev.fpub.support.Peers;
import dev.fpub.support.RealRegistry;
import dev.fpub.support.Repo;
import dev.fpub.support.Run;
import dev.fpub.support.Samples;
import dev.fpub.support.Shell;
import dev.fpub.support.Upstream;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The real helm renders Falco's real chart. FALCO_CHART has its folder, or those of several releases with colons between. */
class ChartIT {
    /** What the records leave open. */
    private static final List<String> MORE_VALUES = List.of(
            "falco:",
            "collectors:",
            "collectors: {kubernetes: null}",
            "falco: {plugins: null}",
            "falco: {grpc: null}",
            "falco: {load_plugins: json}",
            "driver: {enabled: 'false'}",
            "driver: {kind: modern-ebpf}",
            "driver: {kind: gvisor}",
            "extra: {args: '-o a=b'}",
            "extra: {args: [-T, network]}",
            "customRules: text",
            "customRules: {a.yaml: 5}",
            "customRules: {a.yaml: ''}",
            "customRules: {a.yaml: '- ['}\ncustomRules: {}",
            "tty: true\n---\nfalco: {priority: error}",
            "falco: {rules_files: /etc/falco/falco_rules.yaml}",
            "collectors: {containerEngine: {enabled: true}}",
            "collectors: {containerEngine: {enabled: false}}",
            "collectors: {enabled: false, kubernetes: {enabled: true}}",
            "falco: {plugins: [{name: container, library_path: libcontainer.so}]}",
            "falcoctl: {artifact: {install: {enabled: false}}}",
            "falcoctl: {config: {artifact: {allowedTypes: [rulesfile]}}}",
            "falcoctl: {config: {artifact: {allowedTypes: [plugin]}}}",
            "falcoctl: {config: {artifact: {install: {refs: []}}}}",
            "falcosidekick: {enabled: true}\nfalco: {stdout_output: {enabled: false}, syslog_output: {enabled: false}}",
            "mounts: {volumes: [{name: v, hostPath: {path: /r}}], volumeMounts: [{name: v, mountPath: /etc/falco/rules.d}]}");

    @TempDir
    Path folder;

    private static List<Path> charts() {
        String folders = System.getenv().getOrDefault("FALCO_CHART", "");
        assumeTrue(!folders.isEmpty(), "FALCO_CHART names no chart");
        return Stream.of(folders.split(":")).map(Path::of).toList();
    }

    private static String version(Path chart) {
        return YamlFile.parse("", Samples.text(chart.resolve("Chart.yaml")), Failure.Kind.USAGE)
                .mapping()
                .get("version")
                .text();
    }

    private Run render(Path chart, List<Path> values) {
        return Shell.in(folder)
                .run(
                        "helm template falco",
                        chart,
                        values.stream()
                                .flatMap(file -> Stream.of("-f", file.toString()))
                                .toList());
    }

    @Test
    void valuesAndWhatHelmMakesOfThemGetTheSameAnswer() {
        List<DeploymentRecords.Case> cases = Stream.concat(
                        DeploymentRecords.all().stream(),
                        MORE_VALUES.stream()
                                .map(values -> new DeploymentRecords.Case(
                                        values, List.of(values), false, "", false, List.of())))
                .toList();
        SoftAssertions all = new SoftAssertions();
        for (Path chart : charts()) {
            cases.forEach(each -> all.assertThatCode(() -> assertSameAnswer(chart, each.write(folder)))
                    .as("%s, on the chart %s", each, version(chart))
                    .doesNotThrowAnyException());
        }
        all.assertAll();
    }

    private void assertSameAnswer(Path chart, List<Path> values) {
        Run helm = render(chart, values);
        List<String> ofValues =
                Shell.words(values, "--chart", version(chart), "--format json --layout", DeploymentRecords.layout());
        Run check = fpub("check", ofValues);
        assertThat(check.out().contains("helm-refuses") || check.out().contains("Helm stops"))
                .as("%s%s", helm.err(), check.out())
                .isEqualTo(helm.exitCode() != 0);
        if (helm.exitCode() != 0) {
            return;
        }
        List<String> ofManifests = Shell.words(
                Samples.write(folder.resolve("manifests.yaml"), helm.out()),
                "--format json --layout",
                DeploymentRecords.layout());
        assertThat(verdict(fpub("check", ofManifests))).as(check.out()).isEqualTo(verdict(check));
        if (check.exitCode() == 0) {
            assertThat(DeploymentRecords.enabled(fpub("rules", ofManifests)))
                    .isEqualTo(DeploymentRecords.enabled(fpub("rules", ofValues)));
        }
    }

    private static String verdict(Run check) {
        return check.json().get("deployments").items().get(0).get("verdict").text();
    }

    @Test
    void theRealFalcoRunsASnippetAndAlertsAsTheTestsSay() {
        Path chart = charts().get(0);
        Path falco = Peers.find("falco");
        Path log = Samples.write(folder.resolve("auth.log"), "login root\n");
        String registry = RealRegistry.open().fresh();
        Repo repo = EchoProject.testing(
                        folder.resolve("project"),
                        "fires: {a: {payload: login root}}",
                        "output: Login (line=login root")
                .write(
                        "rules/echo_rules.yaml",
                        EchoProject.RULES.replace(
                                "- rule: Root",
                                "- {rule: Any Login, desc: d, condition: 'echo.word[0] = login', output: Any, priority: NOTICE, source: echo}\n- rule: Root"))
                .write(
                        "fpub.yaml",
                        "registry: " + registry + "\nplain-http: true\nrule-matching: all\nplugins: [{open-params: "
                                + log + "}]\n");
        repo.commit().fpub("push --version 1.0.0").ok();
        fpub(
                        "push",
                        registry + "/falco-rules",
                        Samples.write(folder.resolve("falco_rules.yaml"), Upstream.RULES),
                        "--type rulesfile --version 5.0.0 --plain-http --index",
                        repo.root().resolve("official.yaml"))
                .ok();

        try (FileServer web = new FileServer(repo.root())) {
            // Falco's own index and its container plugin are on the internet.
            String snippet = repo.fpub("snippet helm --index-url", web.url("/index.yaml"))
                    .ok()
                    .out()
                    .replace(OfficialArtifact.INDEX_URL, web.url("/official.yaml"));
            Path values = Samples.write(folder.resolve("values.yaml"), snippet + "collectors: {enabled: false}\n");
            String manifests = render(chart, List.of(values)).ok().out();
            for (Path form : List.of(values, Samples.write(folder.resolve("manifests.yaml"), manifests))) {
                repo.fpub("check --strict", form).ok().says("loads on");
            }
            repo.write("fpub.yaml", repo.read("fpub.yaml") + "deployments: [{name: prod, values: " + values + "}]\n")
                    .fpub("test --deployment prod")
                    .ok();
            assertThat(manifests).contains("kind: Deployment");

            Falcoctl falcoctl = Falcoctl.withoutIndex();
            Path command = falcoctl.asCommand();
            Samples.write(command.resolveSibling("falcoctl.yaml"), file(manifests, "falcoctl.yaml"));
            Shell.in(folder)
                    .run(command.resolve("falcoctl"), "artifact install --plain-http")
                    .ok();
            Path config = Samples.write(
                    folder.resolve("falco.yaml"),
                    file(manifests, "falco.yaml")
                            .replace("/etc/falco", falcoctl.installed().toString())
                            .replace("library_path: ", "library_path: " + falcoctl.installed() + "/"));
            Shell.in(folder)
                    .run(
                            falco,
                            "-c",
                            config,
                            "-o engine.kind=nodriver -o webserver.enabled=false --disable-source syscall")
                    .ok()
                    .prints("Notice Any", "Warning Login (line=login root");
        }
    }

    private static String file(String manifests, String name) {
        return YamlFile.parse("", manifests, Failure.Kind.USAGE).documents().stream()
                .map(document -> document.get("data").get(name).text())
                .collect(joining());
    }
}
