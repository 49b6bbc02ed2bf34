package dev.fpub.lang.eval;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.fpub.base.yaml.JsonObject;
import dev.fpub.lang.falco.FalcoChoice;
import dev.fpub.lang.falco.FalcoVersion;
import dev.fpub.lang.rules.Rule;
import dev.fpub.support.Loads;
import dev.fpub.support.Peers;
import dev.fpub.support.RealFalco;
import dev.fpub.support.ReplayedFalco;
import dev.fpub.support.Replays;
import dev.fpub.support.Sweep;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Has the real Falco that FALCO or the PATH leads to evaluate seeded conditions on seeded events, through replay.c. */
class AgainstFalcoIT {
    @TempDir
    Path folder;

    static List<Integer> seeds() {
        return Sweep.points("random rules", 12, 2);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void randomConditionsFireAndPrintAsInFalco(int seed) throws IOException {
        RealFalco falco = new RealFalco(Peers.find("falco"), folder);
        FalcoVersion release = FalcoChoice.parse(falco.release()).known().list().get(0);
        RandomRules random = new RandomRules(seed);
        String rules = IntStream.range(0, 600)
                .mapToObj(number -> "- "
                        + new JsonObject()
                                .put("rule", "r" + number)
                                .put("desc", "-")
                                .put("condition", random.condition(2))
                                .put("output", "%evt.num r" + number + " " + random.output() + " END")
                                .put("priority", "NOTICE")
                                .put("source", "replay")
                        + "\n")
                .filter(rule -> Loads.load(Replays.DEPLOYMENT, rule).loading().contains(release))
                .collect(joining());
        List<Map<String, List<String>>> events =
                Stream.generate(random::event).limit(100).toList();

        Map<String, String> alerts = alerts(falco, rules, events);
        Evaluator evaluator = Replays.evaluator(rules, release);
        EventReader reader = new EventReader(evaluator);
        Map<String, String> differing = new TreeMap<>();
        for (int number = 0; number < events.size(); number++) {
            Map<String, Object> fields = Replays.given(events.get(number));
            fields.put("evt.num", number + 1L);
            Evaluation event = evaluator.ofComplete(Replays.event(reader, "replay", fields));
            for (Rule rule : evaluator.activeRules("replay")) {
                String falcos = alerts.get((number + 1) + " " + rule.name());
                if (event.matches(rule) != Truth.of(falcos != null)) {
                    differing.putIfAbsent(rule.name(), Reason.of(rule, event) + "\n");
                } else if (falcos != null
                        && !event.output(rule).contains("\uFFFD")
                        && !falcos.equals(event.output(rule))) {
                    differing.putIfAbsent(rule.output().toString(), falcos + " is " + event.output(rule) + "\n");
                }
            }
        }
        assertThat(alerts).hasSizeGreaterThan(2000);
        assertThat(differing).isEmpty();
    }

    /** Each alert's text, by its event's number and its rule. */
    private Map<String, String> alerts(RealFalco falco, String rules, List<Map<String, List<String>>> events)
            throws IOException {
        // The alerts are read as text, since before 0.44 Falco stops if one in JSON has a byte that is not UTF-8.
        return Pattern.compile("(?s)Notice ((\\d+ r\\d+) .*? END)")
                .matcher(new ReplayedFalco(falco, folder).log(rules, events, ""))
                .results()
                .collect(Collectors.toMap(alert -> alert.group(2), alert -> alert.group(1)));
    }
}
