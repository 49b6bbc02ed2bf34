package dev.fpub.publishing.index;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Spelling;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Several indexes as falcoctl merges them: of two entries with one name, the later index's wins. */
public record MergedIndexes(List<Index> indexes) {
    /** An index of one's own, which wins over those in which dependencies are looked up. */
    public static MergedIndexes of(List<Index> others, Index own) {
        return new MergedIndexes(Stream.concat(others.stream(), Stream.of(own)).toList());
    }

    public Optional<Entry> entry(String name) {
        return indexes.stream().flatMap(index -> index.entry(name).stream()).reduce((earlier, later) -> later);
    }

    /** The entry that a user has named. */
    public Entry require(String name) {
        return entry(name)
                .orElseThrow(() -> Failure.usage(
                        "no given index has an entry '" + name + "'",
                        Spelling.hint(name, names()).orElse("Check the name, or add --index.")));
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
