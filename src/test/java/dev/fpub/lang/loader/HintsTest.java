package dev.fpub.lang.loader;

import static org.assertj.core.api.Assertions.assertThat;

import dev.fpub.base.problem.Finding;
import dev.fpub.base.problem.Location;
import dev.fpub.publishing.check.RulesCheck;
import dev.fpub.support.Loads;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** The fixes for slips that people often make. */
class HintsTest {
    private static final String ENGINE = "- required_engine_version: 0.50.0\n";
    private static final String OVERRIDE =
            "- rule: Probe\n  condition: and fd.num > 2\n  override: {condition: append}\n";

    private static String rule(String test) {
        return ENGINE + Loads.rule("evt.type = open and " + test);
    }

    static Stream<Arguments> slips() {
        return Stream.of(
                Arguments.of(rule("k8s.pod.label.role = web"), 5, "Write k8s.pod.label[role]."),
                Arguments.of(rule("fd.num > 2\n# why\nand fd.num < 9"), 6, "YAML reads a '#' as text"),
                Arguments.of(rule("proc.name in (a, # why not\n b)"), 5, "YAML reads a '#' as text"),
                Arguments.of(rule("fd.name startswith (/a, /b)"), 5, "join them with 'or'"),
                Arguments.of(
                        rule("fd.name startswith dirs") + "- list: dirs\n  items: [/a, /b]\n",
                        5,
                        "startswith anyof (a, b)"),
                Arguments.of(
                        Loads.rule("evt.type = open and len(fd.name) > 2") + "- macro: m\n  condition: fd.num > 1\n",
                        0,
                        "required_engine_version: 0.46.0"),
                Arguments.of(
                        rule("fd.num > 2")
                                + "- rule: Probe\n  exceptions: [{name: e, fields: [fd.name], values: [['']]}]\n  override: {exceptions: append}\n",
                        10,
                        "two double quotes"),
                Arguments.of(ENGINE + OVERRIDE, 2, "Check that name"),
                Arguments.of(ENGINE + OVERRIDE + Loads.rule("evt.type = open"), 2, "Move it below"));
    }

    @ParameterizedTest
    @MethodSource("slips")
    void theFirstFindingHasTheFixOnTheAuthorsLine(String rules, int line, String fix) {
        List<Finding> findings =
                new RulesCheck("r", Loads.load(Loads.ALONE, rules), List.of(), Location.NOWHERE).findings();
        assertThat(findings.get(0).fix()).contains(fix);
        assertThat(findings.get(0).location().line()).isEqualTo(line);
        assertThat(findings).filteredOn(Finding::isError).hasSizeLessThan(2);
    }
}
