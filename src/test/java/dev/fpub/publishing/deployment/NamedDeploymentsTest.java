package dev.fpub.publishing.deployment;

import static org.assertj.core.api.Assertions.assertThat;

import dev.fpub.support.Fpub;
import dev.fpub.support.Repo;
import dev.fpub.support.Run;
import dev.fpub.support.Shell;
import dev.fpub.support.Upstream;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A project whose rules run on two deployments: prod follows the channel stable, and edge the tag 1. */
class NamedDeploymentsTest {
    private static final String RULES = """
        - required_engine_version: 0.31.0
        - {macro: trusted, condition: proc.pname = cron}
        - {rule: Netcat, desc: d, condition: spawned_process and proc.name = nc and not trusted, output: o, priority: NOTICE}
        """;
    private static final String TEST =
            "- {rule: Netcat, fires: {a: {evt.type: execve, proc.name: nc, proc.pname: sh}}}\n";
    private static final String LEFTOVER =
            "customRules: {old.yaml: '[{macro: trusted, condition: proc.pname exists}]'}\n";

    @TempDir
    Path folder;

    private Repo repo;

    @BeforeEach
    void makeProject() {
        repo = Repo.empty(folder)
                .write(".gitignore", "out\nindex.yaml\n")
                .write("fpub.yaml", """
        registry: r.example/acme
        rulesfiles: [{name: team}]
        base: [falco-rules:5]
        deployments:
          - {name: prod, values: [prod.yaml], chart: 8.0.5}
          - {name: edge, values: edge.yaml, chart: 9.1.0}
        """)
                .write("rules/team.yaml", RULES)
                .write("tests/a.yaml", TEST)
                .write("prod.yaml", following("stable"))
                .write("edge.yaml", following("1"))
                .commit();
        Upstream.in(folder);
    }

    private static String following(String tag) {
        return """
        falcoctl:
          config:
            artifact:
              install: {refs: &refs [falco-rules:5, 'r.example/acme/ruleset/team:TAG']}
              follow: {refs: *refs}
        falco:
          rules_files: [/etc/falco/falco_rules.yaml, /etc/falco/team.yaml, /etc/falco/rules.d]
        """.replace("TAG", tag);
    }

    private Run fpub(Object... parts) {
        return repo.fpub(Shell.words(parts), "--layout out");
    }

    private Run push(String version) {
        return repo.commit().fpub("push --layout out --version", version);
    }

    @Test
    void checkAndTestRunOnEachWithTheWorkTreesRules() {
        fpub("check").ok().says("prod: loads on Falco 0.43, which runs 3 rules", "edge: loads on Falco 0.44");
        fpub("test").ok().prints("prod: 1 case: 1 passed", "3 cases: 3 passed");

        repo.write("prod.yaml", following("stable") + "  priority: error\n");
        fpub("check").exits(1).prints("on the deployment prod, the rule 'Netcat' never runs");
        fpub("test").exits(1).prints("on the deployment prod, but the rule is off", "prod.yaml:8");
        fpub("test --deployment edge").ok().prints("1 case: 1 passed");
        fpub("rules --deployment prod").ok().prints("off, since");
        fpub("test --deployment pord").exits(2).says("Did you mean 'prod'?");
    }

    @Test
    void aTestHoldsOnlyForTheDeploymentsThatItNames() {
        repo.write(
                        "edge.yaml",
                        following("1")
                                + "customRules: {e.yaml: '[{rule: Edge, desc: d, condition: evt.type = open, output: o, priority: ERROR}]'}")
                .write("tests/b.yaml", "- {rule: Edge, deployments: [edge], fires: {a: {evt.type: open}}}");
        fpub("test").ok().prints("edge: 2 cases", "prod: 1 case");
        repo.write("tests/b.yaml", repo.read("tests/b.yaml").replace("[edge]", "[prod]"));
        fpub("test").exits(1).prints("that loads no such rule");
        repo.write("tests/b.yaml", repo.read("tests/b.yaml").replace("[prod]", "[egde]"));
        fpub("test").exits(2).prints("Did you mean 'edge'?");
    }

    @Test
    void aPushIsGuardedOnlyByThoseThatFollowItsTags() {
        repo.write("prod.yaml", following("stable") + LEFTOVER);
        push("1.0.0").ok().says("prod: follows no tag that moves", "edge: loads on Falco 0.44");

        repo.write(
                        "edge.yaml",
                        following("1")
                                + "customRules: {e.yaml: '[{macro: trusted, condition: or proc.pname = at, override: {condition: append}}]'}")
                .write("rules/team.yaml", RULES.replace("trusted", "known"));
        push("1.1.0")
                .exits(1)
                .says(
                        "once team:1 leads to 1.1.0, the deployment edge would not start",
                        "edge.yaml:8",
                        "[deployment-broken]");
        assertThat(fpub("tags team").ok().out()).doesNotContain("1.1.0");
        push("2.0.0").ok();
    }

    @Test
    void aLeftoverMacroThatUndoesTheReleaseStopsItsPromotion() {
        push("1.0.0").ok();
        repo.write("prod.yaml", following("stable") + LEFTOVER);
        fpub("promote 1.0.0 --to-tag stable").exits(1).says("the deployment prod would fail a test", "prod.yaml:8");
        assertThat(fpub("tags team").ok().out()).doesNotContain("stable");

        repo.write("prod.yaml", following("stable"));
        fpub("promote 1.0.0 --to-tag stable").ok().says("prod: loads on Falco 0.43");
    }

    @Test
    void aTestOfRulesThatAreNotReleasedYetDoesNotStopAPromotion() {
        push("1.0.0").ok();
        repo.write("rules/team.yaml", RULES.replace("= nc", "startswith nc"))
                .write("tests/b.yaml", TEST.replace("nc,", "ncat,"));
        fpub("promote 1.0.0 --to-tag stable").ok();

        push("1.1.0").ok();
        fpub("promote 1.1.0 --to-tag stable").ok();
        fpub("promote 1.0.0 --to-tag stable").exits(1).says("would fail a test");
    }

    @Test
    void aYankWarnsAndGoesAhead() {
        push("1.0.0").ok();
        repo.write("rules/team.yaml", RULES + "- {list: tools, items: []}\n");
        push("1.1.0").ok();
        repo.write(
                "edge.yaml",
                following("1") + "customRules: {e.yaml: '[{list: tools, items: [a], override: {items: append}}]'}");
        fpub("yank 1.1.0").ok().says("warning: ", "once team:1 leads to 1.0.0, the deployment edge would not start");
        fpub("verify")
                .exits(1)
                .says("edge: fetches falco-rules 5.0.0, team 1.0.0, container 0.7.1; does not load")
                .prints("team:stable does not exist");
    }

    @Test
    void verifySaysWhatTheSidecarWouldBring() {
        push("1.0.0").ok();
        push("1.0.1").ok();
        repo.write("edge.yaml", following("1.0.0").replace("*refs", "['r.example/acme/ruleset/team:1']"));
        fpub("verify --deployment edge")
                .ok()
                .says(
                        "edge: fetches falco-rules 5.0.0, team 1.0.0, container 0.7.1; loads",
                        "edge, once it has followed: fetches falco-rules 5.0.0, container 0.7.1, team 1.0.1");
    }

    @Test
    void anUpdateLocksTheDeploymentsRulesAndTriesTheNewOnesThere() {
        repo.write(
                "edge.yaml",
                following("1").replace("falco-rules:5", "falco-rules:4")
                        + "customRules: {e.yaml: '[{list: editors, items: [ed], override: {items: append}}]'}");
        fpub("update").ok();
        assertThat(repo.read("fpub.lock")).contains("4.0.0", "5.0.0");
        repo.fpub("check --retries 0").ok();

        new Upstream(folder.resolve("out")).publish("4.1.0", Upstream.RULES.replace("editors", "writers"));
        fpub("update --dry-run").exits(1).prints("on the deployment edge, ", "edge.yaml:8");
    }

    @Test
    void diffAndBaseTakeTheProjectsOwnNames() {
        push("1.0.0").ok();
        repo.write("rules/team.yaml", RULES.replace("NOTICE", "ERROR"))
                .write("more.yaml", "- {macro: trusted, condition: or proc.pname = at, override: {condition: append}}");
        fpub("diff team:1 rules").ok().prints("priority raised");
        fpub("check more.yaml --base falco-rules:5 --base team:1").ok().says("loads on");
        repo.write("fpub.yaml", repo.read("fpub.yaml").replace("8.0.5", "9.1.0"));
        fpub("diff HEAD --deployment prod").ok().prints("Falco changed from 0.43 to 0.44", "priority raised");
    }

    @Test
    void aProjectMayHaveOnlyValuesAndTests() {
        Repo alone = Repo.empty(folder.resolve("alone")).write("values-prod.yaml", "falco: {priority: notice}");
        alone.fpub("init --from values-prod.yaml").ok();
        alone.write("tests/a.yaml", "- {rule: Editor, fires: {a: {evt.type: execve, proc.name: vi}}}");
        alone.fpub("test --layout ../out").exits(1).prints("on the deployment prod");
        alone.write("tests/a.yaml", "- {rule: Edtor, silent: {a: {evt.type: open}}}");
        alone.fpub("check --layout ../out").exits(1).prints("Did you mean 'Editor'?");
    }

    @Test
    void liftedRulesStandInForTheirCopiesUntilTheValuesInstallThem() {
        Repo lifted = Repo.empty(folder.resolve("lifted"))
                .write("values.yaml", "falco: {priority: notice}\ncustomRules:\n  team.yaml: |\n" + RULES.indent(4));
        lifted.fpub("init --from values.yaml --name team --registry r.example").ok();
        lifted.write("rules/team.yaml", RULES.replace("NOTICE", "INFO")).write("tests/a.yaml", TEST);
        lifted.fpub("test --layout ../out")
                .exits(1)
                .says("stand in for its copies")
                .prints("on the deployment main, but the rule is off");
    }

    @Test
    void theActionsSummaryHasALineForEach() {
        Path summary = folder.resolve("out/summary.md");
        Fpub.PLAIN
                .with("FPUB_INPUT_COMMAND", "check")
                .with("FPUB_INPUT_ARGS", "--layout=out\n-C\n" + folder)
                .with("GITHUB_STEP_SUMMARY", summary)
                .run("github-action")
                .ok();
        assertThat(summary).content().contains("prod: loads on Falco 0.43", "edge: loads on Falco 0.44");
    }

    @Test
    void aSnippetPassesTheCheckAndGivesTheTestsAlerts() {
        repo.write("fpub.yaml", repo.read("fpub.yaml") + "rule-matching: all\n")
                .write(
                        "rules/team.yaml",
                        RULES.replace("= nc", "= sh")
                                + "- {rule: Write, desc: d, condition: evt.type = write, output: o, priority: NOTICE}\n")
                .write("tests/a.yaml", TEST.replace("nc,", "sh,") + "- {rule: Write, fires: {a: {evt.type: write}}}");
        repo.write("edge.yaml", following("stable"));
        push("1.0.0").ok();
        for (String form : List.of("helm", "operator")) {
            repo.write(
                    "edge.yaml",
                    fpub("snippet", form, "--index-url http://127.0.0.1:1/index.yaml")
                            .ok()
                            .out());
            assertThat(fpub("check edge.yaml --retries 0 --format json").ok().findings())
                    .allMatch(finding -> form.equals("operator") && finding.startsWith("unchecked"));
            fpub("test --values edge.yaml --retries 0").ok().prints("2 passed");
        }
        fpub("snippet falcoctl --index-url http://127.0.0.1:1/index.yaml")
                .ok()
                .prints("rule_matching: all", "all: true");
    }

    @Test
    void aSnippetForStagingNamesNothingThatTheIndexLeadsToProduction() {
        Repo plugin = Repo.guide(folder.resolve("plugin"), "1.0.0").tag("1.0.0");
        plugin.fpub("push --layout ../out --registry prod.example").ok();
        plugin.fpub("push --layout ../out --registry staging.example --no-index")
                .ok();
        for (String form : List.of("helm", "falcoctl")) {
            assertThat(plugin.fpub("snippet", form, "demo-rules --layout ../out --registry staging.example")
                            .ok()
                            .out())
                    .contains("staging.example/ruleset/demo:1.0", "staging.example/plugin/demo:1.0")
                    .doesNotContainPattern("[ -] demo(-rules)?:");
        }
    }
}
