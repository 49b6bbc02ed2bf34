package dev.fpub.lang.testing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.fpub.base.problem.Failure;
import dev.fpub.lang.falco.FalcoChoice;
import dev.fpub.lang.loader.Deployment;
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

/** A first test must pass as it is printed. */
class FirstTestTest {
    @TempDir
    Path folder;

    private static LoadedRulesfile load(Deployment deployment, String rules) {
        return LoadedRulesfile.of(
                "rules",
                new Deployment(
                                Loads.rules(List.of(rules)),
                                deployment.base(),
                                deployment.plugins(),
                                FalcoChoice.NONE,
                                /* matchesAll= */ true)
                        .load());
    }

    private void assertPasses(LoadedRulesfile rules, Rule rule) {
        FirstTest first = FirstTest.of(rules, rule, Optional.empty());
        Path file = Samples.write(folder.resolve("first.yaml"), String.join("\n", first.lines()));
        TestSuite suite = TestSuite.bind(TestFiles.read(List.of(file)), List.of(rules));
        assertThat(suite.problems()).as("%s", first).isEmpty();
        assertThat(suite.run())
                .as("%s", first)
                .hasSize(2)
                .allSatisfy(result -> assertThat(result.finding()).isEmpty());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "probe.text startswith /etc/ and probe.text endswith .conf and probe.text contains nginx",
                "probe.text regex \"(ab|c)+[0-9]{2}\\\\.[[:upper:]]?\"",
                "probe.text glob \"/home/*/[a-c]?\" and probe.keyed[a] pmatch (/usr/*/x)",
                "b64(probe.text) contains secret and len(probe.indexed[1]) > 3",
                "probe.number > 5 and probe.number < 7 and probe.flag = true",
                "probe.network in (10.0.0.0/8) and probe.address != 192.0.2.1",
                "probe.list intersects (a, b) and not probe.list in (b)",
                "probe.text = val(probe.keyed[k])",
                "(probe.text = a or probe.text = b) and not probe.text = a",
                "not (probe.text != a or not probe.flag exists) and probe.number exists"
            })
    void findsAnEventForEachKindOfComparison(String condition) {
        LoadedRulesfile rules = load(Loads.WITH_PROBE, Loads.rule(condition) + "  source: probe\n");
        assertPasses(rules, rules.rule("Probe").orElseThrow());
    }

    @Test
    void findsAnEventForEveryOfficialRuleThatCanFire() {
        List<Path> files = Samples.corpus("rules").stream()
                .filter(file -> file.toString().matches(".*/(official/.*5\\.1\\.0|official-plugins)/.*\\.yaml"))
                .toList();
        List<String> unsolved = new ArrayList<>();
        int solved = 0;
        for (Path file : files) {
            LoadedRulesfile rules = load(Loads.ALONE, Samples.text(file));
            for (Rule rule : rules.ownRules()) {
                try {
                    assertPasses(rules, rule);
                    solved++;
                } catch (Failure none) {
                    unsolved.add(none.getMessage());
                }
            }
        }
        // That rule is behind a macro which users are meant to override.
        assertThat(unsolved).singleElement().asString().contains("'All K8s Audit Events'", "consider_all_events");
        assertThat(solved).isGreaterThan(80);
    }
}
