package dev.fpub.lang.diff;

import static java.util.stream.Collectors.joining;

import dev.fpub.base.yaml.Yaml;
import dev.fpub.lang.rules.Item;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What a rule, macro or list amounts to once its appends and overrides are applied. */
record MergedItem(Item.Kind kind, String name, Origin origin, Map<String, List<Yaml>> parts) {
    /** Whether fpub has the item's definition, or only amendments to one in other rules. */
    enum Origin {
        DEFINED,
        UNSEEN
    }

    private static final Set<String> NOT_CONTENT = Set.of("rule", "macro", "list", "append", "override");

    static Map<String, MergedItem> of(List<Item> items) {
        Map<String, MergedItem> definitions = new LinkedHashMap<>();
        for (Item item : items) {
            MergedItem definition = definitions.get(item.toString());
            if (definition == null || !item.isAmendment()) {
                definition = new MergedItem(
                        item.kind(), item.name(), item.isAmendment() ? Origin.UNSEEN : Origin.DEFINED, new TreeMap<>());
                definitions.put(item.toString(), definition);
            }
            definition.apply(item.node());
        }
        return definitions;
    }

    private void apply(Yaml node) {
        node.fields().forEach((key, field) -> {
            if (NOT_CONTENT.contains(key)) {
                return;
            }
            boolean appends = (node.get("append").isTrue()
                            && List.of("condition", "items", "exceptions").contains(key))
                    || node.get("override").get(key).text().equals("append");
            if (!appends) {
                parts.remove(key);
            }
            parts.computeIfAbsent(key, absent -> new ArrayList<>()).add(field.value());
        });
    }

    String text(String key) {
        return values(key).stream().map(Yaml::text).collect(joining(" ")).strip();
    }

    Set<String> members(String key) {
        return values(key).stream()
                .flatMap(part -> part.items().stream())
                .map(Yaml::text)
                .collect(Collectors.toCollection(LinkedHashSet::new));
    }

    /**
     * A key's value in a form that is equal however it is wrapped, split or quoted, for keys whose meaning fpub does
     * not know.
     */
    String comparable(String key) {
        return values(key).stream()
                .flatMap(part -> part instanceof Yaml.Sequence ? part.items().stream() : Stream.of(part))
                .filter(Yaml::isPresent)
                .map(part -> part.data().toString())
                .collect(joining(" "))
                .strip()
                .replaceAll("\\s+", " ");
    }

    String source() {
        return text("source").isEmpty() ? "syscall" : text("source");
    }

    boolean isEnabled() {
        return values("enabled").stream().noneMatch(Yaml::isFalse);
    }

    private List<Yaml> values(String key) {
        return parts.getOrDefault(key, List.of());
    }

    boolean isAppendedTo(String key) {
        return values(key).size() > 1;
    }
}
