package dev.fpub.publishing.index;

import static java.util.stream.Collectors.toSet;

import dev.fpub.base.files.TextFile;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** The edits between two texts of an index that a change of fields cannot carry: comments, and removed fields. */
public record HandEdits(Index before, Index after) {

    /** Names the first of them that a merged index lacks. */
    public Optional<String> lostIn(Index merged) {
        Set<String> old = comments(before);
        Set<String> edited = comments(after);
        Set<String> kept = comments(merged);
        return Stream.of(
                        edited.stream()
                                .filter(comment -> !old.contains(comment) && !kept.contains(comment))
                                .map(comment -> "the comment '" + comment + "'"),
                        old.stream()
                                .filter(comment -> !edited.contains(comment) && kept.contains(comment))
                                .map(comment -> "the removal of the comment '" + comment + "'"),
                        merged.entries().stream()
                                .flatMap(entry -> removedKeys(entry.name()).stream()
                                        .filter(entry.data()::containsKey)
                                        .map(key -> "the removal of " + key + " from " + entry.name())))
                .flatMap(lost -> lost)
                .findFirst();
    }

    /** Whether two indexes have the same entries, but for the fields that these edits remove. */
    public boolean explain(Index one, Index other) {
        return dataOf(one).equals(dataOf(other));
    }

    private List<Map<String, Object>> dataOf(Index index) {
        return index.entries().stream()
                .map(entry -> {
                    Map<String, Object> data = entry.data();
                    data.keySet().removeAll(removedKeys(entry.name()));
                    return data;
                })
                .toList();
    }

    private Set<String> removedKeys(String name) {
        return before.entry(name).stream()
                .flatMap(entry -> entry.data().keySet().stream())
                .filter(key -> after.entry(name)
                        .filter(entry -> !entry.data().containsKey(key))
                        .isPresent())
                .collect(toSet());
    }

    private static Set<String> comments(Index index) {
        Lines lines = Lines.of(TextFile.decode(index.bytes()).text());
        return new LinkedHashSet<>(lines.commentsIn(1, lines.count()));
    }
}
