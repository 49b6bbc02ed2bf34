package dev.fpub.lang.loader;

import dev.fpub.lang.rules.Item;
import dev.fpub.lang.rules.ListExpansion;
import dev.fpub.lang.source.Node;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Finds what has to be compiled again after a file: what it changed, and all that names any of that. */
final class Dependents {
    private final Map<String, Set<Definition>> byWord = new HashMap<>();
    private final Definitions definitions;
    /** What the last file changed. Its words are indexed only if another file follows. */
    private List<Definition> unindexed = List.of();

    Dependents(Definitions definitions) {
        this.definitions = definitions;
    }

    /** The definitions to compile, in the order in which they were first defined. */
    List<Item> of(List<Definition> changed) {
        unindexed.forEach(this::index);
        unindexed = changed;
        Set<Definition> reached = new HashSet<>(changed);
        for (Deque<Definition> open = new ArrayDeque<>(changed); !open.isEmpty(); ) {
            Definition next = open.pop();
            if (next.kind != Item.Kind.RULE) {
                byWord.getOrDefault(next.name.substring(0, ListExpansion.endOfWord(next.name, 0)), Set.of()).stream()
                        .filter(reached::add)
                        .forEach(open::push);
            }
        }
        return reached.stream()
                .filter(definitions::isCurrent)
                .sorted(Comparator.comparingInt(definition -> definition.index))
                .map(Definition::item)
                .toList();
    }

    private void index(Definition definition) {
        for (String key : List.of("condition", "items", "exceptions")) {
            definition.item().provenance().values(key).forEach(value -> index(value, definition));
        }
    }

    private void index(Node node, Definition definition) {
        index(node.text(), definition);
        node.items().forEach(item -> index(item, definition));
        node.get("values").ifPresent(values -> index(values, definition));
    }

    private void index(String text, Definition definition) {
        for (int at = 0; at < text.length(); at = ListExpansion.endOfWord(text, at) + 1) {
            String word = text.substring(at, ListExpansion.endOfWord(text, at));
            if (!word.isEmpty()) {
                byWord.computeIfAbsent(word, absent -> new HashSet<>(2)).add(definition);
            }
        }
    }
}
