package dev.fpub.command.diff;

import static org.assertj.core.api.Assertions.assertThat;

import dev.fpub.support.Releaser;
import dev.fpub.support.Repo;
import dev.fpub.support.Run;
import dev.fpub.support.Samples;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ProjectDiffIT {
    private static final String MORE = Samples.RULES + "- {list: more, items: []}\n";
    private static final String FILE = "rules/demo_rules.yaml";

    @TempDir
    Path folder;

    private static String next(Run run) {
        return run.ok().json().get("next").text();
    }

    @Test
    void givesTheNextVersionAfterTheLastRelease() {
        Releaser project = Releaser.in(folder, "");
        assertThat(next(project.json("diff"))).isEqualTo("1.0.0");
        project.release("1.0.0");
        assertThat(next(project.json("diff --fail-on patch"))).isEqualTo("1.0.0");

        project.repo().write(FILE, MORE);
        project.fpub("diff --fail-on major")
                .ok()
                .prints("demo-rules since 1.0.0:\nminor  list 'more': added\n", "next version: 1.1.0");
        project.fpub("diff --fail-on minor").exits(1);
        project.fpub("diff --fail-on all").exits(2);
        project.fpub("diff --format markdown").ok().prints("## demo-rules 1.1.0", "| minor | list | more | added |");

        project.release("1.1.0");
        project.release("1.4.2");
        project.fpub("diff 1.0.0 1.4.2 --format markdown").ok().prints("## demo-rules 1.4.2");
        project.fpub("yank 1.4.2").ok();
        project.fpub("yank 1.1.0").ok();
        assertThat(next(project.withoutBuild().json("diff").says("the plugin demo was not compared")))
                .isEqualTo("1.1.1");
    }

    @Test
    void aMaintenanceBranchFollowsItsOwnLastRelease() {
        Releaser project = Releaser.in(folder, "");
        Stream.of("1.0.0", "2.0.0").forEach(project::release);
        project.repo().git("checkout -q -b old 1.0.0");
        project.repo().write(FILE, MORE);

        assertThat(next(project.json("diff"))).isEqualTo("1.1.0");
    }

    @Test
    void eitherSideMayBeARevisionWithItsOwnLayout() {
        Repo repo = Repo.empty(folder)
                .write("fpub.yaml", "rulesfiles: [{name: web, files: old.yaml}]\n")
                .write("old.yaml", Samples.RULES)
                .commit()
                .tag("v1.0.0");
        repo.write("fpub.yaml", "rulesfiles: [{name: web}]\n")
                .write(FILE, MORE)
                .commit()
                .write(FILE, "[]");

        assertThat(next(repo.fpub("diff v1.0.0 HEAD --format json"))).isEqualTo("1.1.0");
        assertThat(next(repo.fpub("diff --format json")))
                .as("with no registry, git's tag is the last release")
                .isEqualTo("2.0.0");
        repo.fpub("diff HEAD~1 HEAD").ok().prints("list 'more': added");
        repo.fpub("diff HEAD").ok().prints("list 'more': removed");
        repo.fpub("diff old.yaml HEAD").ok().prints("version step: minor");
        assertThat(repo.fpub("diff HEAD:rules HEAD~1:old.yaml").ok().out())
                .isEqualTo("major  list 'more': removed or renamed\nversion step: major\n");
        repo.fpub("diff origin/absent").exits(2).says("no git revision");
        repo.fpub("diff HEAD:absent HEAD").exits(2).says("has no rules at absent");
    }

    @Test
    void aPluginsFieldsAndSchemaCountTowardsTheSharedVersion() {
        Releaser project = Releaser.in(folder, "");
        project.release("1.0.0");
        project.repo().plugin("FIELDS=\"[]\" SCHEMA=\"{\\\"properties\\\":{\\\"url\\\":{}}}\"");

        assertThat(project.json("diff").ok().each("next")).containsExactly("2.0.0", "2.0.0");
        for (String sides : List.of("", "1.0.0", Releaser.PLUGIN + " libdemo.so", Samples.plugin("") + " libdemo.so")) {
            project.fpub("diff", sides)
                    .ok()
                    .prints("major  field 'demo.user': removed", "minor  setting 'init_config.url': added");
        }
        project.fpub("diff libdemo.so rules").exits(2).says("cannot be compared");
    }

    @Test
    void theTestsEventsAreComparedWithTheFieldsOfPluginFiles() {
        Repo repo = Repo.empty(folder.resolve("rules-only"))
                .copy(Samples.plugin(""), "vendor/libdemo.so")
                .write("fpub.yaml", "plugin-files: [vendor/libdemo.so]\nrulesfiles: [{name: ours}]")
                .write("rules/a.yaml", Samples.RULES)
                .write("tests/a.yaml", "- {rule: Root Login, fires: {root: {demo.user: root}}}")
                .commit()
                .write("rules/a.yaml", Samples.RULES.replace("= root", "= admin"));
        assertThat(repo.fpub("diff HEAD --format json")
                        .ok()
                        .json()
                        .get("alerts")
                        .items())
                .map(alert -> alert.get("change").text())
                .containsExactly("vanishes");
    }
}
