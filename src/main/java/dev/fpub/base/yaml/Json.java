package dev.fpub.base.yaml;

import dev.fpub.base.files.Limits;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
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
        try (JsonParser parser = FACTORY.createParser(ObjectReadContext.empty(), bytes)) {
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
    public static Optional<Json> parseLeniently(byte[] bytes) {
        try (JsonParser parser = LENIENT.createParser(ObjectReadContext.empty(), bytes)) {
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
