package dev.fpub.publishing.check;

import static dev.fpub.support.Fpub.fpub;
import static org.assertj.core.api.Assertions.assertThat;

import dev.fpub.base.yaml.Json;
import dev.fpub.support.Fpub;
import dev.fpub.support.Loads;
import dev.fpub.support.Repo;
import dev.fpub.support.Run;
import dev.fpub.support.Samples;
import dev.fpub.support.Shell;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the commands make of the loader's verdict. */
class ValidationIT {
    private static final String ENGINE = "- required_engine_version: 0.31.0\n";
    private static final String OPENS = "- {macro: opens, condition: evt.type = open}\n";
    private static final String PUSH = "push --layout out --format json --version";

    @TempDir
    Path folder;

    private Path file(String name, String text) {
        return Samples.write(folder.resolve(name), text);
    }

    private Run run(Object... parts) {
        return fpub(Shell.words(parts), "-C", folder);
    }

    private Repo project(String settings, String rules) {
        return Repo.empty(folder)
                .write(".gitignore", "*.so\nout\nindex.yaml\n")
                .write("fpub.yaml", "registry: r.example/acme\nrulesfiles: [{name: acme-rules}]\n" + settings)
                .write("rules/a.yaml", rules)
                .commit();
    }

    @Test
    void checkEndsBySayingWhereTheRulesLoad() {
        file("a.yaml", Loads.rule("evt.type = open and len(proc.name) > 3") + ENGINE);
        Run run = run("check a.yaml --format json").ok();
        assertThat(run.err()).endsWith("loads on Falco 0.40 to 0.44\n");
        assertThat(run.out()).contains("\"falco\":[\"0.38\",\"0.39\"]");
        assertThat(run("check a.yaml --falco 0.39 --falco 0.44 --format json")
                        .exits(1)
                        .out())
                .contains("\"severity\":\"error\"", "\"falco\":[\"0.39\"]");
        assertThat(run("check a.yaml --falco 0.44.1 --format json").ok().findings())
                .isEmpty();
        run("check a.yaml --falco new").exits(2).says("does not know the Falco release 'new'");
        run("check a.yaml --standalone --base a.yaml").exits(2);
    }

    @Test
    void aBaseIsAFileAFolderOrAReference() {
        file("base/opens.yaml", OPENS + ENGINE);
        file("a.yaml", Loads.rule("opens") + ENGINE);
        run("push r.example/base base --type rulesfile --version 1.0.0 --layout out")
                .ok();
        for (String base : List.of("base/opens.yaml", "base", "r.example/base:1.0.0 --layout out")) {
            assertThat(run("check a.yaml --strict --format json --base", base)
                            .ok()
                            .findings())
                    .isEmpty();
        }
        assertThat(run("check a.yaml --format json").ok().findings()).containsExactly("warning rules-outside-name");
        assertThat(run("check a.yaml --standalone --format json").exits(1).findings())
                .containsExactly("error rules-undefined-macro");
        run("check a.yaml --base absent.yaml").exits(2).says("absent.yaml");
    }

    @Test
    void theProjectFileSaysTheSameAsTheFlags() {
        Repo repo = project(
                        "falco: [0.40]\nbase: [common]\nplugin-files: [vendor/libdemo.so]\n",
                        Samples.RULES.replace("= root", "= root and named")
                                + Loads.rule("evt.type = open and len(proc.name) > 3"))
                .write("common/named.yaml", "- {macro: named, condition: demo.user exists}")
                .copy(Samples.plugin(""), "vendor/libdemo.so");
        repo.fpub("check --strict").ok().says("acme-rules: loads on Falco 0.40\n");
        repo.fpub("build").ok();
        repo.fpub("build --falco 0.39").exits(1).says("came with Falco 0.40");
        repo.fpub("check --standalone").exits(1);
        assertThat(repo.write("common/named.yaml", "- {macro: named, condition: demo.usr exists}")
                        .fpub("check")
                        .exits(1)
                        .out())
                .contains("which demo does not offer", "Did you mean 'demo.user'?");
    }

    @Test
    void aPluginForAnotherPlatformStillGivesItsFields() {
        file("a.yaml", Samples.RULES.replace("demo.user = root", "demo.usr = root"));
        assertThat(run("check a.yaml --format json --plugin", Samples.foreignPlugin("-O2"))
                        .exits(1)
                        .findings())
                .containsExactly("error rules-unknown-field");
        run("check a.yaml --plugin a.yaml").exits(1).says("not an ELF library");
    }

    @Test
    void initSaysSoWhenTheRulesStandAlone() {
        Repo alone = Repo.empty(folder.resolve("alone")).write("rules/a.yaml", OPENS + Loads.rule("opens"));
        alone.fpub("init").ok();
        assertThat(alone.read("fpub.yaml")).contains("\nbase: []\n");
        for (String condition : List.of("spawned_process", "evt.type = open and proc.name in (shell_binaries)")) {
            Repo building =
                    Repo.empty(folder.resolve("of" + condition.length())).write("rules/a.yaml", Loads.rule(condition));
            building.fpub("init").ok();
            assertThat(building.read("fpub.yaml")).doesNotContain("base");
        }
    }

    @Test
    void anArtifactsFilesLoadByNameAndGivenOnesInTheirOrder() {
        file("a.yaml", Loads.rule("opens") + ENGINE);
        file("b.yaml", OPENS);
        run("check b.yaml a.yaml --standalone").ok();
        Shell.in(folder).run("tar -czf rules.tar.gz b.yaml a.yaml").ok();
        run("check rules.tar.gz --standalone").exits(1);
        for (String files : List.of("b.yaml a.yaml", "rules.tar.gz")) {
            run("push r.example/a", files, "--type rulesfile --version 1.0.0 --layout out --standalone --falco 0.44")
                    .exits(1)
                    .says("'opens', which is not defined");
        }
    }

    @Test
    void aProjectPublishesNothingThatFalcoRefuses() {
        project("", Loads.rule("evt.type = open and (proc.name = a") + ENGINE)
                .fpub(PUSH, "1.0.0")
                .exits(1);
        assertThat(folder.resolve("out")).doesNotExist();
    }

    @Test
    void givenFilesThatNoFalcoLoadsAreRefused() {
        file("a.yaml", Loads.rule("evt.type = open and proc.nmae = a") + ENGINE + "- required_plugin_versions:\n");
        String push = "push r.example/a a.yaml --type rulesfile --version 1.0.0 --layout out --format json";
        assertThat(run(push).exits(1).findings())
                .containsExactly("error rules-unknown-field", "error rules-bad-plugin-requirement");
        assertThat(folder.resolve("out")).doesNotExist();
        run(push, "--ignore rules-unknown-field,rules-bad-plugin-requirement").ok();
    }

    @Test
    void aNameFromOtherRulesIsAnErrorOnlyWhenItIsNew() {
        Repo repo = project("", Loads.rule("ours") + ENGINE);
        repo.fpub(PUSH, "1.0.0").exits(1).says("rules-new-outside-name");
        repo.fpub(PUSH, "1.0.0 --ignore rules-new-outside-name").ok();
        repo.write("rules/a.yaml", Loads.rule("ours and spawned_process") + ENGINE)
                .commit()
                .fpub(PUSH, "1.0.1")
                .ok();
        Run refused = repo.write("rules/a.yaml", Loads.rule("ours and theirs") + ENGINE)
                .commit()
                .fpub(PUSH, "2.0.0")
                .exits(1)
                .says("'theirs'", "1.0.1 did not need that");
        assertThat(refused.findings()).containsOnlyOnce("error rules-new-outside-name");
    }

    @Test
    void pushSaysWhichFalcoAFloatingTagLeavesBehind() {
        Repo repo = project("", Loads.rule("evt.type = open") + ENGINE);
        repo.fpub(PUSH, "1.0.0").ok();
        repo.write("rules/a.yaml", Loads.rule("evt.type = open") + "- required_engine_version: 0.50.0")
                .commit();
        repo.fpub(PUSH, "1.1.0")
                .ok()
                .says(
                        "the tags `1` and `latest` of acme-rules move from 1.0.0 to 1.1.0, which Falco 0.38 to 0.40 cannot load");
        assertThat(repo.fpub(PUSH, "1.1.0").ok().findings()).isEmpty();
        assertThat(repo.fpub(PUSH, "1.1.1").ok().findings()).isEmpty();

        String plugin = "push r.example/demo --type plugin --layout out --load --name demo --version";
        run(plugin, "1.0.0", Samples.plugin("")).ok();
        run(plugin, "1.0.1", Samples.plugin("VERSION=\"1.0.1\" API=\"3.11.0\""))
                .ok()
                .says("which Falco 0.35 to 0.40 cannot load");
    }

    @Test
    void sarifPathsStartAtTheRepositorysRootAndEveryResultHasOne() {
        Repo.empty(folder)
                .write("web/rules/a.yaml", Loads.rule("evt.type = open and proc.nmae = a"))
                .write("web/fpub.yaml", "rulesfiles: [{name: falco-rules}]");
        List<Json> results = Fpub.fpub("check --format sarif --falco 0.99 -C", folder.resolve("web"))
                .exits(1)
                .json()
                .get("runs")
                .items()
                .get(0)
                .get("results")
                .items();
        assertThat(results)
                .hasSizeGreaterThan(2)
                .extracting(result -> result.get("locations")
                        .items()
                        .get(0)
                        .get("physicalLocation")
                        .get("artifactLocation")
                        .get("uri")
                        .text())
                .containsOnly("web/rules/a.yaml", "web/fpub.yaml");
    }

    @ParameterizedTest
    @ValueSource(strings = {"absent.yaml", "--no-such-flag", "--base absent"})
    void aRunThatStopsEarlyStillWritesSarif(String arguments) {
        file("rules/a.yaml", "[]");
        Json log = run("check --format sarif", arguments).exits(2).json();
        Json invocation =
                log.get("runs").items().get(0).get("invocations").items().get(0);
        assertThat(log.get("version").text()).isEqualTo("2.1.0");
        assertThat(invocation.get("executionSuccessful").value()).isEqualTo(false);
        assertThat(invocation.get("toolExecutionNotifications").items()).hasSize(1);
    }

    @Test
    void sarifHasEachFindingAtItsPlace() {
        file("my rules.yaml", Loads.rule("evt.type = open and proc.nmae = a"));
        Json run = run("check --format sarif", Path.of("my rules.yaml"))
                .exits(1)
                .json()
                .get("runs")
                .items()
                .get(0);
        Json result = run.get("results").items().get(1);
        Json place = result.get("locations").items().get(0).get("physicalLocation");
        assertThat(run.get("tool")
                        .get("driver")
                        .get("rules")
                        .items()
                        .get((int) result.get("ruleIndex").number(-1))
                        .get("id"))
                .isEqualTo(result.get("ruleId"));
        assertThat(List.of(result.get("ruleId").text(), result.get("level").text()))
                .containsExactly("rules-unknown-field", "error");
        assertThat(place.get("artifactLocation").get("uri").text())
                .startsWith("file:///")
                .endsWith("/my%20rules.yaml");
        assertThat(place.get("region").value())
                .isEqualTo(Map.of("startLine", 4L, "startColumn", 25L, "endColumn", 34L));
    }

    @Test
    void onlyATerminalGetsTheLineWithAMark() {
        Path rules = file("a.yaml", Loads.rule("evt.type = open and proc.nmae = a") + ENGINE);
        String marked = "  4 |     evt.type = open and proc.nmae = a\n    |                         ^^^^^^^^^\n";
        assertThat(Fpub.PLAIN.onTerminal().run("check", rules).out()).contains(marked);
        Fpub.PLAIN
                .onTerminal()
                .run("push r.example/a", rules, "--type rulesfile --version 1.0.0 --dry-run --layout", folder)
                .says(marked);
        assertThat(fpub("check", rules).exits(1).out()).contains("proc.nmae").doesNotContain("^");
    }

    @Test
    void sarifMessagesDoubleTheirBraces() {
        file("a.yaml", Samples.SYSCALL_RULES + "- {rule: Probe, enabled: false}");
        run("check a.yaml --format sarif").ok().prints("override: {{enabled: replace}}");
    }
}
