package dev.fpub.lang.alert;

import static dev.fpub.support.Fpub.fpub;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.fpub.base.yaml.Json;
import dev.fpub.base.yaml.JsonObject;
import dev.fpub.support.Alerts;
import dev.fpub.support.Fpub;
import dev.fpub.support.Run;
import dev.fpub.support.Samples;
import dev.fpub.support.Shell;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Every form of a log gives the alerts that it holds. */
class LogFormsTest {
    private static final String CRI = "2026-01-01T10:00:00.000000001Z stdout ";
    private static final String START_UP = """
            Wed Dec 30 02:12:39 2026: Loading rules from:
            2026-04-06T19:32:23+0000:    /etc/falco/falco_rules.yaml: Ok, with warnings
            In rules content: (/etc/falco/falco_rules.yaml:0:0)
            ------
            - macro: unused
            {"level":"INFO","msg":"Follower found nothing new"}
            {"output":"Falco internal: syscall event drop","output_fields":{},"rule":"Falco internal: syscall event drop","source":"internal"}
            10:00:00.000000000: Debug Falco internal: syscall event drop. 1 system calls dropped (n_drops="1")
            """;

    @TempDir
    Path folder;

    private Run run(String command, String log, Object... flags) {
        return Fpub.PLAIN
                .reading(log)
                .run(
                        command,
                        "- --format json -C",
                        folder,
                        "--rules",
                        Samples.write(folder.resolve("rules.yaml"), Alerts.RULES),
                        Shell.words(flags));
    }

    private Json group(String log) {
        return run("tune", log).ok().json().get("groups").items().get(0);
    }

    private static String quoted(String line) {
        return JsonObject.text(line);
    }

    static Stream<String> forms() {
        JsonObject flat = new JsonObject();
        Alerts.fields()
                .forEach(
                        (name, value) -> flat.put(name.replaceAll("[.\\[]", "_").replace("]", ""), value));
        Stream<String> ofJson = Stream.of(
                "{\"took\":1,\"hits\":{\"hits\":[{\"_source\":{\"rule\":\"Read\",\"output_fields\":" + flat + "}}]}}",
                "{\n\"hits\": {\"hits\": [{\"_source\":\n" + Alerts.json() + "}]}}",
                START_UP + "{\n  " + Alerts.json().substring(1).replaceFirst("}$", "\n}"));
        return Stream.concat(
                ofJson,
                Stream.of(
                                Alerts.json(),
                                Alerts.text(),
                                Alerts.text().replace("10:00:00.000000000", "2026-04-06T19:32:23.711609287+0000"))
                        .flatMap(line -> Stream.of(
                                line,
                                "\uFEFF" + START_UP.replace("\n", "\r\n") + line + "\r\nEvents detected: 1\r\n",
                                "Jan  1 10:00:00 node falco[812]: " + line,
                                "[pod/falco-x/falco] 2026-01-01T10:00:00.000000001Z " + line,
                                CRI + "F " + line,
                                CRI + "P " + line.substring(0, 60) + "\n" + CRI.replace("out", "err") + "F a warning\n"
                                        + CRI + "F " + line.substring(60),
                                "{\"log\":" + quoted(line + "\n")
                                        + ",\"stream\":\"stdout\",\"time\":\"2026-01-01T10:00:00Z\"}",
                                "{\"labels\":{\"rule\":\"Read\"},\"line\":" + quoted(line) + "}",
                                "{\"data\":{\"result\":[{\"stream\":{\"rule\":\"Read\"},\"values\":[[\"1767261600000000000\","
                                        + quoted(line) + "]]}]}}")));
    }

    @ParameterizedTest
    @MethodSource("forms")
    void eachFormGivesTheSameAlertToEvalTuneAndATest(String log) {
        Samples.write(folder.resolve("falco.txt"), log);
        Samples.write(folder.resolve("tests/a.yaml"), "- {rule: Read, fires: {a: {alerts: ../falco.txt}}}");

        assertThat(run("eval", log).ok().json().get("events").items())
                .singleElement()
                .satisfies(event -> assertThat(event.get("verdict").text()).isEqualTo("fires"));
        assertThat(group(log).get("id")).isEqualTo(group(Alerts.json()).get("id"));
        fpub("test --rules rules.yaml -C", folder).ok().prints("1 case: 1 passed");
    }

    @Test
    void dockerCutsALongLineIntoParts() {
        String line = Alerts.json("proc.cmdline", "x".repeat(9000)) + "\n";
        String log = Stream.of(line.substring(0, 16384), line.substring(16384))
                .map(part -> "{\"log\":" + quoted(part) + ",\"stream\":\"stdout\",\"time\":\"t\"}\n")
                .collect(joining());

        assertThat(group(log).get("count").number(0)).isEqualTo(1);
    }

    @Test
    void otherLinesAreCountedButADamagedAlertOrNoAlertIsAnError() {
        Json result = run("eval", START_UP + Alerts.json()).ok().json();
        assertThat(result.get("passedOver").number(0)).isEqualTo(8);
        assertThat(result.get("events").items().get(0).get("line").number(0)).isEqualTo(9);

        run("eval", START_UP).exits(2).says("none of the 8 lines is an alert");
        for (String damaged : List.of(
                Alerts.json().substring(0, 90),
                Alerts.json().substring(90),
                "node falco: " + Alerts.json().substring(0, 90),
                CRI + "P {",
                Alerts.text().substring(0, 23))) {
            run("eval", Alerts.json() + "\n" + damaged).exits(2).says("standard input:2: this alert is cut short");
        }
        run("eval", Alerts.text().replace("A secret", "A file"))
                .exits(2)
                .says("standard input:1: no rule has", "json_output");
    }

    @Test
    void aValueThatImitatesTheTextAroundItIsNotKnown() {
        String log = Alerts.text(
                "fd.name", "/keys/a gparent=b parent=c proc_exepath=/bin/tar command=x", "proc.exepath", "/tmp/evil");
        Path own = Samples.write(folder.resolve("own.yaml"), Alerts.excusing("proc.exepath", "/bin/tar"));

        run("eval", log, "--rules", own).ok().prints("\"verdict\":\"undecided\",\"missing\":[\"proc.exepath\"]");
        run("eval", Alerts.text("proc.cmdline", "a terminal=1"), "--rules", own)
                .ok()
                .prints("\"verdict\":\"silenced\"");
        assertThat(group(log).get("refusal").get("fix").text()).contains("json_output");
    }

    @Test
    void rulesWithOneOutputAreToldApartByTheirConditionsOrNotAtAll() {
        String twin = Alerts.RULES.substring(Alerts.RULES.indexOf("- rule:")).replace("rule: Read", "rule: Twin");

        run("eval", Alerts.text(), "--rules", Samples.write(folder.resolve("a.yaml"), twin))
                .exits(2)
                .says("'Read' or 'Twin'", "json_output");
        run(
                        "eval",
                        Alerts.text(),
                        "--rules",
                        Samples.write(folder.resolve("b.yaml"), twin.replace("in (secrets)", "= /x")))
                .ok()
                .prints("\"rule\":\"Read\"");
    }
}
