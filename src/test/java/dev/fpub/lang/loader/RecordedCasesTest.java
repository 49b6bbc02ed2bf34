package dev.fpub.lang.loader;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.fpub.base.problem.Finding;
import dev.fpub.base.problem.FindingId;
import dev.fpub.base.yaml.Json;
import dev.fpub.lang.binding.EventTypes;
import dev.fpub.lang.falco.FalcoChoice;
import dev.fpub.lang.rules.Item;
import dev.fpub.lang.rules.RuleSet;
import dev.fpub.support.Loads;
import dev.fpub.support.Run;
import dev.fpub.support.Samples;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Compares the loader with the recorded verdicts of real Falcos. */
class RecordedCasesTest {
    /** The cases on which fpub differs on purpose. docs/rules.md lists them too. */
    private static final Map<String, String> DIFFERENCES = Map.of(
            "type: json.value[/a] = b",
            "the field is a known plugin's, so fpub warns that the rules do not require that plugin");

    private static List<Json> cases() {
        return Samples.text(Samples.FALCO_RECORDS.resolve("cases.jsonl"))
                .lines()
                .map(line -> Json.parseOrEmpty(line.getBytes(UTF_8)))
                .toList();
    }

    private static LoadedRules load(Json recorded) {
        return Loads.load(
                recorded.get("plugin").isTrue() ? Loads.WITH_PROBE : Loads.ALONE,
                Run.texts(recorded.get("files")).toArray(String[]::new));
    }

    @Test
    void everyCaseLoadsWhereFalcoLoadsIt() {
        List<Json> cases = cases();
        List<String> differing = cases.stream()
                .filter(recorded -> !load(recorded)
                        .loading()
                        .names()
                        .equals(recorded.get("falco").members().entrySet().stream()
                                .filter(verdict ->
                                        verdict.getValue().get("loads").isTrue())
                                .map(Map.Entry::getKey)
                                .toList()))
                .map(recorded -> recorded.get("id").text())
                .toList();
        assertThat(cases).hasSizeGreaterThan(500);
        assertThat(differing).containsExactlyInAnyOrderElementsOf(DIFFERENCES.keySet());
    }

    @Test
    void eventTypesAreThoseThatFalcoFinds() {
        int compared = 0;
        for (Json recorded : cases()) {
            for (Map.Entry<String, Json> verdict :
                    recorded.get("falco").members().entrySet()) {
                Json events = verdict.getValue().get("events");
                if (!events.isPresent()) {
                    continue;
                }
                RuleSet rules = load(recorded).ruleSet();
                EventTypes types = rules.eventTypes(
                                rules.find(Item.Kind.RULE, "Probe").orElseThrow(),
                                FalcoChoice.parse(verdict.getKey())
                                        .known()
                                        .list()
                                        .get(0))
                        .holding();
                // Falco gives every rule the asynchronous events too.
                Object found = types.isNearlyAll()
                        ? "many"
                        : Stream.concat(types.names().stream(), Stream.of("asyncevent"))
                                .distinct()
                                .sorted()
                                .toList();
                assertThat(found)
                        .as("%s on %s", recorded.get("id").text(), verdict.getKey())
                        .isEqualTo(events.value());
                compared++;
            }
        }
        assertThat(compared).isGreaterThan(150);
    }

    @Test
    void warnsWhereFalcoWarnsOfEventTypes() {
        for (Json recorded : cases()) {
            Json newest = recorded.get("falco").get("0.44");
            if (newest.get("loads").isTrue()) {
                List<Finding> findings = load(recorded).verdict().findings().stream()
                        .filter(finding ->
                                finding.falco().isEmpty() || finding.falco().contains("0.44"))
                        .toList();
                boolean warned = findings.stream()
                        .anyMatch(finding -> finding.id() == FindingId.RULES_EVERY_EVENT
                                || finding.id() == FindingId.RULES_NO_EVENT);
                // A rule that can never fire gets that warning in place of one about its event types.
                boolean isDead =
                        findings.stream().anyMatch(finding -> finding.message().contains("can never fire"));
                assertThat(warned)
                        .as(recorded.get("id").text())
                        .isEqualTo(!isDead && Run.texts(newest.get("warnings")).contains("LOAD_NO_EVTTYPE"));
            }
        }
    }

    @Test
    void noRealFileGetsAnErrorAndTheDefaultRulesGetNoWarning() {
        List<Path> files = Samples.corpus("rules");
        assertThat(files).isNotEmpty().allSatisfy(file -> {
            List<Finding> findings =
                    Loads.load(Loads.ALONE, Samples.text(file)).verdict().findings();
            assertThat(findings)
                    .as(file.toString())
                    .noneMatch(finding -> finding.isError() || file.toString().contains("5.1.0"));
        });
    }
}
