package dev.fpub.lang.eval;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.fpub.base.yaml.JsonObject;
import dev.fpub.base.yaml.YamlText;
import dev.fpub.lang.falco.FalcoChoice;
import dev.fpub.lang.falco.FalcoVersion;
import dev.fpub.lang.falco.FieldType;
import dev.fpub.lang.rules.Rule;
import dev.fpub.support.Loads;
import dev.fpub.support.Peers;
import dev.fpub.support.RealFalco;
import dev.fpub.support.Replays;
import dev.fpub.support.Samples;
import dev.fpub.support.Shell;
import dev.fpub.support.Sweep;
import java.io.IOException;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Arrays;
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
    private static final long EPOCH_NANOS = 1_700_000_000_000_000_000L;
    private static final int PLUGIN_ID = 999;
    private static final short PLUGIN_EVENT = 322;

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
        Path plugin = folder.resolve("libreplay.so");
        Shell.in(Shell.CHECKOUT)
                .run(
                        "gcc -shared -fPIC -DNAME=\"replay\" -DSOURCE=\"replay\" -DVERSION=\"0.1.0\" -DID=" + PLUGIN_ID,
                        Shell.word("-DFIELDS="
                                + YamlText.flow(new JsonObject()
                                        .put("all", Replays.FIELDS)
                                        .toString()
                                        .replaceAll("^\\{\"all\":|}$", ""))),
                        "-o",
                        plugin,
                        Samples.FALCO_RECORDS.resolve("replay.c"))
                .ok();
        Path configuration = Samples.write(
                folder.resolve("replay.yaml"),
                new JsonObject()
                        .put("engine", Map.of("kind", "nodriver"))
                        .put(
                                "plugins",
                                List.of(Map.of(
                                        "name",
                                        "replay",
                                        "library_path",
                                        plugin,
                                        "init_config",
                                        Samples.write(folder.resolve("events"), encoded(events)),
                                        "open_params",
                                        "")))
                        .put("load_plugins", List.of("replay"))
                        .put("rule_matching", "all")
                        .put(
                                "file_output",
                                Map.of("enabled", true, "keep_alive", true, "filename", folder.resolve("alerts")))
                        .toString());
        Shell.in(folder)
                .run(
                        falco.program(),
                        "-c",
                        configuration,
                        "--disable-source syscall -r",
                        Samples.write(folder.resolve("rules.yaml"), rules))
                .ok();
        // The alerts are read as text, since before 0.44 Falco stops if one in JSON has a byte that is not UTF-8.
        return Pattern.compile("(?s)Notice ((\\d+ r\\d+) .*? END)")
                .matcher(Samples.text(folder.resolve("alerts")))
                .results()
                .collect(Collectors.toMap(alert -> alert.group(2), alert -> alert.group(1)));
    }

    /** In the form that replay.c describes. */
    private static byte[] encoded(List<Map<String, List<String>>> events) throws IOException {
        ByteBuffer out = ByteBuffer.allocate(1 << 20).order(ByteOrder.LITTLE_ENDIAN);
        for (int number = 0; number < events.size(); number++) {
            int length = 39;
            out.putInt(length)
                    .putLong(EPOCH_NANOS + number * 1_000_000L)
                    .putLong(-1)
                    .putInt(length)
                    .putShort(PLUGIN_EVENT)
                    .putInt(2)
                    .putInt(4)
                    .putInt(1)
                    .putInt(PLUGIN_ID)
                    .put((byte) 0);
            out.putInt(events.get(number).size());
            for (Map.Entry<String, List<String>> field : events.get(number).entrySet()) {
                out.putInt(field.getKey().length())
                        .put(field.getKey().getBytes(UTF_8))
                        .putInt(field.getValue().size());
                for (String value : field.getValue()) {
                    byte[] bytes = encoded(
                            value,
                            Replays.PLUGIN
                                    .fields()
                                    .get(field.getKey().replace("[a]", ""))
                                    .type());
                    out.putInt(bytes.length).put(bytes);
                }
            }
        }
        return Arrays.copyOf(out.array(), out.position());
    }

    private static byte[] encoded(String value, FieldType type) throws IOException {
        return switch (type.family()) {
            case TEXT -> (value + "\0").getBytes(UTF_8);
            case BOOLEAN -> new byte[] {(byte) (value.equals("true") ? 1 : 0), 0, 0, 0};
            case NUMBER ->
                ByteBuffer.allocate(Long.BYTES)
                        .order(ByteOrder.LITTLE_ENDIAN)
                        .putLong(Long.parseUnsignedLong(value))
                        .array();
            default -> InetAddress.getAllByName(value)[0].getAddress();
        };
    }
}
