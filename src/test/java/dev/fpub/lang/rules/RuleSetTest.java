package dev.fpub.lang.rules;

import static org.assertj.core.api.Assertions.assertThat;

import dev.fpub.base.problem.Finding;
import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.Location;
import dev.fpub.base.version.Need;
import dev.fpub.lang.diff.RulesDiff;
import dev.fpub.lang.loader.LoadedRules;
import dev.fpub.publishing.check.RulesCheck;
import dev.fpub.support.Loads;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the loader keeps, and that the verdict, the metadata and the differences agree on it. */
class RuleSetTest {
    private static final String RULE = Loads.rule("evt.type = open");

    @Test
    void aRuleKeepsItsPlaceAndTakesOnItsOverrides() {
        RuleSet rules = Loads.load(Loads.ALONE, RULE + "  tags: [a]\n" + RULE.replace("Probe", "Later"), """
                - rule: Probe
                  condition: and proc.name = cat
                  priority: ERROR
                  enabled: no
                  tags: [b]
                  override: {condition: append, priority: replace, enabled: replace, tags: append}
                """)
                .ruleSet();
        Rule rule = rules.all(Rule.class).get(0);
        assertThat(rules.items().keySet()).containsExactly("rule 'Probe'", "rule 'Later'");
        assertThat(rule.condition()).hasToString("evt.type = open and proc.name = cat");
        assertThat(rule.priority()).contains(Priority.ERROR);
        assertThat(rule.isEnabled()).isFalse();
        assertThat(rule.tags()).containsExactly("a", "b");
        assertThat(rule.provenance().values("condition"))
                .extracting(part -> part.file().installedName())
                .containsExactly("1.yaml", "2.yaml");
    }

    @Test
    void aKeyThatFalcoIgnoresIsNoDifference() {
        String appended = RULE + "- rule: Probe\n  append: true\n  condition: and fd.num > 2\n";
        LoadedRules after = Loads.load(Loads.ALONE, appended + "  enabled: false\n");
        assertThat(after.verdict().findings())
                .anyMatch(finding -> finding.message().contains("'enabled', which Falco ignores"));
        assertThat(RulesDiff.between(Loads.load(Loads.ALONE, appended), after).changes())
                .isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"0x1f,0.31.0", "31,0.31.0", "017,0.15.0", "0.31.0,0.31.0", "0.31.0-rc1,0.31.0-rc1", "0.31.0.7,0.31.0"})
    void theMetadataStatesTheEngineThatFalcoReads(String written, String stated) {
        LoadedRules load = Loads.load(Loads.ALONE, "- required_engine_version: " + written + "\n" + RULE);
        assertThat(load.rules().requirements()).containsExactly(new Need(Need.ENGINE, stated));
        assertThat(new RulesCheck("r", load, List.of(), Location.NOWHERE).findings())
                .isEmpty();
    }

    @Test
    void aPluginVersionThatOnlyFalcoctlReadsIsAnErrorAndStillMetadata() {
        LoadedRules load = Loads.load(Loads.ALONE, "- required_plugin_versions: [{name: json, version: 0.7}]\n");
        assertThat(load.rules().dependencies()).hasToString("[json:0.7]");
        assertThat(load.rules().unreadable()).isEmpty();
        assertThat(load.verdict().findings())
                .extracting(Finding::id)
                .containsExactly(FindingId.RULES_BAD_PLUGIN_REQUIREMENT);
    }
}
