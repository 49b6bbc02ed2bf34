package dev.fpub.app.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.fpub.support.Fpub;
import dev.fpub.support.Keys;
import dev.fpub.support.Loads;
import dev.fpub.support.Repo;
import dev.fpub.support.Run;
import dev.fpub.support.Samples;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ActionIT {
    @TempDir
    Path folder;

    private Run action(Map<String, String> inputs) {
        Fpub runner = Fpub.PLAIN
                .with("GITHUB_OUTPUT", folder.resolve("outputs"))
                .with("GITHUB_STEP_SUMMARY", folder.resolve("summary"))
                .with("GITHUB_WORKSPACE", folder.resolve("repo"))
                .with("GITHUB_REPOSITORY", "Acme/Demo");
        for (Map.Entry<String, String> input : inputs.entrySet()) {
            runner = runner.with("FPUB_INPUT_" + input.getKey(), input.getValue());
        }
        return runner.run("github-action");
    }

    private String arguments() {
        return "-C\n" + folder.resolve("repo") + "\n\n  --layout=../out  \n";
    }

    @Test
    void writesOutputsASummaryAndCommitsTheIndex() {
        Repo repo = Repo.guide(folder.resolve("repo"), "1.0.0").tag("1.0.0");
        repo.git("clone -q --bare . ../origin.git");
        repo.git("remote set-url origin ../origin.git");
        action(Map.of("ARGS", arguments(), "DRY_RUN", "true", "COMMIT_INDEX", "true"))
                .ok();
        assertThat(folder.resolve("out")).doesNotExist();

        action(Map.of(
                        "ARGS",
                        arguments(),
                        "COMMIT_INDEX",
                        "true",
                        "INDEX_BRANCH",
                        "gh-pages",
                        "INDEX",
                        "site/index.yaml",
                        "SIGN_KEY",
                        Samples.text(Keys.key("p256")),
                        "PUBLIC_KEY",
                        "https://acme.example/k.pub"))
                .ok();
        assertThat(Samples.text(folder.resolve("outputs")))
                .contains(
                        "json={\"artifacts\":[",
                        "reference=ghcr.io/acme/demo/plugin/demo@sha256:",
                        "version=1.0.0\n",
                        "tags=1.0.0,1.0,1,latest\n");
        assertThat(Samples.text(folder.resolve("summary")))
                .contains(
                        "`latest` new",
                        "demo-rules: loads on Falco 0.38 to 0.44",
                        "falcoctl index add demo https://github.com/Acme/Demo/raw/gh-pages/site/index.yaml",
                        "falcoctl artifact install demo-rules:1.0.0");
        assertThat(new Repo(folder.resolve("origin.git")).git("show gh-pages:site/index.yaml"))
                .contains("name: demo-rules", "key: https://acme.example/k.pub");
    }

    @Test
    void stagesWithoutTheIndexThenPromotesAndYanks() {
        Repo repo = Repo.guide(folder.resolve("repo"), "1.0.0").tag("1.0.0");
        action(Map.of("ARGS", arguments(), "REGISTRY", "staging.example/a", "INDEX", "false", "COMMIT_INDEX", "true"))
                .ok();
        assertThat(repo.root().resolve("index.yaml")).doesNotExist();
        assertThat(Samples.text(folder.resolve("summary")))
                .contains(
                        "falcoctl artifact install staging.example/a/plugin/demo:1.0.0 staging.example/a/ruleset/demo:1.0.0",
                        "library_path: libdemo.so",
                        "kind: Rulesfile")
                .doesNotContain("/raw/", "index add");

        action(Map.of("COMMAND", "promote", "VERSION", "1.0.0", "ARGS", arguments() + "--from=staging.example/a"))
                .ok();
        assertThat(Samples.text(folder.resolve("outputs"))).contains("reference=ghcr.io/acme/demo/plugin/demo@sha256:");
        assertThat(Samples.text(folder.resolve("summary")))
                .contains("- ghcr.io/acme/demo/ruleset/demo:1")
                .doesNotContain("/raw/");

        action(Map.of("COMMAND", "snippet helm", "ARGS", arguments(), "DRY_RUN", "true"))
                .ok();
        action(Map.of("COMMAND", "yank", "VERSION", "1.0.0", "ARGS", arguments()))
                .ok();
        assertThat(Samples.text(folder.resolve("summary")))
                .contains("https://github.com/Acme/Demo/raw/HEAD/index.yaml", "Left to do by hand");
    }

    @Test
    void findingsLandOnTheirLineAndHostileTextStaysText() {
        Repo.guide(folder.resolve("repo"), "1.0.0")
                .write("fpub.yaml", "join: true")
                .write("rules/a,b.yaml", "\n- rule: \"x\\n::error::forged 100% ##[error]<img src=x>\"\n");
        Run run = action(Map.of("COMMAND", "check", "ARGS", "-C\n" + folder.resolve("repo")))
                .exits(1);

        String resume =
                "::" + run.out().lines().findFirst().orElseThrow().substring("::stop-commands::".length()) + "::\n";
        assertThat(run.out()
                        .substring(run.out().indexOf(resume) + resume.length())
                        .lines())
                .isNotEmpty()
                .allSatisfy(
                        line -> assertThat(line)
                                .matches(
                                        "::(error|warning) file=rules/a%2Cb.yaml,line=2,title=rules-[a-z-]+::the rule 'x ::error::forged 100%25 .*"));
        assertThat(Samples.text(folder.resolve("summary"))).contains("&lt;img").doesNotContain("<img");
        assertThat(Samples.text(folder.resolve("outputs")).lines())
                .singleElement()
                .asString()
                .startsWith("json={\"findings\"");
    }

    @Test
    void aFailedCaseLandsOnItsLineAndInTheSummary() {
        Repo.guide(folder.resolve("repo"), "1.0.0")
                .write("fpub.yaml", "rulesfiles: [{name: mine, files: mine.yaml}]")
                .write("mine.yaml", Loads.rule("evt.type = execve and proc.name = sh"))
                .write(
                        "tests/a.yaml",
                        "- rule: Probe\n  event: {evt.type: execve}\n  fires:\n    in fish: {proc.name: fish}\n");
        Run run = action(Map.of("COMMAND", "test", "ARGS", "-C\n" + folder.resolve("repo")))
                .exits(1);

        assertThat(run.out()).containsOnlyOnce("::error file=tests/a.yaml,line=4");
        assertThat(Samples.text(folder.resolve("summary"))).contains("in fish");
    }

    @Test
    void aFindingThatStopsAPushIsShownOnceInEachPlace() {
        Repo.guide(folder.resolve("repo"), "1.0.0")
                .write("rules/demo_rules.yaml", "[]\n")
                .commit()
                .tag("1.0.0");
        Run run = action(Map.of("ARGS", arguments() + "--strict")).exits(1);
        assertThat(run.out()
                        .lines()
                        .filter(line -> line.contains("state no engine version"))
                        .map(line -> line.substring(0, 9)))
                .containsExactly("warning: ", "::warning");
        assertThat(Samples.text(folder.resolve("summary")))
                .contains("**Failed:** nothing was written")
                .containsOnlyOnce("state no engine version");
    }

    @Test
    void aBadInputStopsItBeforeAnythingIsPublished() {
        Repo.guide(folder.resolve("repo"), "1.0.0").tag("1.0.0");
        assertThat(action(Map.of("ARGS", arguments(), "COMMIT_INDEX", "yes"))
                        .exits(2)
                        .out())
                .contains("::error title=fpub::the input commit-index is 'yes'");
        assertThat(folder.resolve("out")).doesNotExist();
    }
}
