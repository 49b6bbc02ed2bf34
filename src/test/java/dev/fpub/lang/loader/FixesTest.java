package dev.fpub.lang.loader;

import static org.assertj.core.api.Assertions.assertThat;

import dev.fpub.base.problem.Finding;
import dev.fpub.base.problem.Location;
import dev.fpub.publishing.check.RulesCheck;
import dev.fpub.support.Loads;
import dev.fpub.support.Samples;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Follows each fix of {@code fixes.txt} to the letter. Its finding must go, and no other may come. */
class FixesTest {
    private static final String BASE = """
            - {list: shells, items: [bash, sh]}
            - {macro: is_curl, condition: proc.name = curl}
            - {macro: either, condition: (proc.name = a) or (proc.name = b)}
            - rule: Shell
              desc: A shell.
              condition: evt.type = execve and proc.name in (shells)
              output: Shell
              priority: NOTICE
              exceptions: [{name: known, fields: [proc.pname], comps: [=], values: [[sshd]]}]
            """;

    static Stream<Arguments> cases() {
        return Stream.of(Samples.text(Path.of("src/test/resources/fixes.txt")).split("\n\n"))
                .skip(1)
                .map(paragraph -> paragraph.lines().toList())
                .map(lines -> Arguments.of(
                        lines.get(0),
                        lines.get(1).split(" \\| ", 2)[0],
                        lines.get(1).split(" \\| ", 2)[1],
                        lines.get(2)));
    }

    private static List<Finding> findings(String text) {
        return Loads.load(Loads.after(Base.of(Loads.rules(List.of(BASE)).files())), text)
                .verdict()
                .findings();
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("cases")
    void works(String mistake, String id, String pattern, String edit) {
        String[] part = mistake.split(": ", 2);
        String rules =
                switch (part[0]) {
                    case "condition" -> Loads.rule("evt.type = open and " + part[1]);
                    case "output" -> Loads.rule("evt.type = open", part[1]);
                    default -> mistake + "\n";
                };
        List<String> fixes = findings(rules).stream()
                .filter(finding -> finding.id().label().equals(id))
                .map(Finding::fix)
                .toList();
        assertThat(fixes).as("the fixes of %s", findings(rules)).anyMatch(fix -> fix.matches(pattern));

        String[] sides = edit.replace("\\n", "\n").split(" => ?(?!.*=>)", -1);
        String written = fixes.stream()
                .filter(fix -> fix.matches(pattern))
                .findFirst()
                .orElseThrow()
                .replaceFirst("^" + pattern + "$", sides[1]);
        assertThat(rules).contains(sides[0]);
        assertThat(findings(rules.replace(sides[0], written))).isEmpty();
    }

    @Test
    void aSearchForTheTextOfAWildcardIsNotTurnedIntoAPatternForEverything() {
        assertThat(findings(Loads.rule("evt.type = open and fd.name contains \"/*\"")))
                .isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"%proc.name", "%proc.nmae", "%proc.aname[x]", "%nothing(proc.name)"})
    void theEngineThatIsAdvisedIsTheLowestThatWillDoWhateverElseIsWrong(String output) {
        LoadedRules load = Loads.load(
                Loads.ALONE,
                Loads.rule("evt.type = open", output) + "  capture: true\n"
                        + "- {rule: Probe, capture: false, override: {capture: replace}}");
        assertThat(new RulesCheck("a", load, List.of(), Location.NOWHERE).findings())
                .map(Finding::fix)
                .anyMatch(fix -> fix.startsWith("Add '- required_engine_version: 0.57.0'"))
                .noneMatch(fix -> fix.contains("0.62.0"));
    }
}
