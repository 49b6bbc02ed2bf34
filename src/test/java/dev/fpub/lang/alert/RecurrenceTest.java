package dev.fpub.lang.alert;

import static dev.fpub.support.Fpub.fpub;
import static org.assertj.core.api.Assertions.assertThat;

import dev.fpub.lang.eval.Evaluation;
import dev.fpub.lang.eval.Evaluator;
import dev.fpub.lang.eval.EventReader;
import dev.fpub.lang.eval.Truth;
import dev.fpub.lang.falco.FalcoVersion;
import dev.fpub.lang.rules.Rule;
import dev.fpub.support.Alerts;
import dev.fpub.support.Fpub;
import dev.fpub.support.Loads;
import dev.fpub.support.Replays;
import dev.fpub.support.Repo;
import dev.fpub.support.Samples;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RecurrenceTest {
    private static final List<String> FIELDS = List.of("proc.name", "proc.exe", "user.name", "group.name");
    private static final List<String> VALUES = List.of("a", "b", "c");

    @TempDir
    Path folder;

    private static Evaluator rules(String condition) {
        return new Evaluator(Loads.load(Loads.ALONE, Loads.rule(condition)), FalcoVersion.newest());
    }

    private static Evaluation event(Evaluator rules, Map<String, Object> fields) {
        return rules.ofPartial(Replays.event(new EventReader(rules), "syscall", fields));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            proc.exe = a or user.name = b      | proc.exe = a or user.name = b                          | fires     |
            proc.exe = a or user.name = b      | user.name == "b" or proc.exe = a or proc.exe = c       | fires     |
            proc.exe = a or user.name = b      | proc.exe = a or (user.name = b and proc.name != x)     | fires     |
            proc.exe = a or user.name = b      | proc.exe = a                                           | undecided | proc.exe
            proc.exe = a or proc.name = x      | proc.exe = a                                           | fires     |
            proc.exe = a                       | proc.exe = a and not proc.name startswith sh           | silenced  |
            proc.exe = a                       | proc.exe = a and not user.name = b                     | undecided | user.name
            proc.exe = a                       | proc.exe = a and not (user.name = b and proc.name = x) | fires     |
            proc.exe = a                       | user.name = b and not proc.exe = a                     | silenced  |
            proc.exe in (a, b)                 | proc.exe in (a, b, c)                                  | fires     |
            not proc.exe in (a, b)             | not proc.exe in (a)                                    | fires     |
            not proc.exe in (a)                | not proc.exe in (a, b)                                 | undecided | proc.exe
            proc.exe = a                       | proc.exe = a and not evt.num = 0 and evt.num >= 0      | fires     |
            proc.exe = a                       | proc.exe = a and proc.name != "sh\\nid"                | undecided |
            proc.exe = a                       | proc.exe = a and proc.name != "sh\uFFFDid"             | undecided |
            proc.exe = a                       | proc.exe = a and proc.name != "bash\\nid"              | fires     |
            proc.exe = a                       | proc.exe = a and not proc.name contains "h i"          | fires     |
            proc.exe = a                       | proc.exe = a and not proc.name glob "sh?id"            | undecided |
            """)
    void onlyTheChangeIsEvaluated(String before, String after, String verdict, String missing) {
        Evaluator current = rules(after);
        Evaluation alert = event(current, Map.of("proc.name", "sh\uFFFDid"));

        Recurrence.Result result = new Recurrence(current, () -> Optional.of(rules(before))).of("Probe", alert);

        assertThat(result.verdict()).hasToString(verdict);
        assertThat(result.missing(alert)).isEqualTo(Stream.ofNullable(missing).toList());
    }

    @Test
    void aVerdictOnAFewFieldsIsWhatTheWholeEventWouldGive() {
        Random random = new Random(31);
        Map<Recurrence.Verdict, Integer> proved = new EnumMap<>(Recurrence.Verdict.class);
        for (int pair = 0; pair < 300; pair++) {
            List<String> parts =
                    Stream.generate(() -> condition(random, 2)).limit(3).toList();
            Evaluator before = rules(joined(random, parts.get(0), parts.get(1)));
            Evaluator after = rules(joined(random, parts.get(0), parts.get(random.nextInt(3))));
            Recurrence recurrence = new Recurrence(after, () -> Optional.of(before));
            for (int i = 0; i < 30; i++) {
                Map<String, Object> whole = new HashMap<>();
                FIELDS.forEach(field -> whole.put(field, random.nextInt(4) == 0 ? null : pick(random, VALUES)));
                Map<String, Object> printed = new HashMap<>(whole);
                printed.keySet().removeIf(field -> random.nextInt(3) > 0);
                Rule rule = after.rule("Probe").orElseThrow();
                if (event(before, whole).matches(before.rule("Probe").orElseThrow()) == Truth.TRUE
                        && event(after, printed).matches(rule) == Truth.UNDECIDED) {
                    Recurrence.Verdict verdict =
                            recurrence.of("Probe", event(after, printed)).verdict();
                    proved.merge(verdict, 1, Integer::sum);
                    assertThat(verdict)
                            .as("%s on %s", rule.condition(), whole)
                            .isNotEqualTo(
                                    event(after, whole).matches(rule) == Truth.TRUE
                                            ? Recurrence.Verdict.SILENCED
                                            : Recurrence.Verdict.FIRES);
                }
            }
        }
        assertThat(proved.get(Recurrence.Verdict.FIRES)).isGreaterThan(500);
    }

    private static String pick(Random random, List<String> texts) {
        return texts.get(random.nextInt(texts.size()));
    }

    private static String joined(Random random, String first, String second) {
        return "(" + first + pick(random, List.of(" and ", " or ", " and not ")) + second + ")";
    }

    private static String condition(Random random, int depth) {
        return depth > 0 && random.nextBoolean()
                ? joined(random, condition(random, depth - 1), condition(random, depth - 1))
                : pick(random, FIELDS)
                        + pick(random, List.of(" = a", " != b", " in (a, b)", " in (a)", " in (b, c)", " exists"));
    }

    @Test
    void theAlertsComeFromTheLastReleaseOrElseTheLastCommitOrElseTheBase() {
        Repo repo = Repo.empty(folder)
                .write("fpub.yaml", "base: [base.yaml]\nrulesfiles: [{name: own}]\n")
                .write("base.yaml", Alerts.RULES)
                .write("rules/own.yaml", Alerts.excusing("user.name", "backup"))
                .write("falco.log", Alerts.json());
        String eval = "eval falco.log";

        repo.fpub(eval).ok().prints("come from the base;", "may still fire: 1", "extra_fields: [\"user.name\"]");
        repo.commit().fpub(eval).ok().prints("come from the last commit", "that still fire: 1");
        repo.tag("1.0.0")
                .write("base.yaml", Alerts.RULES.replace("sshd", "sshd, su"))
                .commit();
        repo.fpub(eval)
                .ok()
                .prints("come from the last release, 1.0.0", "do not print proc.aname.", "\"proc.aname[9]\"");
        repo.fpub(eval, "--since HEAD").ok().prints("that still fire: 1");
        repo.fpub(eval, "--since base.yaml").ok().prints("do not print user.name");
        repo.fpub(eval, "--since nothing").exits(2).says("does not exist");
        repo.write("rules/own.yaml", "- {rule: Read, enabled: false, override: {enabled: replace}}");
        repo.fpub(eval, "--format json").ok().prints("\"verdict\":\"gone\"");
    }

    @Test
    void aDefaultRuleThatFpubWasNotGivenIsNotCalledGone() {
        Samples.write(folder.resolve("rules.yaml"), Alerts.RULES);
        Fpub fpub = Fpub.PLAIN.reading(Alerts.json().replace("\"Read\"", "\"Terminal shell in container\""));

        fpub.run("eval - --rules rules.yaml -C", folder).ok().prints("may still fire: 1", "--base");
        fpub.run("eval - --rules rules.yaml --standalone -C", folder).ok().prints("gone or off: 1");
    }

    @Test
    void aTestFailsOnceForEachGroupThatWouldAlertAgain() {
        Repo repo = Repo.empty(folder)
                .write("fpub.yaml", "rulesfiles: [{name: own}]")
                .write("rules/a.yaml", Alerts.RULES)
                .write(
                        "tests/a.log",
                        (Alerts.json() + "\n").repeat(50) + Alerts.json("fd.name", "/keys/a") + "\n"
                                + Alerts.json().replace("\"Read\"", "\"Other\""))
                .write("tests/a.yaml", "- {rule: Read, silent: {old: {alerts: a.log}}}");

        repo.fpub("test")
                .exits(1)
                .prints("would alert again", "49 more alerts of its group", "2 cases: 0 passed, 2 failed")
                .says("passes over 1 alert");
        repo.write("rules/b.yaml", Alerts.excusing("user.name", "backup"))
                .fpub("test")
                .exits(1)
                .prints("does not print user.name");
        repo.write("rules/b.yaml", Alerts.excusing("proc.exepath", "/bin/tar"))
                .fpub("test")
                .ok()
                .prints("51 passed");
        repo.write("tests/a.yaml", "- {rule: Read, fires: {old: {alerts: a.log}}}")
                .fpub("test")
                .exits(1)
                .prints("in the exception 'e'");
    }

    @Test
    void aValuePastedFromAnAlertWithAGapGetsAWarning() {
        Path rules =
                Samples.write(folder.resolve("a.yaml"), Alerts.RULES + Alerts.excusing("proc.cmdline", "a\uFFFDb"));

        fpub("check", rules).ok().prints("has U+FFFD in the value");
    }
}
