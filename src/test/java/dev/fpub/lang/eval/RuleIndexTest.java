package dev.fpub.lang.eval;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;

import dev.fpub.base.yaml.JsonObject;
import dev.fpub.lang.falco.FalcoVersion;
import dev.fpub.lang.falco.FalcoVersions;
import dev.fpub.lang.rules.Rule;
import dev.fpub.support.Loads;
import dev.fpub.support.Replays;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class RuleIndexTest {
    @Test
    void anEventIsTriedOnlyOnTheRulesThatItsValuesLeaveOpen() {
        String rules = "- {macro: spawned, condition: evt.type = execve}\n"
                + Stream.of(
                                "proc.name = nc",
                                "proc.name in (sh, bash)",
                                "proc.exepath startswith /tmp/",
                                "not proc.name = nc")
                        .map(rest -> Loads.rule("spawned and " + rest)
                                .replace("Probe", rest.replace("(", "").replace(")", "")))
                        .collect(joining());
        Evaluator evaluator = new Evaluator(Loads.load(Loads.ALONE, rules), FalcoVersion.newest());
        Event event =
                Replays.event(new EventReader(evaluator), "syscall", Map.of("evt.type", "execve", "proc.name", "bash"));

        assertThat(evaluator.ofComplete(event).candidates())
                .extracting(Rule::name)
                .containsExactly("proc.name in sh, bash", "not proc.name = nc");
        assertThat(evaluator.ofPartial(event).candidates())
                .extracting(Rule::name)
                .containsExactly("proc.name in sh, bash", "proc.exepath startswith /tmp/", "not proc.name = nc");
    }

    @Test
    void everyRuleThatIsPassedOverIsFalse() {
        RandomRules random = new RandomRules(1);
        String rules = IntStream.range(0, 600)
                .mapToObj(number -> "- "
                        + new JsonObject()
                                .put("rule", "r" + number)
                                .put("desc", "-")
                                .put("condition", random.condition(number % 3))
                                .put("output", "-")
                                .put("priority", "NOTICE")
                                .put("source", "replay")
                        + "\n")
                .filter(rule -> Loads.load(Replays.DEPLOYMENT, rule).loading().covers(FalcoVersions.NEWEST))
                .collect(joining());
        Evaluator evaluator = Replays.evaluator(rules, FalcoVersion.newest());
        EventReader reader = new EventReader(evaluator);
        List<Truth> passedOver = new ArrayList<>();
        for (int round = 0; round < 200; round++) {
            Event event = Replays.event(reader, "replay", Replays.given(random.event()));
            for (Evaluation evaluation : List.of(evaluator.ofComplete(event), evaluator.ofPartial(event))) {
                Set<String> candidates =
                        evaluation.candidates().stream().map(Rule::name).collect(toSet());
                evaluator.activeRules("replay").stream()
                        .filter(rule -> !candidates.contains(rule.name()))
                        .forEach(rule -> passedOver.add(evaluation.matches(rule)));
            }
        }
        assertThat(passedOver).hasSizeGreaterThan(2000).containsOnly(Truth.FALSE);
    }
}
