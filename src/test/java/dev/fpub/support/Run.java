package dev.fpub.support;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.fpub.base.yaml.Json;
import java.util.List;

/** How a command ended. */
public record Run(int exitCode, String out, String err) {
    public Run ok() {
        return exits(0);
    }

    public Run exits(int expected) {
        assertThat(exitCode).as("exit code after:%n%s%s", out, err).isEqualTo(expected);
        return this;
    }

    public Run says(String... parts) {
        assertThat(err).contains(parts);
        return this;
    }

    public Run prints(String... parts) {
        assertThat(out).contains(parts);
        return this;
    }

    public Json json() {
        return Json.parse(out.getBytes(UTF_8))
                .orElseThrow(() -> new AssertionError("not one JSON document: " + out + err));
    }

    public Json artifact(int position) {
        return json().get("artifacts").items().get(position);
    }

    /** The value of one key for each artifact. */
    public List<String> each(String key) {
        return json().get("artifacts").items().stream()
                .map(artifact -> String.valueOf(artifact.get(key).value()))
                .toList();
    }

    /** Each finding as "severity id". */
    public List<String> findings() {
        return json().get("findings").items().stream()
                .map(finding ->
                        finding.get("severity").text() + " " + finding.get("id").text())
                .toList();
    }

    public String digest() {
        return out.lines().findFirst().orElseThrow().replaceFirst(".*@", "");
    }

    public static List<String> texts(Json list) {
        return list.items().stream().map(Json::text).toList();
    }
}
