package dev.fpub.base.yaml;

import dev.fpub.base.files.Content;
import dev.fpub.base.files.Limits;
import dev.fpub.base.files.TextFile;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Location;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** The documents of a YAML file, without the empty ones, and the aliases in them.
 *
 * @param oddities the first line of each form that fpub reads and that other programs refuse
 */
public record YamlFile(String name, List<Yaml> documents, List<Alias> aliases, Map<Oddity, Integer> oddities) {
    private static final Pattern BLOCK_HEADER = Pattern.compile("([|>])\\+?([1-9]?)\\+?(\\s*|\\s+#.*)$");

    /** Where {@code *anchor} stands, and what it means. Columns count code points from zero. */
    public record Alias(String anchor, int line, int column, Yaml target) {}

    /** Parses a file. One that is malformed or past a limit throws a {@link Failure} of the given kind. */
    public static YamlFile parse(String name, byte[] bytes, Failure.Kind kind) {
        return parse(name, decode(name, bytes, kind).text(), kind);
    }

    public static TextFile decode(String name, byte[] bytes, Failure.Kind kind) {
        if (bytes.length > Limits.YAML_BYTES) {
            throw new Failure(
                    kind,
                    Location.of(name),
                    "the file is larger than the limit of " + Limits.describe(Limits.YAML_BYTES),
                    "Check that this is the right file, or split it.");
        }
        return TextFile.decode(bytes);
    }

    public static YamlFile parse(String name, String text, Failure.Kind kind) {
        return new YamlReader(name, text, kind).read();
    }

    public static YamlFile read(String name, Content content, Failure.Kind kind) {
        return parse(name, content.readDocument(), kind);
    }

    /**
     * This file's text with a newline at its end, and the same values. A block scalar on the last line would gain that
     * newline, so its header is made to strip it.
     */
    public String endedByNewline(String text) {
        if (text.isEmpty() || text.endsWith("\n")) {
            return text;
        }
        Yaml last = new Yaml.Sequence(documents, Yaml.Layout.BLOCK, 0, 0);
        while (!last.items().isEmpty() || !last.fields().isEmpty()) {
            last = last instanceof Yaml.Mapping mapping
                    ? mapping.written().get(mapping.written().size() - 1).value()
                    : last.items().get(last.items().size() - 1);
        }
        List<String> lines = new ArrayList<>(text.lines().toList());
        if (last instanceof Yaml.Scalar scalar
                && scalar.style() == Yaml.Style.BLOCK
                && !scalar.text().endsWith("\n")) {
            lines.set(
                    scalar.line() - 1,
                    BLOCK_HEADER.matcher(lines.get(scalar.line() - 1)).replaceFirst("$1$2-$3"));
        }
        return String.join("\n", lines) + "\n";
    }

    public Location location(int line) {
        return new Location(name, line);
    }

    /** The items of all documents, as one list. */
    public List<Yaml> items() {
        return documents.stream().flatMap(document -> document.items().stream()).toList();
    }

    /** The keys of all documents, as one mapping. */
    public Yaml.Mapping mapping() {
        List<Yaml.Field> fields = new ArrayList<>();
        for (Yaml document : documents) {
            if (document instanceof Yaml.Mapping mapping) {
                fields.addAll(mapping.written());
            }
        }
        return new Yaml.Mapping(fields, Yaml.Layout.BLOCK, 1, 1);
    }
}
