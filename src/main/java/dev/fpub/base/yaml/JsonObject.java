package dev.fpub.base.yaml;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.StringWriter;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.ObjectWriteContext;

/** Builds compact JSON whose members keep the order they were put in, so equal input gives equal bytes. */
public final class JsonObject {
    private final Map<String, @Nullable Object> members = new LinkedHashMap<>();

    public static JsonObject copyOf(Json json) {
        JsonObject copy = new JsonObject();
        json.members().forEach(copy::put);
        return copy;
    }

    /**
     * Adds a member: text, a number, a boolean, a collection, a map or JSON. An empty {@link Optional} is null,
     * and anything else is written as its text.
     */
    public JsonObject put(String key, @Nullable Object value) {
        members.put(key, value);
        return this;
    }

    /** Adds a list of what the function makes of each item. */
    public <T> JsonObject put(String key, Collection<T> items, Function<T, ?> toJson) {
        return put(key, items.stream().map(toJson).toList());
    }

    public <T> JsonObject putUnlessEmpty(String key, Collection<T> items, Function<T, ?> toJson) {
        return items.isEmpty() ? this : put(key, items, toJson);
    }

    public JsonObject putUnlessEmpty(String key, Object value) {
        boolean empty = value.equals("")
                || (value instanceof Collection<?> items && items.isEmpty())
                || (value instanceof Map<?, ?> map && map.isEmpty());
        return empty ? this : put(key, value);
    }

    public byte[] bytes() {
        return toString().getBytes(UTF_8);
    }

    @Override
    public String toString() {
        return text(members);
    }

    /** Any value that {@link #put} takes, as JSON. */
    public static String text(Object value) {
        StringWriter text = new StringWriter();
        try (JsonGenerator out = Json.FACTORY.createGenerator(ObjectWriteContext.empty(), text)) {
            write(value, out);
        }
        return text.toString();
    }

    private static void write(@Nullable Object value, JsonGenerator out) {
        if (value == null || value == Yaml.Null.VALUE) {
            out.writeNull();
        } else if (value instanceof Optional<?> optional) {
            write(optional.orElse(null), out);
        } else if (value instanceof JsonObject object) {
            write(object.members, out);
        } else if (value instanceof Json json) {
            write(json.value(), out);
        } else if (value instanceof Map<?, ?> map) {
            out.writeStartObject();
            map.forEach((key, member) -> write(member, out.writeName(key.toString())));
            out.writeEndObject();
        } else if (value instanceof Collection<?> items) {
            out.writeStartArray();
            items.forEach(item -> write(item, out));
            out.writeEndArray();
        } else if (value instanceof Number number) {
            out.writeNumber(number.toString());
        } else if (value instanceof Boolean flag) {
            out.writeBoolean(flag);
        } else {
            out.writeString(value.toString());
        }
    }
}
