package dev.fpub.base.yaml;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.fpub.base.files.Limits;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Location;
import java.io.Reader;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.ObjIntConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.core.json.JsonReadFeature;

/**
 * A parsed JSON value. Asking for something absent, or of another type, gives an empty value, so readers check only
 * what they need. Only Jackson's streaming layer is used, since starting its data binding adds 0.07 s to every run.
 */
public record Json(@Nullable Object value) {
    static final JsonFactory FACTORY = new JsonFactory();
    private static final JsonFactory LENIENT = JsonFactory.builder()
            .enable(
                    JsonReadFeature.ALLOW_JAVA_COMMENTS,
                    JsonReadFeature.ALLOW_UNESCAPED_CONTROL_CHARS,
                    JsonReadFeature.ALLOW_LEADING_ZEROS_FOR_NUMBERS)
            .build();

    /** Parses JSON. Empty unless the bytes are exactly one value within the limits. */
    public static Optional<Json> parse(byte[] bytes) {
        return parse(() -> FACTORY.createParser(ObjectReadContext.empty(), bytes));
    }

    public static Optional<Json> parse(String text) {
        return parse(() -> FACTORY.createParser(ObjectReadContext.empty(), text));
    }

    /**
     * Gives each value of a stream to the consumer with its line, without holding more than one. A list at the top stands for its
     * items. Throws a {@link Failure} where the stream stops being JSON.
     */
    public static void forEach(String name, Reader stream, ObjIntConsumer<Json> consumer) {
        JsonParser parser = FACTORY.createParser(ObjectReadContext.empty(), stream);
        try (parser) {
            for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
                boolean opensTop = token == JsonToken.START_ARRAY
                        && parser.streamReadContext().getParent().inRoot();
                if (!opensTop && token != JsonToken.END_ARRAY) {
                    int line = parser.currentTokenLocation().getLineNr();
                    consumer.accept(new Json(read(parser, new AtomicInteger())), line);
                }
            }
        } catch (JacksonException | IllegalArgumentException malformed) {
            throw Failure.usage(
                            new Location(name, parser.currentLocation().getLineNr()),
                            "this is not JSON, so the rest was not read",
                            "Check the quotes, commas and brackets there.")
                    .causedBy(malformed);
        }
    }

    private static Optional<Json> parse(Supplier<JsonParser> opened) {
        try (JsonParser parser = opened.get()) {
            if (parser.nextToken() == null) {
                return Optional.empty();
            }
            Json json = new Json(read(parser, new AtomicInteger()));
            return parser.nextToken() == null ? Optional.of(json) : Optional.empty();
        } catch (JacksonException | IllegalArgumentException malformed) {
            return Optional.empty();
        }
    }

    /** Parses as Falco's reader does, which allows comments and raw line breaks, and stops after the first value. */
    public static Optional<Json> parseLeniently(String text) {
        try (JsonParser parser = LENIENT.createParser(ObjectReadContext.empty(), text.getBytes(UTF_8))) {
            return parser.nextToken() == null
                    ? Optional.empty()
                    : Optional.of(new Json(read(parser, new AtomicInteger())));
        } catch (JacksonException | IllegalArgumentException malformed) {
            return Optional.empty();
        }
    }

    public static Json parseOrEmpty(byte[] bytes) {
        return parse(bytes).orElse(new Json(null));
    }

    public static Json parseOrEmpty(String text) {
        return parse(text).orElse(new Json(null));
    }

    public Json get(String key) {
        return new Json(value instanceof Map<?, ?> map ? map.get(key) : null);
    }

    public String text() {
        return value instanceof String text ? text : "";
    }

    public long number(long fallback) {
        return value instanceof Long number ? number : fallback;
    }

    public boolean isPresent() {
        return value != null;
    }

    public boolean isTrue() {
        return Boolean.TRUE.equals(value);
    }

    public boolean isList() {
        return value instanceof List<?>;
    }

    public boolean isObject() {
        return value instanceof Map<?, ?>;
    }

    public List<Json> items() {
        return value instanceof List<?> list ? list.stream().map(Json::new).toList() : List.of();
    }

    /** The text of each of a list's items. */
    public List<String> texts() {
        return items().stream().map(Json::text).toList();
    }

    public Map<String, Json> members() {
        Map<String, Json> members = new LinkedHashMap<>();
        if (value instanceof Map<?, ?> map) {
            map.forEach((key, member) -> members.put(key.toString(), new Json(member)));
        }
        return members;
    }

    private static @Nullable Object read(JsonParser parser, AtomicInteger count) {
        if (count.incrementAndGet() > Limits.JSON_VALUES) {
            throw new IllegalArgumentException("too many values");
        }
        return switch (parser.currentToken()) {
            case START_OBJECT -> {
                Map<String, @Nullable Object> members = new LinkedHashMap<>(4);
                while (parser.nextToken() != JsonToken.END_OBJECT) {
                    String key = parser.currentName();
                    parser.nextToken();
                    members.put(key, read(parser, count));
                }
                yield members;
            }
            case START_ARRAY -> {
                List<@Nullable Object> items = new ArrayList<>();
                while (parser.nextToken() != JsonToken.END_ARRAY) {
                    items.add(read(parser, count));
                }
                yield items;
            }
            case VALUE_STRING -> parser.getString();
            case VALUE_NUMBER_INT ->
                parser.getNumberType() == JsonParser.NumberType.BIG_INTEGER
                        ? parser.getBigIntegerValue()
                        : (Object) parser.getLongValue();
            case VALUE_NUMBER_FLOAT -> parser.getDoubleValue();
            case VALUE_TRUE, VALUE_FALSE -> parser.getBooleanValue();
            default -> null;
        };
    }
}
