package dev.fpub.command.yank;

import static org.assertj.core.api.Assertions.assertThat;

import dev.fpub.support.Fpub;
import dev.fpub.support.Releaser;
import dev.fpub.support.Run;
import dev.fpub.support.Samples;
import dev.fpub.support.Shell;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class YankIT {
    private static final String MONOREPO = """
            plugins: []
            rulesfiles:
              - {name: web, tag-prefix: web/, files: web.yaml}
              - {name: db, tag-prefix: db/, files: db.yaml}
            """;

    @TempDir
    Path folder;

    @Test
    void rollsBackThePluginItsRulesAndTheirChannels() {
        Releaser project = Releaser.in(folder, "");
        project.release("1.0.0", "-t stable -t latest --add-floating-tags");
        project.repo().write("rules/more.yaml", "[]\n");
        project.release("1.1.0", "-t stable -t build-20260101 -t latest --add-floating-tags");
        project.withoutBuild();

        assertThat(project.json("yank 1.1.0 --dry-run").ok().each("changed")).containsExactly("true", "true");
        assertThat(project.versionAt("demo")).isEqualTo("1.1.0");

        Run yank = project.json("yank v1.1.0").ok();
        assertThat(yank.findings()).isEmpty();
        assertThat(yank.each("strandedTags")).containsOnly("[1.1]");
        assertThat(String.join("\n", Run.texts(yank.json().get("byHand"))))
                .contains("Delete more.yaml", "falcoctl artifact install demo:1.0.0");
        for (String name : List.of("demo", "demo-rules")) {
            assertThat(Stream.of("latest", "1", "stable").map(tag -> project.versionAt(name + ":" + tag)))
                    .containsOnly("1.0.0");
            assertThat(Stream.of("1.1.0", "build-20260101").map(tag -> project.versionAt(name + ":" + tag)))
                    .containsOnly("1.1.0");
        }
        assertThat(project.json("yank 1.1.0").ok().each("changed")).containsOnly("false");

        project.repo().plugin("VERSION=\"1.1.0\"");
        project.fpub("push -t stable").ok().says("held: 1.1.0 is yanked");
    }

    @Test
    void aChannelGoesBackThroughItsOwnersChoices() {
        Releaser project = Releaser.in(folder, "");
        Stream.of("1.0.0", "1.0.1", "1.1.0", "1.2.0", "1.2.1").forEach(project::release);
        // The owner tried 1.2.0 and left it again, so that is no place to go back to.
        Stream.of("1.0.0", "1.2.0", "1.0.1", "1.2.1")
                .forEach(version ->
                        project.fpub("promote --to-tag stable", version).ok());
        project.fpub("yank 1.2.1").ok();
        assertThat(Stream.of("demo:stable", "demo-rules:stable", "demo:latest").map(project::versionAt))
                .containsExactly("1.0.1", "1.0.1", "1.2.0");
        project.fpub("yank 1.0.1").ok();
        assertThat(project.versionAt("demo:stable")).isEqualTo("1.0.0");
        assertThat(project.json("tags demo").json().get("channelTags").items()).hasSize(1);
        project.fpub("yank 3.0.0").exits(1).says("no version 3.0.0");
    }

    @Test
    void withNoHistoryAChannelStaysUntilItsOwnerDecides() {
        Releaser project = Releaser.in(folder, "");
        Stream.of("1.0.0", "1.1.0", "1.2.0").forEach(project::release);
        project.fpub("promote 1.2.0 --to-tag stable").ok();
        assertThat(project.json("yank 1.2.0 --strict").ok().findings())
                .containsExactly("warning channel-stranded", "warning channel-stranded");
        assertThat(Stream.of("demo:stable", "demo:latest").map(project::versionAt))
                .containsExactly("1.2.0", "1.1.0");
        project.fpub("yank 1.2.0 --to 9.0.0").exits(1).says("does not exist");
        project.fpub("yank 1.2.0 --to 1.2.0").exits(1).says("is yanked");
        assertThat(project.json("yank 1.2.0 --to 1.0.0").ok().findings()).isEmpty();
        assertThat(Stream.of("demo:stable", "demo-rules:stable").map(project::versionAt))
                .containsOnly("1.0.0");
        project.fpub("yank 1.2.0 --to 1.1.0").ok().says("--to has no effect");
        project.fpub("tags --to 1.1.0").exits(2).says("--yank");
    }

    @Test
    void theReasonIsKeptAndShown() {
        Releaser project = Releaser.in(folder, "");
        Stream.of("1.0.0", "1.1.0").forEach(project::release);
        List<String> reason = Shell.word("Stops Falco é\u001b[31m");
        project.fpub("yank 1.1.0 --reason", Shell.word(" ")).exits(2).says("empty");
        project.fpub("yank 1.1.0 --dry-run --reason unused").ok();
        project.fpub("yank 1.1.0 --reason", reason).ok();
        assertThat(project.json("yank 1.1.0 --reason", reason).ok().each("changed"))
                .containsOnly("false");
        project.fpub("tags demo").ok().prints("1.1.0 (yanked: Stops Falco é\\u001b[31m)\n1.0.0\n");
        project.fpub("inspect demo-rules:1.1.0").ok().prints("yanked           Stops Falco", "signature        none");
        assertThat(project.json("inspect demo:1.1.0").json().get("yankReason").text())
                .isEqualTo(reason.get(0));
        assertThat(project.json("inspect demo").json().get("yanked").isTrue()).isFalse();
    }

    @Test
    void halfOfAReleaseWarns() {
        Releaser project = Releaser.in(folder, "");
        Stream.of("1.0.0", "1.1.0").forEach(project::release);

        assertThat(project.json("yank 1.1.0 --only demo --dry-run").ok().findings())
                .containsExactly("warning yank-partial");
        Fpub.fpub("tags --yank 1.1.0 --dry-run", Releaser.RULES, "--layout", project.out())
                .ok()
                .says("[yank-partial]", "fpub yank 1.1.0");
        assertThat(project.json("tags demo --yank 1.1.0").ok().findings()).containsExactly("warning yank-partial");
        assertThat(project.json("tags --yank 1.1.0", Releaser.RULES).ok().findings())
                .isEmpty();
        project.fpub("tags --yank 1.1.0").exits(2).says("fpub yank 1.1.0");
    }

    @Test
    void laterRulesThatStillInstallTheYankedPluginWarn() {
        Releaser project = Releaser.in(folder, "");
        Stream.of("1.0.0", "1.1.0").forEach(project::release);
        project.repo().commit().tag("demo-rules-1.1.1");
        project.fpub("push").ok();

        project.fpub("yank 1.1.0").ok().says("demo-rules 1.1.1 stays the latest, and installs the yanked demo 1.1.0");
    }

    @Test
    void oneNumberForTwoReleasesIsNotGuessedAt() {
        Releaser project = Releaser.in(folder, MONOREPO);
        for (String name : List.of("web", "db")) {
            project.repo().write(name + ".yaml", Samples.SYSCALL_RULES).commit().tag(name + "/1.0.0");
            project.fpub("push").ok();
        }

        project.fpub("yank 1.0.0").exits(2).says("different commits", "--only");
        assertThat(project.json("yank web/v1.0.0").ok().each("name")).containsExactly("web");
        assertThat(project.json("tags").ok().each("yanked")).containsExactly("[1.0.0]", "[]");
    }
}
