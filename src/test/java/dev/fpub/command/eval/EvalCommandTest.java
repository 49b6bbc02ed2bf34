package dev.fpub.command.eval;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.fpub.app.main.Main;
import dev.fpub.app.report.Invocation;
import dev.fpub.support.Fpub;
import dev.fpub.support.Loads;
import dev.fpub.support.Run;
import dev.fpub.support.Samples;
import dev.fpub.support.Shell;
import java.io.BufferedWriter;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class EvalCommandTest {
    private static final String RULES =
            Loads.rule("evt.type = execve and proc.name = sh", "Shell %proc.name below %proc.pname")
                            .replace("Probe", "A")
                    + Loads.rule("evt.type = execve", "Any").replace("Probe", "B")
                    + Loads.rule("evt.type = execve and user.uid = 0").replace("Probe", "C")
                    + Loads.rule("evt.type = execve").replace("Probe", "Off") + "  enabled: false\n";
    private static final String MAP = "{\"evt.type\":\"execve\",\"proc.name\":\"sh\",\"proc.aname[1]\":\"é\"}";
    private static final String ALERT = "{\"rule\":\"A\",\"source\":\"syscall\",\"output_fields\":" + MAP + "}";
    private static final String RESULT =
            "{\"fires\":[\"A\",\"B\"],\"undecided\":[\"C\"],\"outputs\":{\"A\":\"Shell sh below é\",\"B\":\"Any\"}}";

    @TempDir
    Path folder;

    private Run eval(String input, Object... flags) {
        return Fpub.PLAIN
                .reading(input)
                .run("eval - --rules", Samples.write(folder.resolve("rules.yaml"), RULES), Shell.words(flags));
    }

    static Stream<String> forms() {
        return Stream.of(
                MAP,
                ALERT + "\r\n\r\n",
                "\uFEFF" + ALERT,
                "[" + ALERT + "]",
                "[\n" + MAP + "\n]",
                ALERT.replace("{", "{\n"),
                "{evt.type: execve, proc.name: sh, proc.pname: é}",
                "- evt.type: execve\n  proc.name: sh\n  proc.aname: [é]",
                "# one\nevt.type: execve\nproc.name: sh\nproc.pname: é\n");
    }

    @ParameterizedTest
    @MethodSource("forms")
    void everyFormOfAnEventGivesTheSameResult(String input) {
        assertThat(eval(input, "--format json").ok().out())
                .startsWith("{\"events\":[{")
                .contains(RESULT.substring(1) + "]");
    }

    @Test
    void eachEventIsAnsweredBeforeTheNextIsAwaitedAndAClosedOutputEndsTheRun() {
        StringWriter shown = new StringWriter();
        PrintWriter out = new PrintWriter(new BufferedWriter(shown));
        List<Long> answersAtEachRead = new ArrayList<>();
        InputStream slow = new ByteArrayInputStream((MAP + "\n").repeat(100).getBytes(UTF_8)) {
            @Override
            public synchronized int available() {
                return 0;
            }

            @Override
            public synchronized int read(byte[] buffer, int offset, int length) {
                answersAtEachRead.add(shown.toString()
                        .lines()
                        .filter(line -> line.startsWith("line "))
                        .count());
                if (answersAtEachRead.size() == 4) {
                    out.close();
                }
                return super.read(buffer, offset, Math.min(length, (MAP + "\n").getBytes(UTF_8).length));
            }
        };

        int exitCode = Main.run(
                Shell.words("eval - --rules", Samples.write(folder.resolve("rules.yaml"), RULES)),
                new Invocation(Map.of(), slow, out, new PrintWriter(new StringWriter()), Invocation.Terminal.NONE));

        assertThat(answersAtEachRead).containsExactly(0L, 1L, 2L, 3L);
        assertThat(exitCode).isEqualTo(3);
    }

    @Test
    void aLineThatIsNoEventIsNamedAndTheOthersAreStillRead() {
        Run run = eval(
                        ALERT + "\n{\"rule\":\"A\",\"out\n{\"proc.nmae\":\"sh\"}\n{\"rule\":\"A\"}\n" + MAP,
                        "--format json")
                .exits(2)
                .says(
                        "standard input:2:",
                        "standard input:3:",
                        "Did you mean 'proc.name'?",
                        "standard input:4:",
                        "output_fields");
        assertThat(run.json().get("events").items()).hasSize(2);
        eval("[" + MAP + ",\n{]").exits(2).says("standard input:2:");
        eval("\n").exits(2).says("has no event");
    }

    @Test
    void rulesWithNoRuleDoNotPassForSilence() {
        Fpub.PLAIN
                .reading(MAP)
                .run("eval - --rules", Samples.write(folder.resolve("empty.yaml"), ""))
                .exits(2)
                .says("define no rule");
    }

    @Test
    void itSaysWhichAlertsGoAwayAndWhy() {
        eval(ALERT + "\n" + ALERT.replace("\"sh\"", "\"cat\"") + "\n" + ALERT.replace("\"A\"", "\"C\""), "--rule A")
                .ok()
                .prints(
                        "line 2: the alert of 'A' no longer fires",
                        "`proc.name = sh` is false: proc.name is \"cat\"",
                        "matches, but the first hides it: B",
                        "Alerts that no longer fire: 1; that still fire: 2; that may still fire: 0.");
    }

    @Test
    void aLogGetsASummaryWithTheLoudestRuleFirst() {
        String log = ALERT + "\n" + (ALERT.replace("\"A\"", "\"C\"") + "\n").repeat(500);

        assertThat(eval(log).ok().out().lines())
                .hasSizeLessThan(15)
                .element(1)
                .asString()
                .matches(" +500 +500 +0 +0 +0  C");
        eval(log, "--each").ok().prints("line 501: the alert of 'C' still fires");
    }

    @Test
    void theReleaseOfFalcoDecidesWhatIsKnownOfAnEventsDirection() {
        Path rules = Samples.write(folder.resolve("old.yaml"), Loads.rule("evt.type = open and evt.dir = <"));
        Fpub fpub = Fpub.PLAIN.reading("{evt.type: open}");
        fpub.run("eval - --format json --rules", rules).ok().prints("\"fires\":[\"Probe\"]");
        fpub.run("eval - --format json --falco 0.41 --rules", rules).ok().prints("\"undecided\":[\"Probe\"]");
    }

    @Test
    void rulesThatDoNotLoadAreNotEvaluated() {
        Fpub.PLAIN
                .reading(MAP)
                .run("eval - --rules", Samples.write(folder.resolve("bad.yaml"), Loads.rule("proc.nmae = sh")))
                .exits(1)
                .says("rules-unknown-field");
    }

    @Test
    void aProjectsRulesfilesAreLoadedTogether() {
        Samples.write(
                folder.resolve("fpub.yaml"),
                "rulesfiles: [{name: a, files: a.yaml}, {name: b, files: b.yaml, base: a.yaml}]");
        Samples.write(folder.resolve("a.yaml"), RULES);
        Samples.write(folder.resolve("b.yaml"), "- {rule: B, enabled: false, override: {enabled: replace}}");
        Fpub.PLAIN.reading(MAP).run("eval - --format json -C", folder).ok().prints("\"fires\":[\"A\"]");
    }
}
