package dev.fpub.publishing.check;

import static org.assertj.core.api.Assertions.assertThat;

import dev.fpub.publishing.index.Index;
import dev.fpub.publishing.index.OfficialArtifact;
import dev.fpub.support.Fpub;
import dev.fpub.support.Loads;
import dev.fpub.support.Peers;
import dev.fpub.support.Releaser;
import dev.fpub.support.Repo;
import dev.fpub.support.Run;
import dev.fpub.support.Samples;
import dev.fpub.support.Shell;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PackingIT {
    private static final String LISTS = "- required_engine_version: 0.31.0\n- {list: names, items: [a]}\n"
            + Loads.rule("evt.type = open and proc.name in (names)");
    private static final String TUNING = "  - list: names\n    items: [b]\n    override: {items: append}";

    @TempDir
    Path folder;

    private Releaser project(String settings) {
        Releaser project = Releaser.in(folder, "plugins: []\nbase: []\n" + settings);
        Shell.in(project.repo().root()).run("rm -r rules").ok();
        project.repo()
                .write("rules/10-base/lists.yaml", LISTS)
                .write("rules/90-tuning/allow.yaml", TUNING)
                .commit();
        return project;
    }

    @Test
    void flatPackingThatChangesTheOrderNamesJoin() {
        Run check = project("rulesfiles: [{name: web}]\n")
                .json("check")
                .exits(1)
                .prints("allow.yaml before lists.yaml", "join: true");

        assertThat(check.findings())
                .containsExactly(
                        "error rules-nothing-to-override",
                        "warning rules-several-files",
                        "warning rules-order-changed");
    }

    @Test
    void joinedFilesAreOneFileThatFalcoLoads() {
        Releaser project = project("rulesfiles: [{name: web-rules, join: true}]\n");
        project.fpub("push --strict --version 1.0.0").ok();
        project.fpub(
                        "push r.example/prod/ruleset/web rules --type rulesfile --name web-rules --version 1.0.0 --join --strict")
                .ok()
                .says("already published");
        project.fpub("pull -o ../got").ok();

        Path joined = folder.resolve("got/web_rules.yaml");
        assertThat(Samples.filesIn(folder.resolve("got"))).containsExactly(joined);
        Fpub.fpub("check --strict --standalone --falco-program", Peers.find("falco"), joined)
                .ok();
    }

    @Test
    void theListedOrderCountsAndFindingsNameTheSourceFile() {
        Releaser project =
                project("join: true\nrulesfiles: [{name: web, files: [rules/90-tuning/allow.yaml, rules]}]\n");

        project.fpub("check").exits(1).prints("rules/90-tuning/allow.yaml:1: ", "rules-nothing-to-override");
        assertThat(project.fpub("check --falco-program", Peers.find("falco"))
                        .exits(1)
                        .out())
                .containsPattern("allow.yaml:1: the given Falco refuses");
    }

    @Test
    void joinedFilesLoadAsOneAndMayShareAName() {
        Releaser project = project("join: true\nrulesfiles: [{name: web}]\n");
        project.repo()
                .write("rules/10-base/lists.yaml", LISTS.replace("evt.type = open", "opens"))
                .write("rules/20/lists.yaml", "- {macro: opens, condition: evt.type = open}");

        assertThat(project.json("check").ok().findings()).isEmpty();
    }

    @Test
    void anArchiveFromAMacIsPublishedWithAWarning() {
        Samples.write(folder.resolve("a.yaml"), Samples.SYSCALL_RULES);
        Samples.write(folder.resolve("._a.yaml"), new byte[] {0, 5, 22, 7, 0, 2});
        Shell.in(folder).run("tar czf rules.tar.gz ./._a.yaml ./a.yaml").ok();

        assertThat(Fpub.fpub(
                                "push r.example/a rules.tar.gz --type rulesfile --version 1.0.0 --layout out --index index.yaml --format json -C",
                                folder)
                        .ok()
                        .says("COPYFILE_DISABLE")
                        .findings())
                .containsExactly("warning archive-mac-entries");
        assertThat(Fpub.fpub("verify --falco 0.44 --layout out --format json -C", folder)
                        .ok()
                        .findings())
                .isEmpty();
    }

    @Test
    void aReleaseThatChangesItsFilesWarns() {
        Releaser project = Releaser.in(folder, "");
        project.release("1.0.0");
        project.repo().git("mv rules/demo_rules.yaml rules/new.yaml");

        assertThat(project.release("2.0.0")
                        .prints("adds new.yaml and drops demo_rules.yaml since 1.0.0")
                        .findings())
                .containsExactly("warning rules-files-changed");
        assertThat(project.release("2.0.1").findings()).isEmpty();
    }

    @Test
    void initJoinsWhatWasNeverPublishedAndAvoidsAnOfficialName() {
        Repo repo =
                Repo.empty(folder).write("rules/10-base/lists.yaml", LISTS).write("rules/90-tuning/allow.yaml", TUNING);
        repo.git("remote add origin https://github.com/Acme/falco-rules");
        repo.fpub("init").ok();
        assertThat(repo.read("fpub.yaml")).contains("name: acme-falco-rules", "join: true", "base: []");
        repo.fpub("check --strict").ok();

        Shell.in(folder).run("rm fpub.yaml").ok();
        repo.write("index.yaml", Samples.entry("web", "rulesfile", "r.example/web"))
                .fpub("init")
                .ok();
        assertThat(repo.read("fpub.yaml")).doesNotContain("join");
    }

    @Test
    void theTableHasTheOfficialIndexsEntries() {
        assertThat(Index.read(Samples.shared("FPUB_CORPUS").resolve("index/official/index.yaml"))
                        .entries())
                .isNotEmpty()
                .allSatisfy(
                        entry -> assertThat(OfficialArtifact.named(entry.name()).map(OfficialArtifact::repository))
                                .contains(entry.repository()));
    }
}
