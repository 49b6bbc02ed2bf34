package dev.fpub.lang.loader;

import static dev.fpub.support.Fpub.fpub;
import static org.assertj.core.api.Assertions.assertThat;

import dev.fpub.support.Run;
import dev.fpub.support.Samples;
import dev.fpub.support.Shell;
import dev.fpub.support.Upstream;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The findings about names of the base, and the comments that waive findings. */
class TuningTest {
    @TempDir
    Path folder;

    private Run check(String rules, Object... more) {
        Samples.write(folder.resolve("base.yaml"), Upstream.RULES);
        return fpub(
                "check --format json -C",
                folder,
                Samples.write(folder.resolve("ours.yaml"), "- required_engine_version: 0.31.0\n" + rules),
                Shell.words(more));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {list: shell_binaries, items: [fish]}                               | rules-replaces-base
            {macro: spawned_process, condition: evt.type = clone}               | rules-replaces-base
            {macro: never_true, condition: evt.num > 0}                         | rules-replaces-base
            {list: shell_binaries, items: [fish], override: {items: replace}}   |
            {list: shell_binaries, items: [bash, sh]}                           |
            {macro: user_known_shell_activities, condition: proc.pname = cron}  |
            {macro: user_known_shell_activites, condition: proc.pname = cron}   | rules-nearly-a-hook
            {macro: user_known_shell_conditions, condition: proc.pname = cron}  | rules-nearly-a-hook
            {macro: our_helper, condition: proc.pname = cron}                   |
            """)
    void aNameOfTheBaseIsReplacedOnlyOnPurpose(String item, String id) {
        assertThat(check("- " + item, "--base base.yaml").findings())
                .isEqualTo(id == null ? List.of() : List.of("warning " + id));
    }

    @Test
    void theHooksOfTheDefaultRulesAreKnownWithNoBase() {
        check("- {macro: user_known_contact_k8s_api_server_activity, condition: proc.name = a}")
                .prints("rules-nearly-a-hook", "server_activities");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {rule: Launch Privileged Container, enabled: false, override: {enabled: replace}} | falco-incubating-rules:6
            {rule: Write below etc, enabled: false, override: {enabled: replace}}             | falco-sandbox-rules:6
            {macro: m, condition: write_etc_common}                                           | falco-sandbox-rules:6
            {macro: m, condition: proc.name in (network_tool_binaries)}                       | falco-incubating-rules:6
            """)
    void aNameOfTheOptionalRulesIsExplained(String item, String artifact) {
        check("- " + item).prints(artifact);
        check("- " + item, "--base base.yaml").prints(artifact);
    }

    @Test
    void aCommentWaivesOneFindingOnOneItem() {
        Run run = check("""
                # fpub:ignore rules-deprecated, rules-replaces-base because we must
                # More words.
                - rule: Shell
                  enabled: false
                - rule: Editor
                  enabled: false
                - list: editors # fpub:ignore rules-replaces-base
                  items: [ed]
                """, "--base base.yaml --strict")
                .exits(1)
                .says("ours.yaml:2: this item has no finding rules-replaces-base to waive");
        assertThat(run.findings()).containsExactly("warning rules-deprecated");
        assertThat(run.json().get("findings").items().get(0).get("line").number(0))
                .isEqualTo(6);
        assertThat(run.json().get("waived").number(0)).isEqualTo(2);
    }

    @Test
    void aWaiverThatCannotWorkIsReportedAndOneInTextIsText() {
        assertThat(check("# fpub:ignore rules-hiden\n- {list: a, items: []}\n# fpub:ignore rules-hidden\n")
                        .prints("Did you mean 'rules-hidden'")
                        .findings())
                .containsExactly("warning rules-bad-waiver", "warning rules-bad-waiver");
        assertThat(check("- {list: editors, items: ['a # fpub:ignore rules-replaces-base']}", "--base base.yaml")
                        .findings())
                .contains("warning rules-replaces-base");
    }

    @Test
    void aWaiverWorksInsideHelmValues() {
        Path values = Samples.write(
                folder.resolve("values.yaml"),
                "customRules:\n  a.yaml: |\n    - required_engine_version: 0.31.0\n    # fpub:ignore rules-bad-name\n    - {list: a b, items: []}\n");
        fpub("check --strict --standalone", values).ok().says("1 finding waived");
    }
}
