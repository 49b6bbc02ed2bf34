package dev.fpub.index;

import java.util.List;
import java.util.Optional;

/** Several indexes as falcoctl merges them: of two entries with one name, the later index's wins. */
public record MergedIndexes(List<Index> indexes) {
    public Optional<Entry> entry(String name) {
        return indexes.stream().flatMap(index -> index.entry(name).stream()).reduce((earlier, later) -> later);
    }

    public List<String> names() {
        return indexes.stream()
                .flatMap(index -> index.entries().stream())
                .map(Entry::name)
                .distinct()
                .sorted()
                .toList();
    }
}
