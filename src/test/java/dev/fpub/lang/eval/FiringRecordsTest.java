package dev.fpub.lang.eval;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.fail;

import dev.fpub.base.yaml.Json;
import dev.fpub.lang.falco.FalcoChoice;
import dev.fpub.lang.falco.FalcoVersion;
import dev.fpub.lang.rules.Rule;
import dev.fpub.support.Replays;
import dev.fpub.support.Run;
import dev.fpub.support.Samples;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Compares the evaluator with what Falco 0.44.1 answered to generated conditions and events. */
class FiringRecordsTest {
    private static final FalcoVersion RECORDED =
            FalcoChoice.parse("0.44").known().list().get(0);

    private static Path folder(String kind) {
        return Samples.FALCO_RECORDS.resolve("firing").resolve(kind);
    }

    private static Evaluator evaluator(String kind) {
        return Replays.evaluator(Samples.text(folder(kind).resolve("rules.yaml")), RECORDED);
    }

    @ParameterizedTest
    @ValueSource(strings = {"typed", "syscall"})
    void everyRecordGivesFalcosAnswer(String kind) {
        Evaluator evaluator = evaluator(kind);
        EventReader reader = new EventReader(evaluator);
        Map<String, String> differing = new TreeMap<>();
        List<Json> records = Replays.records(folder(kind));
        for (Json record : records) {
            String source = record.get("source").text();
            Evaluation event = evaluator.ofPartial(Replays.event(reader, source, Replays.fields(record, folder(kind))));
            Set<String> fires = Set.copyOf(Run.texts(record.get("fires")));
            evaluator.activeRules(source).stream()
                    .filter(rule -> event.matches(rule) != Truth.of(fires.contains(rule.name())))
                    .forEach(rule -> differing.putIfAbsent(rule.name(), Reason.of(rule, event) + "\n"));
        }
        assertThat(records).hasSizeGreaterThan(100);
        assertThat(differing).isEmpty();
    }

    /** Falco's answer is the one with every field known, so an answer from fewer fields must be the same or undecided. */
    @ParameterizedTest
    @ValueSource(strings = {"typed", "syscall"})
    void aDecidedAnswerNeverChangesWhenMoreFieldsBecomeKnown(String kind) {
        Evaluator evaluator = evaluator(kind);
        EventReader reader = new EventReader(evaluator);
        Random random = new Random(21);
        Map<Truth, Integer> seen = new EnumMap<>(Truth.class);
        for (Json record : Replays.records(folder(kind))) {
            String source = record.get("source").text();
            Set<String> fires = Set.copyOf(Run.texts(record.get("fires")));
            Map<String, Object> fields = Replays.fields(record, folder(kind));
            Map<String, Truth> withMore = new HashMap<>();
            while (!fields.isEmpty()) {
                fields.keySet().removeIf(name -> random.nextInt(3) == 0);
                Evaluation event = evaluator.ofPartial(Replays.event(reader, source, fields));
                for (Rule rule : evaluator.activeRules(source)) {
                    Truth truth = event.matches(rule);
                    Truth before = withMore.getOrDefault(rule.name(), Truth.of(fires.contains(rule.name())));
                    if (truth != Truth.UNDECIDED && truth != before && !restsOnAnAssumption(rule, event, record)) {
                        fail("%s was %s with more fields than %s", Reason.of(rule, event), before, fields);
                    }
                    withMore.put(rule.name(), truth);
                    seen.merge(truth, 1, Integer::sum);
                }
            }
        }
        assertThat(seen).containsOnlyKeys(Truth.values());
    }

    /** With nothing else known, a path is taken for that of a file that was opened. A failed open has no fd.filename. */
    private static boolean restsOnAnAssumption(Rule rule, Evaluation event, Json record) {
        return record.get("output_fields").get("evt.failed").isTrue()
                && event.field("fd.filename").isKnown()
                && rule.condition().toString().contains("fd.filename");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "fd.directory",
                "fd.filename",
                "fd.typechar",
                "fd.cip",
                "fd.sip",
                "fd.cport",
                "fd.sport",
                "evt.is_open_read",
                "evt.is_open_write",
                "evt.failed",
                "evt.res",
                "evt.dir",
                "fs.path.name",
                "proc.pname",
                "proc.aname[1]",
                "proc.pexepath",
                "proc.pcmdline",
                "proc.cmdline",
                "proc.args"
            })
    void aDerivedFieldIsWhatFalcoPrinted(String name) {
        Evaluator evaluator = Replays.evaluator(Samples.SYSCALL_RULES, RECORDED);
        EventReader reader = new EventReader(evaluator);
        int derived = 0;
        for (Json record : Replays.records(folder("syscall"))) {
            Map<String, Object> fields = Replays.fields(record, folder("syscall"));
            FieldValue printed = Replays.event(reader, "syscall", fields).given(name);
            fields.remove(name);
            FieldValue value = evaluator
                    .ofPartial(Replays.event(reader, "syscall", fields))
                    .field(name);
            if (!value.isUnknown()) {
                assertThat(value).as("%s", fields).isEqualTo(printed);
                derived += value.isKnown() ? 1 : 0;
            }
        }
        assertThat(derived).isPositive();
    }

    @Test
    void theDefaultRulesFireAndPrintAsInFalco() {
        Path folder = Samples.shared("FPUB_FALCO_CASES").resolve("firing/syscall");
        Evaluator evaluator = Replays.evaluator(
                Samples.text(
                        Samples.shared("FPUB_CORPUS").resolve("rules/official/falco-rules/5.1.0/falco_rules.yaml")),
                RECORDED);
        EventReader reader = new EventReader(evaluator);
        int alerts = 0;
        for (Json record : Replays.records(folder)) {
            Evaluation event = evaluator.ofComplete(Replays.event(reader, "syscall", Replays.fields(record, folder)));
            Map<String, String> expected = new TreeMap<>();
            record.get("official")
                    .members()
                    .forEach((rule, alert) -> expected.put(rule, alert.text().replaceFirst("\\w+ ", "")));
            assertThat(evaluator.activeRules("syscall").stream()
                            .filter(rule -> event.matches(rule) == Truth.TRUE)
                            .collect(Collectors.toMap(Rule::name, event::output)))
                    .isEqualTo(expected);
            alerts += expected.size();
        }
        assertThat(alerts).isGreaterThan(50);
    }
}
