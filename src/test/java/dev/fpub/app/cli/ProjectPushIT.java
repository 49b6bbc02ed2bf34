package dev.fpub.app.cli;

import static dev.fpub.support.Fpub.fpub;
import static org.assertj.core.api.Assertions.assertThat;

import dev.fpub.support.Fpub;
import dev.fpub.support.Pushes;
import dev.fpub.support.Repo;
import dev.fpub.support.Run;
import dev.fpub.support.Samples;
import dev.fpub.support.Shell;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Bare push in a repository. It includes each mistake that copies of the Falco guide's workflow make. */
class ProjectPushIT {
    private static final String PLUGIN = "ghcr.io/acme/demo-plugin/plugin/demo";
    private static final String RULES = "ghcr.io/acme/demo-plugin/ruleset/demo";

    @TempDir
    Path folder;

    private Repo repo;

    @BeforeEach
    void guideLayout() {
        repo = Repo.guide(folder.resolve("my répo"), "1.2.3");
    }

    private Run push(Object... more) {
        return push(Fpub.PLAIN, more);
    }

    private Run push(Fpub fpub, Object... more) {
        return fpub.run("push --format json -C", repo.root(), "--layout", folder.resolve("out"), Shell.words(more));
    }

    private String inspect(String reference) {
        return fpub("inspect", reference, "--layout", folder.resolve("out"))
                .ok()
                .out();
    }

    @Test
    void readsEverythingFromTheRepository() {
        repo.tag("v1.2.3");
        Run run = push().ok();
        assertThat(run.findings()).isEmpty();
        assertThat(inspect(PLUGIN))
                .contains(
                        "plugin_api_version:3.0.0",
                        "demo-rules:1.2.3",
                        repo.git("rev-parse HEAD"),
                        "Apache-2.0",
                        "Reads démo events",
                        "https://github.com/Acme/Demo-Plugin");
        assertThat(inspect(RULES + ":1.2")).contains("demo:1.2.3", "engine_version_semver:0.31.0");
        assertThat(repo.read("index.yaml"))
                .startsWith(Samples.entry("demo", "plugin", PLUGIN) + """
                  description: "Reads démo events"
                  home: https://github.com/Acme/Demo-Plugin
                  keywords:
                    - demo
                  license: Apache-2.0
                  sources:
                    - https://github.com/Acme/Demo-Plugin
                - name: demo-rules
                """)
                .doesNotContain("maintainers");
        assertThat(Samples.filesIn(folder.resolve("out")))
                .isNotEmpty()
                .noneMatch(file -> Samples.text(file).contains("hunter2"));

        Run again = push().ok();
        assertThat(again.findings()).isEmpty();
        assertThat(again.artifact(0).get("changed").isTrue()).isFalse();
        repo.fpub("index --check").ok();
        assertThat(repo.fpub("build --format json").ok().artifact(0).get("digest"))
                .isEqualTo(run.artifact(0).get("digest"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"1.2.3", "demo-1.2.3", "plugins/demo/v1.2.3", "-a -m note v1.2.3"})
    void readsEachFormOfTag(String tag) {
        repo.tag(tag).tag("1.2.3-rc1").tag("other-9.0.0").tag("nightly");
        assertThat(push().ok().artifact(1).get("version").text()).isEqualTo("1.2.3");
    }

    @Test
    void readsTheTagInShallowClonesAndWorktrees() {
        repo.commit().tag("-a -m note 1.2.3");
        repo.git("clone -q --depth 1", Shell.word(repo.root().toUri()), folder.resolve("shallow"));
        repo.git("worktree add -q --detach", folder.resolve("linked"), "1.2.3");
        repo.commit();
        for (String name : List.of("shallow", "linked")) {
            Run run = new Repo(folder.resolve(name))
                    .plugin("VERSION=\"1.2.3\"")
                    .fpub("push --dry-run --layout out --registry r.example/x --format json")
                    .ok();
            assertThat(run.artifact(0).get("version").text()).isEqualTo("1.2.3");
            assertThat(run.findings()).isEmpty();
        }
    }

    @Test
    void theFlagBeatsTheWorkflowWhichBeatsTheRepository() {
        push().exits(1).says("HEAD has no tag", "--snapshot");
        repo.tag("1.2.3-rc1").tag("1.2.3-rc2");
        push().exits(1).says("several version tags", "1.2.3-rc1, 1.2.3-rc2");
        Fpub workflow = Fpub.PLAIN.with("GITHUB_REF", "refs/tags/v1.2.3-rc2").with("GITHUB_REPOSITORY", "Other/Name");
        assertThat(push(workflow, "--dry-run").ok().out())
                .contains("\"version\":\"1.2.3-rc2\",\"repository\":\"ghcr.io/other/name/plugin/demo\"");
        assertThat(push(workflow, "--dry-run --version 1.2.3")
                        .ok()
                        .artifact(0)
                        .get("version")
                        .text())
                .isEqualTo("1.2.3");
    }

    @Test
    void uncommittedRulesAreRefusedAndOtherChangesWarn() {
        repo.tag("1.2.3").write("index.yaml", "[]\n").write("LICENSE", "changed");
        assertThat(push("--dry-run")
                        .ok()
                        .says("uncommitted changes in " + repo.root() + "/LICENSE [")
                        .findings())
                .containsExactly("warning git-uncommitted-other");
        for (String file : List.of("rules/demo_rules.yaml", "rules/new.yaml", "fpub.yaml")) {
            repo.write(file, "# changed\n");
            push().exits(1).says(file + ": the file has uncommitted changes");
            repo.git("stash -q -u");
        }
        assertThat(folder.resolve("out")).doesNotExist();
    }

    @ParameterizedTest
    @CsvSource({"main,main", "feature/x,feature-x", "latest,branch-latest", "1.2,branch-1.2", "v2.0.0,branch-v2.0.0"})
    void aSnapshotIsUniqueToItsCommitAndNeverLooksLikeARelease(String branch, String tag) {
        repo.git("checkout -q -B", branch);
        String version = "1.2.3-snapshot.g" + repo.git("rev-parse --short=12 HEAD");
        assertThat(Run.texts(push("--snapshot").ok().artifact(0).get("tags"))).containsExactly(version, tag);
        assertThat(inspect(RULES + ":" + tag)).contains("demo:" + version);
        push("--snapshot -t latest").exits(2);
    }

    @Test
    void theRulesKeepTheirOtherDependenciesAndNeedThisVersionOfThePlugin() {
        repo.write(
                        "rules/needs.yaml",
                        "- required_plugin_versions:\n  - {name: demo, version: 1.0.0, alternatives: [{name: demo-eks, version: 0.2.0}]}\n  - {name: json, version: 0.7.0}\n")
                .commit()
                .tag("1.2.3");
        assertThat(push().ok().findings())
                .containsExactly("warning rules-several-files", "unchecked dependency-unchecked");
        assertThat(inspect(RULES)).containsSubsequence("demo:1.2.3|demo-eks:0.2.0", "json:0.7.0");
    }

    @Test
    void aPluginWithNoRulesDependsOnNone() {
        repo.git("rm -rq rules");
        repo.commit().tag("1.2.3");
        assertThat(push().ok().json().get("artifacts").items()).hasSize(1);
        assertThat(inspect(PLUGIN)).doesNotContain("depends on");
    }

    @Test
    void aTagOrAnApiVersionThatContradictsTheBinaryIsRefused() {
        repo.tag("1.2.4");
        assertThat(push("--requires plugin_api_version:2.0.0").exits(1).findings())
                .containsExactly("error plugin-version-mismatch", "error plugin-api-mismatch");
        assertThat(folder.resolve("out")).doesNotExist();
    }

    @Test
    void aRequirementGoesToTheArtifactsThatItConcerns() {
        repo.tag("1.2.3");
        push("-r other:1 -r engine_version_semver:0.40.0 -r plugin_api_version:3.0.0")
                .ok();
        assertThat(inspect(PLUGIN))
                .contains("other:1", "plugin_api_version:3.0.0")
                .doesNotContain("engine_version");
        assertThat(inspect(RULES))
                .contains("other:1", "engine_version_semver:0.40.0")
                .doesNotContain("plugin_api_version");

        repo.git("rm -rq rules");
        repo.commit().tag("1.2.3-rc1");
        push("-r engine_version_semver:0.40.0").exits(2).says("is for a rulesfile, and the project has none");
    }

    @Test
    void aFaultInAnotherArtifactsTagsDoesNotStopThisOne() {
        repo.write("web.yaml", Samples.RULES)
                .write(
                        "fpub.yaml",
                        "plugins: [{name: demo, tag-prefix: demo/}]\nrulesfiles: [{name: web, files: web.yaml}]\n")
                .commit()
                .tag("demo/1.2.3")
                .tag("demo/1.2.4")
                .tag("web-2.0.0");
        assertThat(push("--only web").ok().artifact(0).get("version").text()).isEqualTo("2.0.0");
        push().exits(1).says("several version tags for demo");
    }

    @Test
    void theApiVersionIsNeverGuessed() {
        repo.tag("1.2.3");
        push("--no-load").exits(1).says("plugin-api-unknown");
        repo.copy(Samples.foreignPlugin(""), "libdemo.so");
        push().exits(1).says("plugin-api-unknown");
        push("--requires plugin_api_version:3.0.0").exits(1).says("reports version 1.0.0, but the release is 1.2.3");
        repo.copy(Samples.foreignPlugin("VERSION=\"1.2.3\""), "libdemo.so");
        push("--requires plugin_api_version:3.0.0").ok().says("plugin-unchecked");
        assertThat(inspect(PLUGIN)).contains("plugin_api_version:3.0.0", Samples.FOREIGN.toString());
    }

    @Test
    void anIndexThatPointsElsewhereIsRefusedUnlessTheRegistryIsNamed() {
        repo.write(
                        "index.yaml",
                        Samples.entry("demo", "plugin", "ghcr.io/old/demo")
                                + "  description: By hand\n  mastertainers: []\n")
                .commit()
                .tag("1.2.3");
        assertThat(push().exits(1).findings())
                .containsExactly("warning index-unknown-key", "error index-path-mismatch");
        assertThat(push("--registry r.example/new").ok().findings()).contains("warning index-path-mismatch");
        assertThat(repo.read("index.yaml"))
                .contains("repository: new/plugin/demo", "description: By hand", "mastertainers");
    }

    @Test
    void oneRefusedArtifactStopsThemAll() {
        repo.tag("1.2.3");
        Pushes.push(RULES, "1.2.3", "--layout", folder.resolve("out")).ok();
        push().exits(1).says("already published with other content");
        assertThat(folder.resolve("out").resolve(PLUGIN)).doesNotExist();
        assertThat(repo.root().resolve("index.yaml")).doesNotExist();
    }

    @Test
    void onlyGivesTheSameDigestAsTheWholeRelease() {
        repo.tag("1.2.3");
        Run alone = push("--only demo-rules --dry-run").ok();
        assertThat(alone.json().get("artifacts").items())
                .containsExactly(push("--dry-run").artifact(1));
        assertThat(alone.findings()).contains("warning dependency-missing");
        push("--only demo-rule").exits(2).says("Did you mean 'demo-rules'?");
    }

    @Test
    void rulesWithNoPluginTakeTheirNameAndPathFromTheIndex() throws IOException {
        Files.delete(repo.root().resolve("libdemo.so"));
        repo.tag("1.2.3");
        push().exits(2).says("fpub init");
        repo.write(
                "index.yaml",
                Samples.entry("demo", "plugin", PLUGIN) + Samples.entry("demo-rules", "rulesfile", RULES));
        push().exits(2).says("no lib*.so was found");
        repo.write("index.yaml", Samples.entry("web", "rulesfile", "r.example/team/web"));
        assertThat(push().ok().out()).contains("\"name\":\"web\"", "\"repository\":\"r.example/team/web\"");
    }

    @Test
    void thePluginSeesNoCredentialAndItsNoiseIsDropped() {
        repo.plugin("VERSION=\"1.2.3\" SHOWS_SECRET PRINTS").tag("1.2.3");
        Run run = push(Fpub.PLAIN
                        .with("GITHUB_TOKEN", "t")
                        .with("FPUB_USERNAME", "u")
                        .with("FPUB_PASSWORD", "p"))
                .ok();
        assertThat(run.out() + run.err()).doesNotContain("noise");
        assertThat(inspect(PLUGIN)).contains("saw no secret");
    }

    @Test
    void dependenciesTagsAreCheckedBeforehand() {
        Path others = Samples.write(
                folder.resolve("others.yaml"),
                Samples.entry("json", "plugin", "r.example/json") + Samples.entry("alt", "plugin", "r.example/alt"));
        repo.write(
                        "rules/needs.yaml",
                        "- required_plugin_versions: [{name: json, version: 0.7.0, alternatives: [{name: alt, version: 1.0.0}]}]\n")
                .commit()
                .tag("1.2.3");
        Pushes.push("r.example/json", "0.7.1", "--layout", folder.resolve("out"))
                .ok();
        assertThat(push("--dependency-index", others).exits(1).findings())
                .containsExactly(
                        "warning rules-several-files",
                        "error dependency-missing",
                        "warning dependency-alternative-missing");
        Pushes.push("r.example/json", "0.7.0", "--layout", folder.resolve("out"))
                .ok();
        assertThat(push("--dependency-index", others).ok().findings())
                .containsExactly("warning rules-several-files", "warning dependency-alternative-missing");
    }

    @Test
    void warnsOfAVersionStepThatIsTooSmall() {
        repo.tag("1.2.3");
        push().ok();
        repo.write("rules/demo_rules.yaml", Samples.RULES.replace("Root Login", "Renamed"))
                .plugin("VERSION=\"1.3.0\"")
                .commit()
                .tag("1.3.0");
        push("--strict").exits(1).says("1.2.3 to 1.3.0 is a minor step", "ask for a major one");
        assertThat(push().ok().findings()).containsExactly("warning rules-step-too-small");
    }
}
