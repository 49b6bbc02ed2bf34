package dev.fpub.command.update;

import static org.assertj.core.api.Assertions.assertThat;

import dev.fpub.support.Fpub;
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
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class UpdateTest {
    private static final String ENGINE = "- required_engine_version: 0.31.0\n";
    private static final String OURS =
            "- {rule: Ours, desc: d, condition: spawned_process and proc.name = nc, output: o, priority: NOTICE}\n";

    @TempDir
    Path folder;

    private Upstream upstream;

    @BeforeEach
    void publishTheBase() {
        upstream = new Upstream(folder.resolve("registry")).publish("5.0.0", Upstream.RULES);
        write("fpub.yaml", "registry: r.example\nbase: [falco-rules:5] # ours\nrulesfiles: [{name: ours}]\n");
        write("rules/ours.yaml", ENGINE + OURS);
    }

    private Path write(String path, String text) {
        return Samples.write(folder.resolve("project").resolve(path), text);
    }

    private Run run(Object... parts) {
        return Fpub.PLAIN
                .with("XDG_CACHE_HOME", folder.resolve("cache"))
                .run(Shell.words(parts), "--layout", upstream.layout(), "-C", folder.resolve("project"));
    }

    /** Locks 5.0.0 with these rules, and then publishes another base. */
    private Run upgrade(String ours, String base) {
        write("rules/ours.yaml", ENGINE + ours);
        run("update").ok();
        upstream.publish("5.1.0", base);
        return run("update --dry-run");
    }

    private String lock() {
        return Samples.text(folder.resolve("project/fpub.lock"));
    }

    @Test
    void aLockHoldsTheBaseWhenItsTagMoves() {
        run("check").ok();
        run("update").ok().prints("falco-rules:5 is 5.0.0");
        assertThat(lock()).contains("version: \"5.0.0\"", "digest: sha256:", "repository: " + Upstream.REPOSITORY);
        String locked = lock();
        upstream.publish("5.1.0", Upstream.RULES.replace("spawned_process", "spawned"));
        run("check").ok();
        run("update --dry-run").exits(1);
        assertThat(lock()).isEqualTo(locked);
        run("update").ok().prints("moves from 5.0.0 to 5.1.0");
        run("check").exits(1);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "- {rule: Shell, condition: and proc.pname != cron, override: {condition: append}}",
                "- {macro: user_known_shell_activities, condition: proc.pname = cron}"
            })
    void aChangeBelowATunedRuleIsReportedAndOneBelowAnotherIsNot(String ours) {
        Run run = upgrade(ours, Upstream.RULES.replace("[bash, sh]", "[sh]").replace("[vi, nano]", "[vi]"));

        run.ok()
                .prints(
                        "ours.yaml:2: the new base changes the items of the list 'shell_binaries', and so the rule 'Shell', which you tune: lost bash");
        assertThat(run.out()).doesNotContain("nano");
    }

    @Test
    void theCacheServesOfflineAndIsChecked() {
        run("update").ok();
        Upstream online = upstream;
        upstream = new Upstream(folder.resolve("nothing"));
        run("check").ok();
        for (Path blob : Samples.filesIn(folder.resolve("cache"))) {
            Samples.write(blob, new byte[Samples.bytes(blob).length]);
            upstream = new Upstream(folder.resolve("nothing"));
            run("check").exits(3);
            upstream = online;
            run("check").ok().says("is fetched again");
        }
    }

    @Test
    void aLockThatDoesNotFitIsAnError() {
        run("update").ok();
        upstream.publish("6.0.0", Upstream.RULES);
        write("fpub.yaml", "base: [falco-rules:6]\nrulesfiles: [{name: ours}]");
        run("check").exits(2).says("falco-rules:6 of fpub.yaml is not in the lock");
        run("check --base falco-rules:6").ok();
        run("update").ok().prints("moves from 5.0.0 to 6.0.0");
        write("fpub.lock", "<<<<<<< HEAD\n" + lock());
        run("check").exits(2).says("fpub.lock", "fpub update");
    }

    @Test
    void toMovesOneBaseAndItsTagIfThatIsNeeded() {
        upstream.publish("5.1.0", Upstream.RULES).publish("6.0.0", Upstream.RULES);
        run("update --to falco-rules:5.0.0").ok();
        assertThat(lock()).contains("tag: \"5\"", "5.0.0");
        run("update --to falco-rules:6 --dry-run --format json").ok().prints("\"from\":\"5.0.0\",\"to\":\"6.0.0\"");
        run("update --to falco-rules:6").ok();
        assertThat(folder.resolve("project/fpub.yaml")).content().contains("base: [falco-rules:6] # ours");
        run("check").ok();
        run("update --to falco-sandbox-rules:6").exits(2).says("no base of the project");
        run("update --to falco-rules:9").exits(3);
    }

    @Test
    void aNameIsFoundInADependencyIndex() {
        upstream.publish(
                "r.example/acme/common", "common.yaml", "1.0.0", "- {macro: common, condition: proc.name = a}");
        write("acme.yaml", Samples.entry("common-rules", "rulesfile", "r.example/acme/common"));
        write("fpub.yaml", "registry: r.example\nbase: [falco-rules:5, common-rules:1]\nrulesfiles: [{name: ours}]\n");
        run("check").exits(2).says("dependency-indexes");
        write("fpub.yaml", Samples.text(folder.resolve("project/fpub.yaml")) + "dependency-indexes: [acme.yaml]");
        run("update").ok();
        run("snippet helm --index-url https://acme.example/index.yaml")
                .ok()
                .prints(
                        "- falco-rules:5\n          - r.example/acme/common:1\n          - ours",
                        "falco_rules.yaml\n    - /etc/falco/common.yaml\n    - /etc/falco/ours.yaml");
    }

    @Test
    void whatDoesNotTouchTheProjectIsNotReported() {
        assertThat(upgrade(OURS, Upstream.RULES.replace("nano", "emacs"))
                        .ok()
                        .prints("nothing touches this project")
                        .out())
                .doesNotContain("emacs");
    }

    @Test
    void aNameThatGoesIsReportedOnOurLine() {
        upgrade(
                        OURS
                                + "- {rule: Editor, enabled: false, override: {enabled: replace}}\n- {macro: m, condition: proc.name in (shell_binaries)}\n- {macro: user_known_shell_activities, condition: proc.pname = a}",
                        Upstream.RULES
                                .replace("spawned_process", "started")
                                .replace("rule: Editor", "rule: Text editor")
                                .replace("shell_binaries", "shells")
                                .replace("user_known_shell_activities", "hook"))
                .exits(1)
                .prints(
                        "ours.yaml:2: the rule 'Ours' uses the macro 'spawned_process', which the new base renames to 'started'",
                        "ours.yaml:3: the rule 'Editor' changes the base's rule of that name, which the new base renames to 'Text editor'",
                        "ours.yaml:4: the macro 'm' uses the list 'shell_binaries'",
                        "takes the name for a plain value",
                        "ours.yaml:5: the macro 'user_known_shell_activities'",
                        "no longer has any effect");
    }

    @Test
    void aChangeThatWeReplaceIsShown() {
        upgrade(
                        "- {rule: Shell, condition: spawned_process and proc.name = sh, override: {condition: replace}}\n- {list: editors, items: [ed], override: {items: append}}",
                        Upstream.RULES
                                .replace("in (shell_binaries)", "in (shell_binaries) and proc.tty != 0")
                                .replace("nano", "emacs"))
                .ok()
                .prints(
                        "discards this change in the new base: added `and proc.tty != 0` [base-change-discarded]",
                        "lost nano and gained emacs [base-change-taken]");
    }

    @Test
    void aNameThatWeDefineAndTheBaseAddsIsReportedWithTheirRules() {
        Run run = upgrade(
                "- {list: trusted, items: [a]}",
                Upstream.RULES.replace("in (editors)", "in (editors, trusted)") + "- {list: trusted, items: [b]}");
        run.ok().prints("the list 'trusted' silently replaces", "the base's rule 'Editor'");
        run("update --dry-run --format markdown").ok().prints("| warning | ", "silently replaces");
        write("rules/ours.yaml", ENGINE + "# fpub:ignore base-name-taken\n- {list: trusted, items: [a]}");
        run("update --dry-run --strict").ok().prints("1 finding waived");
    }

    @Test
    void aNewRuleThatHidesOursFailsItsTest() {
        write("tests/a.yaml", "- {rule: Ours, fires: {netcat: {evt.type: execve, proc.name: nc}}}");
        upgrade(OURS, Upstream.RULES.replace("[vi, nano]", "[vi, nc]"))
                .exits(1)
                .prints("in the case 'netcat', but the earlier rule 'Editor' matches first and hides it");
    }

    @Test
    void theReleasesOfFalcoThatAreLostAreNamed() {
        upgrade(
                        OURS,
                        Upstream.RULES
                                .replace("0.31.0", "0.50.0")
                                .replace("in (editors)", "in (editors) and evt.dir = >"))
                .ok()
                .prints(
                        "does not load on Falco 0.38 to 0.40",
                        "on Falco 0.42 to 0.44, these rules of the base can never fire: 'Editor' [");
        run("update --dry-run --falco 0.40").exits(1);
        run("update").ok();
        run("check").ok().prints("the base needs the engine 0.50.0, but the rules declare 0.31.0");
    }

    @Test
    void aReleaseRecordsItsBaseWithOrWithoutALockAndANewerOneIsAMinorStep() {
        String unlocked = run("push --version 1.0.0 --dry-run").ok().out();
        run("update").ok();
        assertThat(run("push --version 1.0.0").ok().out()).isEqualTo(unlocked);
        run("inspect ours").ok().prints("built on         falco-rules 5.0.0, " + Upstream.REPOSITORY + "@sha256:");
        upstream.publish(
                "5.1.0",
                Upstream.RULES.replace("spawned_process", "spawned_process2")
                        + "- {macro: spawned_process, condition: spawned_process2}");
        run("update").ok();
        run("diff").ok().prints("minor  base 'falco-rules': raised from 5.0.0 to 5.1.0", "next version: 1.1.0");
        run("push --version 1.0.1 --strict").exits(1).says("needs a newer base than 1.0.0", "[rules-step-too-small]");
        write(
                "fpub.yaml",
                "registry: r.example\nbase: [falco-rules:5]\nrulesfiles: [{name: ours, depends-on: [json:0.7.0]}]\n");
        run("diff").ok().prints("minor  dependency 'json': added at 0.7.0");
    }

    @Test
    void snippetsAndVerifyUseTheBase() {
        upstream.publish("4.0.0", Upstream.RULES.replace("spawned_process", "old_name"))
                .publish(
                        "ghcr.io/falcosecurity/rules/falco-incubating-rules",
                        "falco-incubating_rules.yaml",
                        "6.0.1",
                        "- {macro: young, condition: proc.name = a}");
        write(
                "fpub.yaml",
                "registry: r.example\nbase: [falco-rules:4, falco-incubating-rules:6]\nrulesfiles: [{name: ours}]\n");
        write("rules/ours.yaml", ENGINE + OURS.replace("spawned_process", "old_name or young"));
        run("update").ok();
        run("push --version 1.0.0").ok();
        // Consumers have only the index and the artifact.
        write("fpub.yaml", "");
        String index = "--index index.yaml --index-url https://acme.example/index.yaml";
        assertThat(run("snippet helm", index)
                        .ok()
                        .prints(
                                "- falco-rules:4\n          - falco-incubating-rules:6\n",
                                "falco-incubating_rules.yaml\n    - /etc/falco/ours.yaml")
                        .out())
                .doesNotContain("falco-rules:5");
        run("snippet falcoctl", index)
                .ok()
                .prints("install falco-rules:4.0.0\nfalcoctl artifact install falco-incubating-rules:6.0.1\n");
        run("snippet operator", index).ok().prints("tag: \"4.0.0\"", "tag: \"6.0.1\"");
        run("verify --falco 0.44 --strict --index index.yaml").ok();
        run("verify --falco 0.44 --index index.yaml --base falco-rules:5")
                .exits(1)
                .prints("old_name");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            5.0.0           | 5.1.0 | the digest beside that is the one of 5.0.0
            5.0.0           | 6.0.0 | has 6.0.0 for falco-rules:5, which cannot lead there
            (?s)  - name.*  | $0$0  | has falco-rules:5 twice
            """)
    void aLockThatContradictsItselfIsRefusedAndItsFixWorks(String pattern, String replacement, String message) {
        run("update").ok();
        write("tests/a.yaml", "- {rule: Ours, fires: {a: {evt.type: execve, proc.name: nc}}}");
        write("fpub.lock", lock().replaceFirst(pattern, replacement));
        for (String command : List.of(
                "check",
                "test",
                "push --version 1.0.0",
                "snippet falcoctl --index-url https://acme.example/index.yaml")) {
            Run refused = run(command).exits(1);
            assertThat(refused.out() + refused.err()).contains(message, "Run `fpub update`");
        }
        run("update").ok();
        run("check").ok();
    }
}
