package dev.fpub.lang.falco;

import dev.fpub.base.files.Resources;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Reads one of this package's tables: tab-separated rows, and comment lines that start with '#'. */
public final class Table {
    private Table() {}

    public static List<String[]> rows(String name) {
        List<String[]> rows = new ArrayList<>();
        for (String line : Resources.text("falco/" + name + ".tsv").split("\n")) {
            if (!line.startsWith("#")) {
                rows.add(line.split("\t", -1));
            }
        }
        return rows;
    }

    public static List<String> words(String cell) {
        return cell.isEmpty() ? List.of() : List.of(cell.split(" "));
    }

    /** The constant for a word of a table, such as NO_TRANSFORMER for no-transformer. */
    static <E extends Enum<E>> E constant(Class<E> type, String word) {
        return Enum.valueOf(type, word.toUpperCase(Locale.ROOT).replace('-', '_'));
    }
}
