package dev.fpub.lang.eval;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Location;
import dev.fpub.base.yaml.Json;
import dev.fpub.base.yaml.Yaml;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * An event as a file has it: one of Falco's alerts, or a plain map of fields.
 *
 * @param alertOf the rule that raised the alert. It is empty text for an alert that names none, and absent for a plain map
 * @param time as an alert has it, or empty text
 * @param fields each value is null, text, a number, a boolean, a list, a map or {@link #UNCLEAR}
 */
public record WrittenEvent(
        Location location,
        Optional<String> source,
        Optional<String> alertOf,
        String time,
        Map<String, @Nullable Object> fields) {
    /** The value of a field that a text alert prints, where it is not certain which part of the text that is. */
    public static final Object UNCLEAR = new Object();

    private static final String ALERT_FIELDS = "output_fields";
    private static final String SOURCE = "source";

    /** Throws if the value is no event. */
    public static WrittenEvent of(Json value, Location location) {
        if (!value.isObject()) {
            throw Failure.usage(
                    location,
                    "this is not an event",
                    "Give one of Falco's JSON alerts, or a map of fields such as {\"proc.name\": \"bash\"}.");
        }
        boolean isAlert = value.get(ALERT_FIELDS).isObject();
        if (!isAlert
                && (value.get("rule").isPresent() || value.get(ALERT_FIELDS).isPresent())) {
            throw Failure.usage(
                    location,
                    "this alert has no map under " + ALERT_FIELDS,
                    "Set json_include_output_fields_property to true in falco.yaml.");
        }
        Map<String, @Nullable Object> fields = new LinkedHashMap<>();
        if ((isAlert ? value.get(ALERT_FIELDS) : value).value() instanceof Map<?, ?> given) {
            given.forEach((key, member) -> fields.put(key.toString(), member));
        }
        fields.remove(SOURCE);
        Optional<String> source = Optional.of(value.get(SOURCE).text())
                .filter(name -> !name.isEmpty())
                .or(() -> Optional.ofNullable(fields.get("evt.source")).map(Object::toString));
        return new WrittenEvent(
                location,
                source,
                isAlert ? Optional.of(value.get("rule").text()) : Optional.empty(),
                isAlert ? value.get("time").text() : "",
                fields);
    }

    /** A YAML value in the form of {@link #fields}. Every scalar stays text, since only the field's type says what it is. */
    public static @Nullable Object plain(Yaml value) {
        if (value instanceof Yaml.Mapping) {
            Map<String, @Nullable Object> map = new LinkedHashMap<>();
            value.fields().forEach((key, field) -> map.put(key, plain(field.value())));
            return map;
        }
        return value instanceof Yaml.Sequence
                ? value.items().stream()
                        .map(item -> Objects.requireNonNullElse(plain(item), Map.of()))
                        .toList()
                : value.isPresent() ? value.text() : null;
    }
}
