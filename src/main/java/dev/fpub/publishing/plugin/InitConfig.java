package dev.fpub.publishing.plugin;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Location;
import dev.fpub.base.yaml.JsonObject;
import dev.fpub.base.yaml.Yaml;
import dev.fpub.lang.rules.Keys;
import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;

/**
 * What a plugin is started with: {@code init_config} of falco.yaml.
 *
 * @param data text, or a map as {@link Yaml#data} gives it
 * @param location where it was written, if that was in a file
 */
public record InitConfig(Object data, Location location) {
    public static final InitConfig EMPTY = new InitConfig("", Location.NOWHERE);

    private static final Pattern WHOLE = Pattern.compile("[-+]?(0[xX]\\p{XDigit}{1,8}|0[0-7]{0,11}|[1-9]\\d{0,9})");
    private static final Pattern DECIMAL = Pattern.compile("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d{1,2})?");

    /** Throws for a list, which Falco refuses too. */
    public static InitConfig of(Yaml value, Location location) {
        if (value instanceof Yaml.Sequence) {
            throw Failure.usage(location, "init-config is a list", "Write a map, or put JSON in quotes as text.");
        }
        return new InitConfig(value instanceof Yaml.Mapping ? value.data() : value.text(), location);
    }

    /** The text that the plugin gets. */
    public String text() {
        return data instanceof String text ? text : JsonObject.text(asFalcoReads(data));
    }

    /** With each piece of text changed, but not the keys. */
    InitConfig mapped(UnaryOperator<String> change) {
        return new InitConfig(mapped(data, change), location);
    }

    private static Object mapped(Object value, UnaryOperator<String> change) {
        if (value instanceof Map<?, ?> map) {
            Map<Object, Object> members = new LinkedHashMap<>();
            map.forEach((key, member) -> members.put(key, mapped(member, change)));
            return members;
        }
        if (value instanceof List<?> items) {
            return items.stream().map(item -> mapped(item, change)).toList();
        }
        return value instanceof String text ? change.apply(text) : value;
    }

    public boolean isMap() {
        return data instanceof Map;
    }

    /** Falco guesses the type of each value even if it is in quotes, and turns an empty map or list into null. */
    private static Object asFalcoReads(Object value) {
        if (value instanceof Map<?, ?> map) {
            Map<String, Object> members = new TreeMap<>();
            map.forEach((key, member) -> members.put(key.toString(), asFalcoReads(member)));
            return members.isEmpty() ? Yaml.Null.VALUE : members;
        }
        if (value instanceof List<?> items) {
            return items.isEmpty()
                    ? Yaml.Null.VALUE
                    : items.stream().map(InitConfig::asFalcoReads).toList();
        }
        return value == Yaml.Null.VALUE ? value : guessed(value.toString());
    }

    private static Object guessed(String text) {
        if (WHOLE.matcher(text).matches()) {
            long number = Long.decode(text);
            if (number == (int) number) {
                return number;
            }
        }
        if (DECIMAL.matcher(text).matches()) {
            BigDecimal number = new BigDecimal(text);
            return number.setScale(Math.max(1, number.scale()));
        }
        return Keys.isFlag(text) ? (Object) Keys.isTrue(text) : text;
    }
}
