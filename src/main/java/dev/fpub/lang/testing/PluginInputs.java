package dev.fpub.lang.testing;

import static java.util.Objects.requireNonNull;

import dev.fpub.base.files.Limits;
import dev.fpub.base.files.PackedFile;
import dev.fpub.base.files.TextFile;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.yaml.JsonObject;
import dev.fpub.base.yaml.Yaml;
import dev.fpub.lang.eval.PluginInput;
import dev.fpub.lang.eval.TimeKey;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads the keys by which a case gets its events from the plugin. */
final class PluginInputs {
    /** Each way to give events, and the keys that may stand beside it. The first that a case has counts. */
    private static final Map<String, List<String>> WAYS = new LinkedHashMap<>();

    static {
        WAYS.put("payload", List.of("time"));
        WAYS.put("payloads", List.of("time"));
        WAYS.put("lines", List.of("open", "events", "init-config"));
        WAYS.put("lines-file", List.of("open", "events", "init-config"));
        WAYS.put("open", List.of("events", "init-config"));
    }

    static final Set<String> KEYS = WAYS.keySet();

    private static final String EVENTS = "events";
    private static final String LOG_FILE = "${" + PluginInput.Appended.VARIABLE + "}";
    private static final Pattern JSON_NUMBER = Pattern.compile("-?(0|[1-9]\\d*)(\\.\\d+)?([eE][-+]?\\d{1,3})?");

    private PluginInputs() {}

    /** Empty if the case has none of the keys. {@code files} gives the file that a key names. A mistake throws a {@link Failure}. */
    static Optional<PluginInput> of(Yaml body, Path test, BiFunction<String, String, PackedFile> files) {
        Optional<String> given =
                KEYS.stream().filter(body.fields()::containsKey).findFirst();
        if (given.isEmpty()) {
            return Optional.empty();
        }
        String key = given.get();
        refuseOthers(body, key);
        Yaml value = body.get(key);
        if (key.equals("payload")) {
            return Optional.of(new PluginInput.Payloads(List.of(payload(body))));
        }
        if (key.equals("payloads")) {
            return Optional.of(payloads(body, files));
        }
        PluginInput.Appended appended =
                switch (key) {
                    case "lines" -> appended(value.oneOrMany().stream().map(PluginInputs::text), Optional.empty());
                    case "lines-file" -> {
                        PackedFile file = files.apply("lines", oneText(body, key));
                        if (file.content().size() > Limits.YAML_BYTES) {
                            throw Failure.usage(
                                    file.origin() + " is larger than " + Limits.describe(Limits.YAML_BYTES),
                                    "Split it.");
                        }
                        yield appended(
                                Stream.of(TextFile.decode(file.content().readDocument())
                                        .text()),
                                Optional.of(file.origin()));
                    }
                    default -> PluginInput.Appended.NONE;
                };
        if (body.get("init-config") instanceof Yaml.Sequence) {
            throw Failure.usage("'init-config' is a list", "Write a map, or put JSON in quotes as text.");
        }
        return Optional.of(new PluginInput.Open(
                body.fields().containsKey("open") ? oneText(body, "open") : LOG_FILE,
                requireNonNull(test.toAbsolutePath().getParent()),
                events(body),
                Optional.ofNullable(body.fields().get("init-config")).map(Yaml.Field::value),
                appended));
    }

    private static void refuseOthers(Yaml body, String key) {
        body.fields().keySet().stream()
                .filter(other ->
                        !other.equals(key) && !requireNonNull(WAYS.get(key)).contains(other))
                .findFirst()
                .ifPresent(other -> {
                    throw Failure.usage(
                            "the case has '" + other + "' beside '" + key
                                    + "', which gives it whole events from the plugin",
                            "Keep one of them. To check what the plugin extracts, give the test the key `fields`.");
                });
    }

    private static String oneText(Yaml body, String key) {
        Yaml value = body.get(key);
        if (value.isPresent() && !(value instanceof Yaml.Scalar)) {
            throw Failure.usage(
                    "'" + key + "' takes one piece of text", "Put it in quotes if it has brackets or a colon.");
        }
        return value.text();
    }

    private static PluginInput.Appended appended(Stream<String> texts, Optional<String> origin) {
        List<String> lines =
                texts.flatMap(String::lines).filter(line -> !line.isBlank()).toList();
        if (lines.isEmpty()) {
            throw Failure.usage("the case has no line to append", "Write a line of the log, or a list of them.");
        }
        return new PluginInput.Appended(lines, origin);
    }

    private static PluginInput payloads(Yaml body, BiFunction<String, String, PackedFile> files) {
        Optional<TimeKey> time = Optional.of(oneText(body, "time"))
                .filter(any -> body.fields().containsKey("time"))
                .map(TimeKey::new);
        if (!(body.get("payloads") instanceof Yaml.Sequence list)) {
            PackedFile file = files.apply("payloads", oneText(body, "payloads"));
            return new PluginInput.Lines(file.origin(), file.content()::open, time);
        }
        if (list.items().isEmpty()
                || time.isPresent()
                || list.items().stream().anyMatch(item -> !item.fields().containsKey("payload"))) {
            throw Failure.usage(
                    "a list under 'payloads' needs items that each have 'payload', and their own 'time' if any",
                    "Write each as in `- {payload: login root, time: 2026-01-07T10:00:00Z}`.");
        }
        list.items().forEach(item -> refuseOthers(item, "payload"));
        return new PluginInput.Payloads(
                list.items().stream().map(PluginInputs::payload).toList());
    }

    private static PluginInput.Payload payload(Yaml body) {
        if (!body.get("payload").isPresent()) {
            throw Failure.usage(
                    "'payload' has no value", "Write text, or a map to be sent as JSON. An empty payload is \"\".");
        }
        String text = text(body.get("payload"));
        String time = oneText(body, "time");
        return new PluginInput.Payload(
                text,
                !body.fields().containsKey("time")
                        ? Optional.empty()
                        : Optional.of(time.startsWith("/") ? new TimeKey(time).in(text) : TimeKey.parse(time)));
    }

    private static String text(Yaml value) {
        return value instanceof Yaml.Scalar ? value.text() : JsonObject.text(json(value));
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
