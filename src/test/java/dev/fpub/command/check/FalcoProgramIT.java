package dev.fpub.command.check;

import static dev.fpub.support.Fpub.fpub;
import static org.assertj.core.api.Assertions.assertThat;

import dev.fpub.base.yaml.Json;
import dev.fpub.support.Loads;
import dev.fpub.support.Peers;
import dev.fpub.support.Run;
import dev.fpub.support.Samples;
import dev.fpub.support.Shell;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Asks a real Falco, which FALCO or the PATH leads to. */
class FalcoProgramIT {
    private static final String ENGINE = "- required_engine_version: 0.31.0\n";

    @TempDir
    Path folder;

    private Run check(String rules, Object... more) {
        return fpub(
                "check",
                Samples.write(folder.resolve("a.yaml"), rules + ENGINE),
                "--format json --falco-program",
                Peers.find("falco"),
                Shell.words(more));
    }

    @Test
    void itsRefusalIsAFindingOnTheAuthorsLine() {
        Run run = check("\n\n" + Loads.rule("evt.type = open and proc.nmae = a"))
                .exits(1)
                .says("does not load on the given Falco");
        assertThat(run.findings()).containsExactly("error rules-unknown-field", "error falco-refused");
        Json refusal = run.json().get("findings").items().get(1);
        assertThat(refusal.get("file").text()).endsWith("a.yaml");
        assertThat(refusal.get("line").number(0)).isBetween(3L, 6L);
    }

    @Test
    void itLoadsThePluginAndTheBase() {
        Path base = Samples.write(
                folder.resolve("base.yaml"),
                "- {macro: named, condition: demo.user exists}\n- {macro: unused, condition: proc.pid = 1}");
        String rules = Samples.RULES.replace("= root", "= root and named")
                + "- required_plugin_versions: [{name: demo, version: 1.0.0}]\n";
        assertThat(check(rules, Samples.plugin(""), "--base", base)
                        .ok()
                        .says("loads on the given Falco")
                        .findings())
                .isEmpty();
        assertThat(check(rules, "--base", base).ok().findings()).contains("unchecked falco-unchecked");
    }

    @Test
    void whatItLacksIsUnchecked() {
        assertThat(check(Loads.rule("spawned_process")).ok().findings()).containsExactly("unchecked falco-unchecked");
    }

    @ParameterizedTest
    @ValueSource(strings = {"VERSION=\"v1.0.0\"", "VERSION=\"1.0\"", "FIELDS=\"[]\"", "SCHEMA=\"[]\""})
    void itRefusesThePluginsThatFpubDoes(String fault) {
        List<String> findings = fpub(
                        "check", Samples.plugin(fault), "--format json --falco-program", Peers.find("falco"))
                .exits(1)
                .findings();
        assertThat(findings).hasSize(2).endsWith("error falco-refused");
    }

    @Test
    void aProgramThatIsNoFalcoIsSaidToBeNone() {
        Path rules = Samples.write(folder.resolve("a.yaml"), ENGINE);
        fpub("check", rules, "--falco-program", folder.resolve("absent"))
                .exits(2)
                .says("is not a program");
        assertThat(fpub("check", rules, "--falco-program true").exits(1).out())
                .contains("check that --falco-program is a Falco");
    }
}
