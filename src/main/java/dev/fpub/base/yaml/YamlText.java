package dev.fpub.base.yaml;

import static java.util.stream.Collectors.joining;

import dev.fpub.base.problem.Escapes;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Writes maps, lists and text as YAML lines that every YAML 1.1 and 1.2 reader takes for the same data. */
public final class YamlText {
    private static final Pattern PLAIN = Pattern.compile("[A-Za-z_/][\\w ./@+:,()'=~%&?<>-]*+");
    private static final Set<String> KEYWORDS = Set.of("null", "true", "false", "yes", "no", "on", "off", "y", "n");

    private YamlText() {}

    /** A key with its value, in block style and not indented. */
    public static List<String> field(String key, Object value) {
        List<String> nested = block(value);
        if (nested.isEmpty()) {
            return List.of(scalar(key) + ": " + inline(value));
        }
        List<String> lines = new ArrayList<>(List.of(scalar(key) + ":"));
        lines.addAll(indent(nested, 2));
        return lines;
    }

    /** A mapping that keeps its keys in the given order, and can take more. */
    @SafeVarargs
    public static Map<String, Object> mapping(Map.Entry<String, ?>... fields) {
        Map<String, Object> mapping = new LinkedHashMap<>();
        for (Map.Entry<String, ?> field : fields) {
            mapping.put(field.getKey(), field.getValue());
        }
        return mapping;
    }

    /** A list item, in block style and not indented. */
    public static List<String> item(Object value) {
        List<String> nested = block(value);
        if (nested.isEmpty()) {
            return List.of("- " + inline(value));
        }
        List<String> lines = new ArrayList<>(indent(nested, 2));
        lines.set(0, "- " + nested.get(0));
        return lines;
    }

    /** A value on one line, valid inside brackets too. */
    public static String flow(@Nullable Object value) {
        if (value instanceof Map<?, ?> map) {
            return map.entrySet().stream()
                    .map(entry -> flow(entry.getKey()) + ": " + flow(entry.getValue()))
                    .collect(joining(", ", "{", "}"));
        }
        if (value instanceof List<?> list) {
            return list.stream().map(YamlText::flow).collect(joining(", ", "[", "]"));
        }
        if (value == null || value == Yaml.Null.VALUE) {
            return "null";
        }
        boolean typed = value instanceof Boolean || value instanceof Number;
        return typed ? value.toString() : quoted(value.toString());
    }

    public static List<String> indent(List<String> lines, int spaces) {
        return lines.stream()
                .map(line -> line.isEmpty() ? line : " ".repeat(spaces) + line)
                .toList();
    }

    private static List<String> block(Object value) {
        List<String> lines = new ArrayList<>();
        if (value instanceof Map<?, ?> map) {
            map.forEach((key, member) -> lines.addAll(field(key.toString(), member)));
        } else if (value instanceof List<?> list) {
            list.forEach(member -> lines.addAll(item(member)));
        }
        return lines;
    }

    private static String inline(Object value) {
        return value instanceof String text ? scalar(text) : flow(value);
    }

    private static String scalar(String text) {
        boolean plain = PLAIN.matcher(text).matches()
                && !text.contains(": ")
                && !text.endsWith(":")
                && !text.endsWith(" ")
                && !KEYWORDS.contains(text.toLowerCase(Locale.ROOT));
        return plain ? text : quoted(text);
    }

    private static String quoted(String text) {
        StringBuilder out = new StringBuilder("\"");
        text.codePoints().forEach(character -> {
            if (character == '"' || character == '\\') {
                out.append('\\').appendCodePoint(character);
            } else if (character == '\n') {
                out.append("\\n");
            } else if (Escapes.isHidden(character) && Character.isBmpCodePoint(character)) {
                out.append(Escapes.escape(character));
            } else {
                out.appendCodePoint(character);
            }
        });
        return out.append('"').toString();
    }
}
