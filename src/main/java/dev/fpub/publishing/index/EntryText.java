package dev.fpub.publishing.index;

import static java.util.Objects.requireNonNull;

import dev.fpub.base.yaml.Yaml;
import dev.fpub.base.yaml.YamlText;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Edits the text of one index entry: it rewrites the lines of the fields that change, and no others. */
final class EntryText {
    private EntryText() {}

    static List<String> edited(Lines lines, Yaml.Mapping entry, Map<String, Object> changes) {
        int first = lines.dashOf(entry);
        int column = entry.written().get(0).column();
        Map<Integer, List<String>> rewritten = new HashMap<>();
        for (int line = first; line <= entry.lastLine(); line++) {
            rewritten.put(line, new ArrayList<>(List.of(lines.get(line))));
        }
        Map<String, Object> added = new LinkedHashMap<>(changes);
        for (Yaml.Field field : entry.written()) {
            Object value = added.remove(field.key());
            if (value != null) {
                IntStream.rangeClosed(field.line(), field.lastLine())
                        .forEach(line -> rewritten.put(line, new ArrayList<>()));
                rewritten.put(field.line(), replacement(lines, field, value));
            }
        }
        added.forEach((key, value) -> requireNonNull(rewritten.get(lineBefore(key, entry)))
                .addAll(YamlText.indent(YamlText.field(key, value), column)));
        return IntStream.rangeClosed(first, entry.lastLine())
                .boxed()
                .flatMap(line -> requireNonNull(rewritten.get(line)).stream())
                .toList();
    }

    private static List<String> replacement(Lines lines, Yaml.Field field, Object value) {
        List<String> text = new ArrayList<>(YamlText.indent(YamlText.field(field.key(), value), field.column()));
        List<String> comments = lines.commentsIn(field.line(), field.lastLine());
        String dashOrIndent = lines.get(field.line()).substring(0, field.column());
        text.set(0, dashOrIndent + text.get(0).stripLeading() + (comments.isEmpty() ? "" : " " + comments.get(0)));
        text.addAll(YamlText.indent(comments.stream().skip(1).toList(), field.column()));
        return text;
    }

    /** The line after which a new key goes: that of the last key which precedes it in falcoctl's order. */
    private static int lineBefore(String key, Yaml.Mapping entry) {
        List<String> earlier = Entry.KEYS.subList(0, Math.max(0, Entry.KEYS.indexOf(key)));
        return entry.written().stream()
                .filter(field -> earlier.contains(field.key()))
                .mapToInt(Yaml.Field::lastLine)
                .max()
                .orElse(entry.lastLine());
    }
}
