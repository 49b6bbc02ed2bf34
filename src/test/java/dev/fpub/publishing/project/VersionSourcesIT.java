package dev.fpub.publishing.project;

import static org.assertj.core.api.Assertions.assertThat;

import dev.fpub.support.Fpub;
import dev.fpub.support.Releaser;
import dev.fpub.support.Run;
import dev.fpub.support.Samples;
import dev.fpub.support.Shell;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** One commit gives one digest for each artifact, however fpub learns of the version. */
class VersionSourcesIT {
    private static final String OWN_PREFIXES =
            "plugins: [{name: demo, tag-prefix: plugin/}]\nrulesfiles: [{name: demo-rules, tag-prefix: rules/}]\n";
    private static final String DECLARING =
            Samples.RULES + "- required_plugin_versions: [{name: demo, version: 1.0.0}]\n";

    @TempDir
    Path folder;

    private static Run fromRef(Releaser project, String tag, Object... more) {
        return Fpub.PLAIN
                .with("GITHUB_REF", "refs/tags/" + tag)
                .run("push --format json -C", project.repo().root(), "--layout", project.out(), Shell.words(more));
    }

    @ParameterizedTest
    @CsvSource({"1.2.0,true", "1.2.0,false", "3.0.0,true", "3.0.0,false"})
    void twoTagsOnOneCommit(String rulesVersion, String declares) {
        Releaser project = Releaser.in(folder, OWN_PREFIXES);
        project.repo()
                .write("rules/demo_rules.yaml", declares.equals("true") ? DECLARING : Samples.RULES)
                .plugin("VERSION=\"1.2.0\"")
                .commit()
                .tag("plugin/1.2.0")
                .tag("rules/" + rulesVersion);

        // Dry runs against an empty registry, so that no route can lean on what another has published.
        List<Run> runs = new ArrayList<>(List.of(project.json("push --dry-run")));
        Map.of("demo", "plugin/1.2.0", "demo-rules", "rules/" + rulesVersion).forEach((name, tag) -> {
            for (String only : List.of("", "--only " + name)) {
                runs.add(fromRef(project, tag, "--dry-run", only));
                runs.add(project.json("push --dry-run --version", tag.replaceFirst(".*/", ""), only));
            }
            runs.add(project.json("push --dry-run --only", name));
        });
        assertThat(runs.stream()
                        .flatMap(run -> run.ok().each("digest").stream())
                        .distinct())
                .hasSize(2);

        fromRef(project, "plugin/1.2.0").ok();
        fromRef(project, "rules/" + rulesVersion).ok();
        assertThat(project.json("push").ok().each("changed")).containsExactly("false", "false");
        assertThat(project.dependenciesAt(Releaser.RULES)).containsExactly("demo:1.2.0");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "--version 1.5.0", "--version 1.5.0 --only demo-rules", "--only demo-rules"})
    void rulesAloneDependOnTheNewestFittingPluginAndKeepItOnARerun(String route) {
        Releaser project = Releaser.in(folder, "");
        project.repo().write("rules/demo_rules.yaml", DECLARING);
        Stream.of("1.0.0", "1.1.0", "1.2.0").forEach(project::release);
        project.fpub("yank 1.2.0").ok();
        project.fpub("push", Releaser.PLUGIN, "libdemo.so --type plugin --version 2.0.0")
                .ok();
        project.withoutBuild().repo().commit().tag("demo-rules-1.5.0");

        assertThat(project.json("push", route).ok().each("name")).containsExactly("demo-rules");
        assertThat(project.dependenciesAt(Releaser.RULES)).containsExactly("demo:1.1.0");

        project.fpub("push", Releaser.PLUGIN, Samples.plugin(""), "--type plugin --version 1.4.0")
                .ok();
        assertThat(fromRef(project, "demo-rules-1.5.0").ok().each("changed")).containsExactly("false");
    }

    @Test
    void aCheckoutWithOnlyItsOwnTagCanRunAgain() {
        Releaser project = Releaser.in(folder, OWN_PREFIXES);
        project.repo().tag("plugin/1.0.0").tag("rules/1.0.0");
        project.fpub("push").ok();

        project.repo().git("tag -d rules/1.0.0");
        assertThat(fromRef(project, "plugin/1.0.0").ok().each("changed")).containsExactly("false");
    }

    @Test
    void aBuildTakesThePluginsVersionFromGit() {
        Releaser project = Releaser.in(folder, "");
        project.release("1.0.0");
        project.repo().commit().tag("demo-rules-1.1.0");

        assertThat(project.repo().fpub("build").ok().digest())
                .isEqualTo(project.fpub("push").ok().digest());
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "--version 2.0.0"})
    void anUnbuiltPluginStopsOnlyItsOwnRelease(String route) {
        Releaser project = Releaser.in(
                folder,
                "plugins: [{files: libdemo.so, tag-prefix: demo/}, {files: 'other/*.so'}]\nrulesfiles: [{name: web, files: web.yaml}]\n");
        project.repo().write("web.yaml", Samples.SYSCALL_RULES).commit().tag("web-2.0.0");
        assertThat(project.json("push", route).ok().each("name")).containsExactly("web");

        project.repo().commit().tag("demo/1.0.0");
        assertThat(project.json("push").ok().each("name")).containsExactly("demo");
        project.repo().commit().tag("3.0.0");
        project.fpub("push").exits(2).says("no file matches 'other/*.so'");
    }
}
