package dev.fpub.command.push;

import static org.assertj.core.api.Assertions.assertThat;

import dev.fpub.support.Releaser;
import dev.fpub.support.Repo;
import dev.fpub.support.Samples;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Mistakes that a bare {@code fpub push} must not publish. */
class SafeDefaultsIT {
    private static final String NEEDING_2 =
            Samples.RULES + "- required_plugin_versions: [{name: demo, version: 1.2.0}]\n";

    @TempDir
    Path folder;

    private Releaser rules(String keys, String text) {
        Repo repo = Repo.empty(folder.resolve("repo"))
                .write("fpub.yaml", "registry: r.example\nrulesfiles: [{name: a, " + keys + "}]\n")
                .write("rules/a.yaml", text)
                .commit()
                .tag("1.0.0");
        return new Releaser(repo, folder.resolve("out"));
    }

    /** Nothing is written until the id is waived, and from then on the release can be run again without that. */
    private static void assertRefused(Releaser project, String id) {
        assertThat(project.json("push").exits(1).findings()).contains("error " + id);
        assertThat(project.out()).doesNotExist();
        project.fpub("push --ignore", id).ok();
        assertThat(project.json("push --strict").ok().says("published already").each("changed"))
                .containsOnly("false");
    }

    @Test
    void aPluginThatPanicsWhenItStarts() {
        Releaser project = Releaser.in(folder, "");
        project.repo().plugin("PANICS").tag("1.0.0");
        assertRefused(project, "plugin-crash");
        project.repo()
                .write("rules/demo_rules.yaml", Samples.RULES + "# other\n")
                .commit();
        project.fpub("push --version 1.0.0 --force").exits(1).says("plugin-crash");
    }

    @Test
    void aMisspeltMacroInEveryRelease() {
        Releaser project = rules("", Samples.SYSCALL_RULES.replace("evt.type = open", "spawned_proces"));
        assertRefused(project, "rules-new-outside-name");
        project.fpub("push --version 1.0.1").exits(1).says("Did you mean 'spawned_process'?");
    }

    @Test
    void butNotANameThatADependencyMayDefine() {
        rules("depends-on: [shared-rules:1.0.0]", Samples.SYSCALL_RULES.replace("evt.type = open", "ours"))
                .fpub("push")
                .ok();
    }

    @Test
    void anEngineThatNoFalcoHasUnlessANewerOneIsNamed() {
        Releaser project = rules("", Samples.SYSCALL_RULES.replace("0.31.0", "1.0.0"));
        project.fpub("push --dry-run --falco 0.50").ok();
        assertRefused(project, "rules-engine-unknown");
    }

    @ParameterizedTest
    @ValueSource(strings = {"VERSION=\"0.9.0\"", "VERSION=getenv(\"V\")?:\"0.9.0\"", "API=\"3.1.0\""})
    void aBuildOfAnotherVersionForAnotherPlatform(String definitions) {
        Releaser project = Releaser.in(folder, "");
        project.repo()
                .copy(
                        Samples.foreignPlugin(definitions),
                        "dist/linux-" + Samples.FOREIGN.architecture() + "/libdemo.so")
                .copy(Samples.plugin(""), "dist/linux-" + Samples.HOST.architecture() + "/libdemo.so")
                .tag("1.0.0");
        assertRefused(project.withoutBuild(), "plugin-builds-differ");
    }

    @Test
    void noDependencyOnContainerIsDerivedAndAReleaseThatHasOneCanBeRunAgain() {
        String text = Samples.SYSCALL_RULES + "- required_plugin_versions: [{name: container, version: 0.4.0}]\n";
        Releaser project = rules("dependencies: declared", text);
        project.fpub("push").ok();
        assertThat(project.dependenciesAt("a")).containsExactly("container:0.4.0");

        project.repo()
                .write("fpub.yaml", "registry: r.example\nrulesfiles: [{name: a}]\n")
                .commit();
        assertThat(project.json("push --version 1.0.0").ok().each("changed")).containsExactly("false");
        project.fpub("push --version 1.0.1").ok();
        assertThat(project.dependenciesAt("a")).isEmpty();
    }

    @Test
    void aDependencyBelowWhatTheRulesRequireWhichVerifySeesTooAndInitDoesNotKeep() {
        Releaser project = Releaser.in(folder, "rulesfiles: [{dependencies: listed, depends-on: [demo:1.0.0]}]");
        project.release("1.0.0");
        project.repo()
                .plugin("VERSION=\"1.2.0\"")
                .write("rules/demo_rules.yaml", NEEDING_2)
                .commit()
                .tag("1.2.0");
        project.fpub("push").exits(1).says("installs demo:1.0.0 with demo-rules, but the rules require 1.2.0");
        project.fpub("push --ignore dependency-unmet").ok();
        assertThat(project.json("verify").exits(1).findings()).contains("error dependency-unmet");

        project.repo().git("rm -q fpub.yaml");
        project.fpub("init").ok();
        assertThat(project.repo().read("fpub.yaml")).doesNotContain("demo:1");
        project.release("1.3.0");
        assertThat(project.dependenciesAt("demo-rules")).containsExactly("demo:1.3.0");
    }

    @Test
    void aRunAgainDoesNotPointTheIndexElsewhere() {
        Releaser project = rules("path: a", Samples.SYSCALL_RULES);
        project.fpub("push").ok();
        String index = Samples.entry("a", "rulesfile", "r.example/other");
        project.repo().write("index.yaml", index);
        project.fpub("push").exits(1).says("index-path-mismatch");
        assertThat(project.repo().read("index.yaml")).isEqualTo(index);
    }

    @Test
    void aChangeToTheFilesThatTestsReadCountsAsAChange() {
        Repo repo = rules("", Samples.SYSCALL_RULES)
                .repo()
                .write("tests/a.yaml", "- {rule: Probe, fires: {a: {alerts: ../alerts/a.json}}}")
                .write("alerts/a.json", "{\"rule\": \"Probe\", \"output_fields\": {\"evt.type\": \"open\"}}")
                .commit();
        repo.write("alerts/unused.json", "").fpub("test --changed-since HEAD").ok();
        repo.write("alerts/a.json", repo.read("alerts/a.json").replace("open", "close"))
                .fpub("test --changed-since HEAD")
                .exits(1);
    }
}
