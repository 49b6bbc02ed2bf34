package dev.fpub.command.rules;

import static dev.fpub.support.Fpub.fpub;
import static org.assertj.core.api.Assertions.assertThat;

import dev.fpub.base.yaml.Json;
import dev.fpub.base.yaml.JsonObject;
import dev.fpub.support.Run;
import dev.fpub.support.Samples;
import dev.fpub.support.Shell;
import dev.fpub.support.Upstream;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RuleListingTest {
    @TempDir
    Path folder;

    @BeforeEach
    void writeProject() {
        Samples.write(folder.resolve("base.yaml"), Upstream.RULES);
        Samples.write(folder.resolve("fpub.yaml"), "base: [base.yaml]\nrulesfiles: [{name: ours}]");
        Samples.write(folder.resolve("tests/a.yaml"), "- {rule: Shell, fires: {a: {evt.type: execve, proc.name: sh}}}");
        Samples.write(folder.resolve("rules/ours.yaml"), """
                - {rule: Editor, enabled: false, override: {enabled: replace}}
                - rule: Shell
                  priority: ERROR
                  exceptions: [{name: known, fields: proc.pname, comps: in, values: [cron]}]
                  override: {priority: replace, exceptions: append}
                - {rule: "a | <b>[x](y)\\e", desc: d, condition: evt.type = open and user_known_shell_activities, output: o, priority: INFO, tags: [T1003]}
                """);
    }

    private Run rules(Object... more) {
        return fpub("rules -C", folder, Shell.words(more));
    }

    @Test
    void itListsWhatIsInForceAfterOverrides() {
        List<Json> listed = rules("--format json").ok().json().get("rules").items();
        assertThat(listed)
                .map(rule -> rule.get("enabled").value() + " "
                        + rule.get("canFire").value() + " "
                        + rule.get("priority").text() + " " + rule.get("tested").value())
                .containsExactly(
                        "true true ERROR true", "false false INFORMATIONAL false", "true false INFORMATIONAL false");
        assertThat(listed.get(0).get("defined").get("file").text()).endsWith("base.yaml");
        assertThat(listed.get(0).get("changed").items().get(0).get("line").number(0))
                .isEqualTo(2);
        assertThat(Run.texts(listed.get(0).get("eventTypes"))).containsExactly("execve");
        rules().ok().prints("never fires", "3 rules: 1 can fire, 1 tested", "\\u001b");
        rules("base.yaml").ok().prints("2 rules: 2 can fire");
    }

    @Test
    void oneRuleHasItsMacrosListsAndExceptionsPutIn() {
        rules("Shell")
                .ok()
                .prints(
                        "condition\n  evt.type = execve\n  and proc.name in (bash, sh)\n  and not evt.num = 0\n  and not proc.pname in (cron)\n");
        rules("Shel").exits(2).says("Did you mean 'Shell'");
    }

    @Test
    void theFullConditionOfEachDefaultRuleMeansTheSame() {
        Path official = Samples.shared("FPUB_CORPUS").resolve("rules/official/falco-rules/5.1.0/falco_rules.yaml");
        for (Json rule : fpub("rules --format json", official)
                .ok()
                .json()
                .get("rules")
                .items()
                .subList(0, 8)) {
            Json shown = fpub(
                            "rules --format json",
                            official,
                            Shell.word(rule.get("name").text()))
                    .ok()
                    .json()
                    .get("rules")
                    .items()
                    .get(0);
            Path alone = Samples.write(
                    folder.resolve("alone.yaml"),
                    "- "
                            + new JsonObject()
                                    .put("rule", "r")
                                    .put("desc", "d")
                                    .put("condition", shown.get("condition").text())
                                    .put("output", "o")
                                    .put("priority", "INFO"));
            assertThat(fpub("rules --standalone --format json", alone)
                            .ok()
                            .json()
                            .get("rules")
                            .items()
                            .get(0)
                            .get("eventTypes")
                            .value())
                    .isEqualTo(rule.get("eventTypes").value());
        }
    }

    @Test
    void theLayerCountsOnlyRulesThatCanFire() {
        assertThat(rules("--format navigator").ok().json().get("techniques").items())
                .map(technique -> technique.get("techniqueID").text() + " "
                        + technique.get("score").number(0))
                .containsExactly("T1059 1");
    }

    @Test
    void theReadmesTableIsKeptCurrentAndTextStaysText() {
        Path readme = Samples.write(folder.resolve("README.md"), "# Ours\n");
        rules("--update README.md --check").exits(1);
        rules("--update README.md").ok();
        assertThat(readme)
                .content()
                .contains(
                        "<!-- fpub:rules -->", "| a \\| &lt;b&gt;\\[x\\](y)", "| base.yaml | rules/ours.yaml | yes |");
        rules("--update README.md --check").ok();
    }

    @Test
    void theLayerUnfoldsTheParentOfASubTechnique() {
        Path file = Samples.write(folder.resolve("tagged.yaml"), Upstream.RULES);
        assertThat(fpub("rules --standalone --format navigator", file)
                        .ok()
                        .json()
                        .get("techniques")
                        .items())
                .map(entry -> entry.get("techniqueID").text() + " "
                        + entry.get("score").value() + " "
                        + entry.get("showSubtechniques").value())
                .containsExactly("T1059 2 false", "T1565 null true", "T1565.001 1 false");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "Between `OPEN` and `CLOSE`.",
                "Below ``OPEN``.",
                "```md\nOPEN\nexample\nCLOSE\n```",
                "  ~~~\n  OPEN\n  ~~~"
            })
    void aMarkerInCodeIsLeftAloneWithAllTheTextAfterIt(String mention) {
        String above = ("# Ours\n\n" + mention + "\n\nMine, with a stray `.\n\nOPEN\n")
                .replace("OPEN", "<!-- fpub:rules -->")
                .replace("CLOSE", "<!-- /fpub:rules -->");
        Path readme = Samples.write(folder.resolve("README.md"), above + "old\n<!-- /fpub:rules -->\nMine too.\n");
        rules("--update README.md").ok();
        assertThat(readme).content().startsWith(above + "|").endsWith("|\n<!-- /fpub:rules -->\nMine too.\n");
    }

    @Test
    void twoOpeningMarkersAreRefusedAndNothingIsLost() {
        String text = "<!-- fpub:rules -->\nMine.\n<!-- fpub:rules -->\n<!-- /fpub:rules -->\n";
        Path readme = Samples.write(folder.resolve("README.md"), text);
        rules("--update README.md").exits(2).says("once");
        assertThat(readme).hasContent(text);
    }
}
