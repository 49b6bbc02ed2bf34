package dev.fpub.publishing.index;

import dev.fpub.base.yaml.Yaml;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;

/** The lines of a YAML file, numbered from 1 as the parser numbers them. */
record Lines(List<String> all) {
    private static final Pattern DASH = Pattern.compile("\\s*-(\\s.*)?");
    private static final Pattern QUOTED_OR_COMMENT =
            Pattern.compile("\"(?:[^\"\\\\]++|\\\\.)*+\"|(?<!\\w)'[^']*+'|(?<!\\S)(#.*)");

    static Lines of(String text) {
        return new Lines(text.lines().toList());
    }

    static String join(List<String> lines) {
        return lines.isEmpty() ? "" : String.join("\n", lines) + "\n";
    }

    static int indentOf(String line) {
        return line.length() - line.stripLeading().length();
    }

    static boolean isComment(String line) {
        return line.stripLeading().startsWith("#");
    }

    int count() {
        return all.size();
    }

    String get(int number) {
        return all.get(number - 1);
    }

    List<String> range(int first, int last) {
        return all.subList(Math.min(first - 1, count()), Math.min(Math.max(first - 1, last), count()));
    }

    /** The line of the dash that starts a block list's item; the item's first key may be further down. */
    int dashOf(Yaml item) {
        int line = item.line();
        while (line > 1 && !DASH.matcher(get(line)).matches()) {
            line--;
        }
        return line;
    }

    /** The comments on lines that are about to be rewritten. */
    List<String> commentsIn(int first, int last) {
        return range(first, last).stream()
                .flatMap(line -> QUOTED_OR_COMMENT.matcher(line).results())
                .map(match -> match.group(1))
                .filter(Objects::nonNull)
                .toList();
    }
}
