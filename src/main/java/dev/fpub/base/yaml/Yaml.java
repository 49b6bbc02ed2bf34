package dev.fpub.base.yaml;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * A YAML node with its line. Scalars stay text, so {@code 1.10} and {@code "1.10"} read the same. Asking for something
 * absent gives {@link Empty}.
 */
public sealed interface Yaml {
    int line();

    default Yaml get(String key) {
        return new Empty(line());
    }

    default String text() {
        return "";
    }

    default List<Yaml> items() {
        return List.of();
    }

    /** A mapping's fields by key, with merge keys resolved. */
    default Map<String, Field> fields() {
        return Map.of();
    }

    /** A list's items without the empty ones. A single value stands for a list of one. */
    default List<Yaml> oneOrMany() {
        return (this instanceof Sequence ? items() : List.of(this))
                .stream().filter(Yaml::isPresent).toList();
    }

    /** The text of each of those. A mapping has none. */
    default List<String> texts() {
        return this instanceof Mapping
                ? List.of()
                : oneOrMany().stream().map(Yaml::text).toList();
    }

    default boolean isPresent() {
        return !(this instanceof Empty);
    }

    default boolean isTrue() {
        return List.of("true", "yes", "on", "y").contains(text().toLowerCase(Locale.ROOT));
    }

    default boolean isFalse() {
        return List.of("false", "no", "off", "n").contains(text().toLowerCase(Locale.ROOT));
    }

    /** The node as Helm and Kubernetes read it: of the keys that a mapping repeats, the last counts. */
    default Yaml keepingLast() {
        if (this instanceof Sequence list) {
            return new Sequence(
                    list.items.stream().map(Yaml::keepingLast).toList(), list.layout, list.line, list.lastLine);
        }
        if (!(this instanceof Mapping mapping)) {
            return this;
        }
        Map<String, Field> last = new LinkedHashMap<>();
        mapping.written.forEach(field -> last.put(
                field.key, new Field(field.key, field.value.keepingLast(), field.line, field.column, field.lastLine)));
        return new Mapping(List.copyOf(last.values()), mapping.layout, mapping.line, mapping.lastLine);
    }

    /** The value as plain maps, lists and scalars, for comparing and for {@link YamlText}. */
    Object data();

    /** The data of an empty node. */
    enum Null {
        VALUE
    }

    /** A null, or a key that is absent. */
    record Empty(int line) implements Yaml {
        @Override
        public Object data() {
            return Null.VALUE;
        }
    }

    /** How a scalar is written. */
    enum Style {
        PLAIN,
        SINGLE_QUOTED,
        DOUBLE_QUOTED,
        BLOCK
    }

    /** How a list or a mapping is written: on indented lines, or in brackets. */
    enum Layout {
        BLOCK,
        FLOW
    }

    /** Text, a number or a boolean, as it was written. Columns count code points from zero. */
    record Scalar(@Override String text, Style style, int line, int column) implements Yaml {
        private static final Pattern WHOLE_NUMBER = Pattern.compile("0|-?[1-9]\\d{0,17}");

        @Override
        public Object data() {
            boolean plain = style == Style.PLAIN;
            if (plain && (text.equalsIgnoreCase("true") || text.equalsIgnoreCase("false"))) {
                return isTrue();
            }
            return plain && WHOLE_NUMBER.matcher(text).matches() ? Long.valueOf(text) : text;
        }
    }

    /** A list. */
    record Sequence(@Override List<Yaml> items, Layout layout, int line, int lastLine) implements Yaml {
        @Override
        public Object data() {
            return items.stream().map(Yaml::data).toList();
        }
    }

    /** A key and its value, which together fill the given lines. Columns count from zero. */
    record Field(String key, Yaml value, int line, int column, int lastLine) {}

    /** Keys and values; {@code written} has them as they stand, repeats and merge keys included. */
    record Mapping(List<Field> written, Layout layout, int line, int lastLine) implements Yaml {
        public static final String MERGE_KEY = "<<";

        @Override
        public Yaml get(String key) {
            boolean merges = false;
            for (Field field : written) {
                if (field.key().equals(key)) {
                    return field.value();
                }
                merges |= field.key().equals(MERGE_KEY);
            }
            Field merged = merges ? fields().get(key) : null;
            return merged == null ? new Empty(line) : merged.value();
        }

        @Override
        public Map<String, Field> fields() {
            Map<String, Field> fields = new LinkedHashMap<>();
            List<Yaml> merged = new ArrayList<>();
            for (Field field : written) {
                if (field.key().equals(MERGE_KEY)) {
                    merged.addAll(field.value() instanceof Sequence list ? list.items() : List.of(field.value()));
                } else {
                    fields.putIfAbsent(field.key(), field);
                }
            }
            merged.forEach(source -> source.fields().forEach(fields::putIfAbsent));
            return fields;
        }

        public Optional<Field> repeatedField() {
            Set<String> seen = new HashSet<>();
            return written.stream().filter(field -> !seen.add(field.key())).findFirst();
        }

        @Override
        public Object data() {
            Map<String, Object> data = new LinkedHashMap<>();
            fields().forEach((key, field) -> data.put(key, field.value().data()));
            return data;
        }
    }
}
