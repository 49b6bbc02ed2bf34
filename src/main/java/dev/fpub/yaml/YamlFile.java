package dev.fpub.yaml;

import dev.fpub.files.Content;
import dev.fpub.files.Limits;
import dev.fpub.files.TextFile;
import dev.fpub.problem.Failure;
import dev.fpub.problem.Location;
import java.util.ArrayList;
import java.util.List;

/** The documents of a YAML file, without the empty ones, and the aliases in them. */
public record YamlFile(String name, List<Yaml> documents, List<Alias> aliases) {
    /** Where {@code *anchor} stands, and what it means. Columns count code points from zero. */
    public record Alias(String anchor, int line, int column, Yaml target) {}

    /** Parses a file. One that is malformed or past a limit throws a {@link Failure} of the given kind. */
    public static YamlFile parse(String name, byte[] bytes, Failure.Kind kind) {
        return parse(name, decode(name, bytes, kind), kind);
    }

    public static String decode(String name, byte[] bytes, Failure.Kind kind) {
        if (bytes.length > Limits.YAML_BYTES) {
            throw new Failure(
                    kind,
                    Location.of(name),
                    "the file is larger than the limit of " + Limits.describe(Limits.YAML_BYTES),
                    "Check that this is the right file, or split it.");
        }
        return TextFile.decode(bytes).text();
    }

    public static YamlFile parse(String name, String text, Failure.Kind kind) {
        return new YamlReader(name, kind).read(text);
    }

    public static YamlFile read(String name, Content content, Failure.Kind kind) {
        return parse(name, content.readDocument(), kind);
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
