package dev.fpub.command.tune;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.fpub.base.yaml.JsonObject;
import dev.fpub.support.Alerts;
import dev.fpub.support.Fpub;
import dev.fpub.support.Peers;
import dev.fpub.support.RealFalco;
import dev.fpub.support.ReplayedFalco;
import dev.fpub.support.Repo;
import dev.fpub.support.Samples;
import dev.fpub.support.Shell;
import dev.fpub.support.Sweep;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The real Falco shows that an exception on an odd value matches that value, and no other. */
class AgainstFalcoIT {
    private static final String RULES = """
            - required_engine_version: 0.31.0
            - {list: tools, items: [curl, wget]}
            - {list: nothing, items: []}
            - {rule: Any, desc: d, condition: replay.number > 0, output: 'Seen %evt.num text=%replay.text', priority: NOTICE, source: replay}
            """;

    private static final List<String> PIECES = List.of(
            "\"",
            "'",
            "\\",
            "(",
            ")",
            "[",
            "]",
            "{{",
            "${",
            "}",
            ",",
            "=",
            " ",
            " ",
            "#",
            ": ",
            "*",
            "?",
            "%",
            "\n",
            "\t",
            "é",
            "\u202E",
            "tools",
            " tools ",
            "(nothing)",
            "curl",
            "replay.other",
            "val(replay.text)",
            " or replay.number > 0",
            "\\n",
            "null",
            "- ",
            "0x1");

    @TempDir
    Path folder;

    static List<Integer> seeds() {
        return Sweep.points("odd values", 12, 2);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void eachExceptionMatchesItsOwnValueAndNoOther(int seed) throws IOException {
        ReplayedFalco falco = new ReplayedFalco(new RealFalco(Peers.find("falco"), folder), folder);
        Random random = new Random(seed);
        List<String> accepted = Stream.concat(
                        Stream.of("tools", "a tools b", "", "a\\", "replay.other"),
                        Stream.generate(() -> random.ints(1 + random.nextInt(5), 0, PIECES.size())
                                .mapToObj(PIECES::get)
                                .collect(joining())))
                .distinct()
                .limit(40)
                .toList();
        List<String> values = Stream.concat(
                        accepted.stream(),
                        accepted.stream()
                                .flatMap(value -> Stream.of(
                                        value + "x",
                                        " " + value,
                                        value.replace("tools", "curl"),
                                        value.replace("tools", "curl, wget"),
                                        value.replace("nothing", ""),
                                        value.replaceAll("[*?]", "x"),
                                        value.replace("\\n", "\n"),
                                        value.replaceAll("[\"'\\\\]", ""),
                                        value.strip())))
                .distinct()
                .toList();
        List<Map<String, List<String>>> events = values.stream()
                .map(value -> Map.of("replay.text", List.of(value), "replay.number", List.of("1")))
                .toList();
        assertThat(alerting(falco.log(RULES, events, ""))).hasSameSizeAs(values);
        Repo repo = Repo.empty(folder.resolve("project"))
                .write("fpub.yaml", "plugins: []\nrulesfiles: [{name: own}]\nplugin-files: [../libreplay.so]\n")
                .write("rules/own.yaml", RULES);

        for (String value : accepted) {

            repo.write(
                    "falco.log",
                    new JsonObject()
                            .put("rule", "Any")
                            .put("output_fields", Map.of("replay.text", value))
                            .toString());
            String id = repo.fpub("tune falco.log --format json")
                    .ok()
                    .json()
                    .get("groups")
                    .items()
                    .get(0)
                    .get("id")
                    .text();
            repo.fpub("tune falco.log --accept", id, Shell.word("--reason=for " + value))
                    .ok();
        }

        assertThat(alerting(falco.log(repo.read("rules/own.yaml"), events, "")).map(number -> values.get(number - 1)))
                .containsExactlyElementsOf(values.subList(accepted.size(), values.size()));
    }

    private static Stream<Integer> alerting(String log) {
        return Pattern.compile("Notice Seen (\\d+)")
                .matcher(log)
                .results()
                .map(alert -> Integer.valueOf(alert.group(1)));
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "-o json_output=true", "-o time_format_iso_8601=true"})
    void falcosOwnLogGoesThroughEval(String flags) throws IOException {
        String log = new ReplayedFalco(new RealFalco(Peers.find("falco"), folder), folder)
                .log(
                        RULES,
                        Stream.of("a b", "a\nb", "a")
                                .map(value -> Map.of("replay.text", List.of(value), "replay.number", List.of("1")))
                                .toList(),
                        flags);
        Samples.write(
                folder.resolve("own.yaml"), Alerts.excusing("replay.text", "a").replace("Read", "Any"));

        assertThat(Fpub.PLAIN
                        .reading(log)
                        .run(
                                "eval - --rules rules.yaml --rules own.yaml --plugin libreplay.so --format json -C",
                                folder)
                        .ok()
                        .json()
                        .get("events")
                        .items())
                .extracting(event -> event.get("verdict").text())
                .containsExactly("fires", flags.contains("json") ? "fires" : "undecided", "silenced");
    }
}
