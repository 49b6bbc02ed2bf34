package dev.fpub.lang.falco;

import dev.fpub.support.Samples;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A table whose rows start with a name and end with a range of releases, as text that can be edited. */
record RangedTable(List<String> lines) {
    static RangedTable read(Path file) {
        return new RangedTable(Samples.text(file).lines().toList());
    }

    /** The rows whose range has no end, without that range, by name. */
    Map<String, String> openRows() {
        return lines.stream()
                .filter(line -> !line.startsWith("#") && line.endsWith("-"))
                .collect(Collectors.toMap(RangedTable::name, RangedTable::withoutRange));
    }

    /** The table with a new release, which has exactly the given rows. */
    RangedTable with(String previous, String release, Map<String, String> rows) {
        Map<String, String> open = openRows();
        Stream<String> kept = lines.stream()
                .filter(line -> !line.startsWith("#"))
                .map(line -> line.endsWith("-") && !withoutRange(line).equals(rows.get(name(line)))
                        ? line + previous
                        : line);
        Stream<String> added = rows.values().stream()
                .filter(row -> !row.equals(open.get(name(row))))
                .map(row -> row + "\t" + release + "-");
        return new RangedTable(Stream.concat(
                        lines.stream().filter(line -> line.startsWith("#")),
                        Stream.concat(kept, added).sorted(Comparator.comparing(RangedTable::name)))
                .toList());
    }

    void write(Path file) {
        Samples.write(file, String.join("\n", lines) + "\n");
    }

    private static String name(String row) {
        return row.split("\t")[0];
    }

    private static String withoutRange(String row) {
        return row.substring(0, row.lastIndexOf('\t'));
    }
}
