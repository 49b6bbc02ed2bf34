package dev.fpub.lang.testing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.fpub.base.problem.Failure;
import dev.fpub.lang.loader.Deployment;
import dev.fpub.lang.rules.FalcoConfig;
import dev.fpub.lang.rules.Rule;
import dev.fpub.support.Loads;
import dev.fpub.support.Samples;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A first test passes as it is printed, or says why it does not. */
class FirstTestTest {
    @TempDir
    Path folder;

    private static LoadedRulesfile load(Deployment deployment, String rules) {
        return LoadedRulesfile.of(
                "rules",
                deployment
                        .holding(Loads.rules(List.of(rules)))
                        .with(FalcoConfig.matching(/* matchesAll= */ true))
                        .load());
    }

    private List<CaseResult> run(LoadedRulesfile rules, FirstTest first) {
        Path file = Samples.write(folder.resolve("first.yaml"), String.join("\n", first.lines()));
        TestSuite suite = TestSuite.bind(TestFiles.read(List.of(file)), List.of(rules));
        assertThat(suite.problems()).as("%s", first).isEmpty();
        return suite.run();
    }

    private static LoadedRulesfile probe(String condition) {
        return load(Loads.WITH_PROBE, Loads.rule(condition) + "  source: probe\n");
    }

    private static FirstTest first(LoadedRulesfile rules) {
        return FirstTest.of(rules, rules.rule("Probe").orElseThrow(), Optional.empty());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "probe.text startswith /etc/ and probe.keyed[a] contains nginx",
                "probe.number >= 5 and probe.flag = true",
                "probe.address != 10.0.0.1 and probe.text in (a, b)",
                "probe.list intersects (a, b) and not probe.list in (b)",
                "probe.text regex \"a+b\" or probe.text = c",
                "not (probe.text != a or not probe.flag exists) and probe.text = a"
            })
    void plainComparisonsGiveATestThatPasses(String condition) {
        LoadedRulesfile rules = probe(condition);
        assertThat(first(rules).notice()).isEmpty();
        assertThat(run(rules, first(rules)))
                .isNotEmpty()
                .allSatisfy(result -> assertThat(result.finding()).isEmpty());
    }

    @Test
    void anyOtherComparisonLeavesAMarkedBlank() {
        LoadedRulesfile rules = probe("probe.flag = true and probe.text regex \"a+b\"");
        assertThat(first(rules).lines())
                .containsSequence(
                        "    probe.flag: true",
                        "    # TODO: choose a value for `probe.text regex \"a+b\"`",
                        "    probe.text: null");
        assertThat(first(rules).notice().orElseThrow()).contains("marked TODO");
        assertThat(run(rules, first(rules)).get(0).finding()).isPresent();
    }

    @Test
    void theTestOfAnOfficialRuleFailsOnlyIfItSaysSo() {
        List<Path> files = Samples.corpus("rules").stream()
                .filter(file -> file.toString().matches(".*/(official/.*5\\.1\\.0|official-plugins)/.*\\.yaml"))
                .toList();
        List<String> refused = new ArrayList<>();
        int passing = 0;
        for (Path file : files) {
            LoadedRulesfile rules = load(Loads.ALONE, Samples.text(file));
            for (Rule rule : rules.ownRules()) {
                try {
                    FirstTest first = FirstTest.of(rules, rule, Optional.empty());
                    boolean passes = run(rules, first).stream()
                            .allMatch(result -> result.finding().isEmpty());
                    assertThat(passes).as("%s", first).isEqualTo(first.notice().isEmpty());
                    passing += passes ? 1 : 0;
                } catch (Failure none) {
                    refused.add(none.getMessage());
                }
            }
        }
        // That rule is behind a macro which users are meant to override.
        assertThat(refused).singleElement().asString().contains("'All K8s Audit Events'", "consider_all_events");
        assertThat(passing).isGreaterThan(90);
    }
}
