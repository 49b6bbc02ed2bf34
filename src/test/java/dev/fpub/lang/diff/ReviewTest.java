package dev.fpub.lang.diff;

import static dev.fpub.support.Fpub.fpub;
import static org.assertj.core.api.Assertions.assertThat;

import dev.fpub.support.Run;
import dev.fpub.support.Samples;
import dev.fpub.support.Shell;
import dev.fpub.support.Upstream;
import java.nio.file.Path;
import java.util.function.BinaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What {@code fpub diff} shows a reviewer of overrides. */
class ReviewTest {
    @TempDir
    Path folder;

    private Run diff(String before, String after, Object... more) {
        Samples.write(folder.resolve("base.yaml"), Upstream.RULES);
        return fpub(
                "diff -C",
                folder,
                Samples.write(folder.resolve("a.yaml"), "[" + before + "]"),
                Samples.write(folder.resolve("b.yaml"), "[" + after + "]"),
                Shell.words(more));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            a and b                        | a and b and not c              | added `and not c`
            a                              | a or (b and c)                 | added `or (b and c)`
            a and (b or c or d)            | a and (b or d)                 | removed `or c`
            a and not proc.name in (x, y)  | a and not proc.name in (y, z)  | `proc.name in` lost x and gained z under `not`
            a and proc.name = x            | a and proc.name = y            | removed `and proc.name = x`; added `and proc.name = y`
            a and b                        | a or b                         | `a and b` became `a or b`
            a and b                        | (b) and a                      | ''
            a and                          | a                              | from `a and` to `a`
            """)
    void clausesComeAndGo(String before, String after, String detail) {
        assertThat(ClauseChanges.between(before, after)).isEqualTo(detail);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            [a, known]       | [x]    | false
            [known]          | [x]    | false
            [a, b, c, known] | [x]    | true
            [a, b, known]    | [x, y] | true
            """)
    void anExceptionThatExcusesMoreIsMarkedForReview(String values, String items, boolean isMarked) {
        BinaryOperator<String> rules = (listed, known) -> "{list: known, items: " + known
                + "}, {rule: Shell, override: {exceptions: append}, exceptions: [{name: e, fields: proc.pname, values: "
                + listed + "}]}";

        assertThat(diff(
                                rules.apply("[a, b, known]", "[x]"),
                                rules.apply(values, items),
                                "--base base.yaml --format json")
                        .ok()
                        .out())
                .contains("\"review\":" + isMarked);
    }

    @Test
    void exceptionValuesAndTheBasesRulesAreNamed() {
        String exception =
                "{rule: Shell, exceptions: [{name: known, fields: [proc.pname, user.name], comps: [=, =], values: [VALUES]}], override: {exceptions: append}}";
        diff(
                        exception.replace("VALUES", "[cron, root]"),
                        exception.replace("VALUES", "[sshd, ada]")
                                + ", {list: editors, items: [ed], override: {items: append}}",
                        "--base base.yaml")
                .ok()
                .prints(
                        "exceptions changed: 'known' lost [cron, root] and gained [sshd, ada]",
                        "items added: ed\n       reaches the base's rule 'Editor'\n",
                        "step: patch");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{list: shell_binaries, items: [], override: {items: replace}}",
                "{rule: Shell, condition: and never_true, override: {condition: append}}",
                "{rule: Shell, condition: and proc.name = fish, override: {condition: append}}",
                "{macro: user_known_shell_activities, condition: always_true}"
            })
    void aChangeAfterWhichARuleCanNeverFireIsMajor(String item) {
        diff("", item, "--base base.yaml --fail-on major").exits(1).prints("major  rule 'Shell': can never fire now");
        diff(item, "", "--base base.yaml --fail-on major").ok();
        diff(item, item + ", {list: more, items: []}", "--base base.yaml --fail-on major")
                .ok();
    }

    @Test
    void soItIsWithoutTheBase() {
        diff(
                        "",
                        "{rule: Terminal shell in container, condition: and never_true, override: {condition: append}}",
                        "--fail-on major")
                .exits(1)
                .prints("can never fire");
    }
}
