package dev.fpub.lang.testing;

import static java.util.Objects.requireNonNull;

import dev.fpub.base.files.PackedFile;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.yaml.JsonObject;
import dev.fpub.base.yaml.Yaml;
import dev.fpub.lang.eval.PluginInput;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Function;
import java.util.regex.Pattern;

/** Reads the keys by which a case gets its events from the plugin. */
final class PluginInputs {
    static final List<String> KEYS = List.of("payload", "payloads", "open");

    private static final String EVENTS = "events";
    private static final Pattern JSON_NUMBER = Pattern.compile("-?(0|[1-9]\\d*)(\\.\\d+)?([eE][-+]?\\d{1,3})?");

    private PluginInputs() {}

    /** Empty if the case has none of the keys. A mistake throws a {@link Failure}. */
    static Optional<PluginInput> of(Yaml body, Path test, Function<String, PackedFile> files) {
        Optional<String> given =
                KEYS.stream().filter(body.fields()::containsKey).findFirst();
        if (given.isEmpty()) {
            return Optional.empty();
        }
        String key = given.get();
        body.fields().keySet().stream()
                .filter(other -> !other.equals(key) && !(key.equals("open") && other.equals(EVENTS)))
                .findFirst()
                .ifPresent(other -> {
                    throw Failure.usage(
                            "the case has '" + other + "' beside '" + key
                                    + "', which gives it whole events from the plugin",
                            "Keep one of them. To check what the plugin extracts, give the test the key `fields`.");
                });
        Yaml value = body.get(key);
        if (key.equals("payload")) {
            return Optional.of(new PluginInput.Payload(payload(value)));
        }
        if (value.isPresent() && !(value instanceof Yaml.Scalar)) {
            throw Failure.usage(
                    "'" + key + "' takes one piece of text", "Put it in quotes if it has brackets or a colon.");
        }
        if (key.equals("open")) {
            return Optional.of(new PluginInput.Open(
                    value.text(), requireNonNull(test.toAbsolutePath().getParent()), events(body)));
        }
        PackedFile file = files.apply(value.text());
        return Optional.of(new PluginInput.Lines(file.origin(), file.content()::open));
    }

    private static OptionalLong events(Yaml body) {
        if (!body.fields().containsKey(EVENTS)) {
            return OptionalLong.empty();
        }
        if (!body.get(EVENTS).text().matches("[1-9]\\d{0,8}")) {
            throw Failure.usage(
                    "'events' is not a whole number above 0",
                    "Write how many events the source gives, as in `events: 3`.");
        }
        return OptionalLong.of(Long.parseLong(body.get(EVENTS).text()));
    }

    private static String payload(Yaml value) {
        if (!value.isPresent()) {
            throw Failure.usage(
                    "'payload' has no value", "Write text, or a map to be sent as JSON. An empty payload is \"\".");
        }
        return value instanceof Yaml.Scalar ? value.text() : JsonObject.text(json(value));
    }

    /** Numbers, true and false keep their type unless they are in quotes. */
    private static Object json(Yaml value) {
        if (value instanceof Yaml.Mapping mapping) {
            mapping.repeatedField().ifPresent(field -> {
                throw Failure.usage("the payload has the key '" + field.key() + "' twice", "Rename or remove one.");
            });
            JsonObject members = new JsonObject();
            value.fields().forEach((key, field) -> members.put(key, json(field.value())));
            return members;
        }
        if (value instanceof Yaml.Scalar scalar
                && scalar.style() == Yaml.Style.PLAIN
                && JSON_NUMBER.matcher(scalar.text()).matches()) {
            return new BigDecimal(scalar.text());
        }
        return value instanceof Yaml.Sequence
                ? value.items().stream().map(PluginInputs::json).toList()
                : value.data();
    }
}
