package dev.fpub.publishing.setup;

import dev.fpub.base.files.Limits;
import dev.fpub.base.problem.Location;
import dev.fpub.base.yaml.Yaml;
import dev.fpub.lang.source.Node;
import dev.fpub.lang.source.RulesFile;
import dev.fpub.lang.source.TextLines;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A value in a configuration that is merged from several files, with the line that it came from. Asking for something
 * absent gives a value that is not present, at the place of the nearest one that is.
 *
 * @param location the line of its key
 * @param node where a user wrote it; empty for a default
 */
public record Setting(
        Shape shape,
        String text,
        List<Setting> items,
        Map<String, Setting> fields,
        Location location,
        Optional<Node> node) {
    private static final Pattern STEP = Pattern.compile("\\[(\\d{0,4})]|((?:\\\\.|[^.\\[\\\\])+)");

    /** What kind of value it is. */
    public enum Shape {
        ABSENT,
        NULL,
        TEXT,
        LIST,
        MAP
    }

    /** A file's documents. Of the keys that a mapping repeats, the first counts, as in Falco. */
    public static Setting of(RulesFile file, Yaml yaml) {
        return of(Node.of(file, Node.Origin.OWN).part(yaml), file.location(yaml.line()));
    }

    private static Setting of(Node node, Location location) {
        Yaml yaml = node.yaml();
        Map<String, Setting> fields = new LinkedHashMap<>();
        yaml.fields()
                .forEach((key, field) ->
                        fields.put(key, of(node.part(field.value()), node.file().location(field.line()))));
        Shape shape =
                node.isMapping() ? Shape.MAP : node.isList() ? Shape.LIST : node.isText() ? Shape.TEXT : Shape.NULL;
        return new Setting(
                shape,
                yaml.text(),
                node.items().stream().map(item -> of(item, item.location())).toList(),
                fields,
                location,
                Optional.of(node));
    }

    /** A default, from maps, lists and scalars. */
    public static Setting ofData(Object data, Location location) {
        Map<String, Setting> fields = new LinkedHashMap<>();
        if (data instanceof Map<?, ?> map) {
            map.forEach((key, value) -> fields.put(key.toString(), ofData(value, location)));
            return new Setting(Shape.MAP, "", List.of(), fields, location, Optional.empty());
        }
        return data instanceof List<?> list
                ? new Setting(
                        Shape.LIST,
                        "",
                        list.stream().map(item -> ofData(item, location)).toList(),
                        fields,
                        location,
                        Optional.empty())
                : new Setting(Shape.TEXT, data.toString(), List.of(), fields, location, Optional.empty());
    }

    /** {@code path} has dots between its keys. */
    public Setting get(String path) {
        Setting found = this;
        for (String key : path.split("\\.", -1)) {
            found = found.field(key);
        }
        return found;
    }

    public Setting field(String key) {
        Setting found = fields.get(key);
        return found != null ? found : new Setting(Shape.ABSENT, "", List.of(), Map.of(), location, Optional.empty());
    }

    public boolean isPresent() {
        return shape != Shape.ABSENT && shape != Shape.NULL;
    }

    public boolean isWritten() {
        return node.isPresent();
    }

    public boolean is(Shape other) {
        return shape == other;
    }

    /** As Falco and falcoctl read a switch. */
    public boolean isTrue() {
        return new Yaml.Scalar(text, Yaml.Style.PLAIN, 0, 0).isTrue();
    }

    /** As a template of Helm's reads a switch: text in quotes is true, even "false". */
    public boolean isTruthy() {
        boolean isQuoted = node.filter(
                        written -> written.yaml() instanceof Yaml.Scalar scalar && scalar.style() != Yaml.Style.PLAIN)
                .isPresent();
        boolean isFalse = !isQuoted && (text.equals("0") || new Yaml.Scalar(text, Yaml.Style.PLAIN, 0, 0).isFalse());
        return (!text.isEmpty() && !isFalse) || !items.isEmpty() || !fields.isEmpty();
    }

    /** Falco takes a single value for a list of one. */
    public List<Setting> oneOrMany() {
        return shape == Shape.TEXT ? List.of(this) : items;
    }

    public List<String> texts() {
        return oneOrMany().stream().map(Setting::text).toList();
    }

    public String textOr(String otherwise) {
        return text.isEmpty() ? otherwise : text;
    }

    /** The item of a list that has this name, as in Kubernetes' lists of volumes. */
    public Optional<Setting> named(String name) {
        return items.stream()
                .filter(item -> item.field("name").text.equals(name))
                .findFirst();
    }

    /** The file whose text this is. It must be text that a user wrote. */
    public RulesFile asFile(String name) {
        Node written = node.orElseThrow();
        return written.file()
                .embedded(
                        name,
                        (Yaml.Scalar) written.yaml(),
                        TextLines.of(written.file().text()));
    }

    /** Other text on the same line, such as a part of an argument. */
    public Setting saying(String other) {
        Optional<Node> place = node.map(written -> written.part(
                new Yaml.Scalar(other, Yaml.Style.PLAIN, written.yaml().line(), 0)));
        return new Setting(Shape.TEXT, other, List.of(), Map.of(), location, place);
    }

    /** The same values, all on the line of another setting. */
    public Setting writtenAt(Setting other) {
        Setting place = other.saying(text);
        return mapped(part -> part.writtenAt(other), place.location, place.node);
    }

    /** With each text changed. */
    public Setting replacing(UnaryOperator<String> change) {
        if (shape != Shape.TEXT) {
            return mapped(part -> part.replacing(change), location, node);
        }
        String changed = change.apply(text);
        return changed.equals(text) ? this : saying(changed);
    }

    private Setting mapped(UnaryOperator<Setting> change, Location newLocation, Optional<Node> newNode) {
        Map<String, Setting> changed = new LinkedHashMap<>(fields);
        changed.replaceAll((key, value) -> change.apply(value));
        return new Setting(shape, text, items.stream().map(change).toList(), changed, newLocation, newNode);
    }

    /** This value and all below it. */
    public Stream<Setting> all() {
        return Stream.concat(
                Stream.of(this),
                Stream.concat(items.stream(), fields.values().stream()).flatMap(Setting::all));
    }

    /** As Helm merges: maps key by key, and anything else is replaced, by a null too. */
    public Setting over(Setting earlier) {
        if (shape != Shape.MAP || earlier.shape != Shape.MAP) {
            return shape == Shape.ABSENT ? earlier : this;
        }
        Map<String, Setting> merged = new LinkedHashMap<>(earlier.fields);
        fields.forEach((key, value) -> merged.put(key, value.over(earlier.field(key))));
        return new Setting(shape, text, items, merged, location, node);
    }

    public Setting withField(String key, Setting value) {
        Map<String, Setting> changed = new LinkedHashMap<>(fields);
        changed.put(key, value);
        Setting place = shape == Shape.MAP ? this : value;
        return new Setting(Shape.MAP, "", List.of(), changed, place.location, place.node);
    }

    public Setting withItems(List<Setting> others) {
        return new Setting(Shape.LIST, "", others, Map.of(), location, node);
    }

    public Setting plus(List<Setting> more) {
        return withItems(Stream.concat(items.stream(), more.stream()).toList());
    }

    /** Sets a path such as {@code a.b[0].c}, as Helm's --set and Falco's -o do. {@code []} appends to a list. */
    public Setting with(String path, Setting value) {
        return with(STEP.matcher(path).results().limit(Limits.YAML_DEPTH).toList(), value);
    }

    private Setting with(List<MatchResult> steps, Setting value) {
        if (steps.isEmpty()) {
            return value;
        }
        MatchResult step = steps.get(0);
        List<MatchResult> rest = steps.subList(1, steps.size());
        if (step.group(2) != null) {
            String key = step.group(2).replaceAll("\\\\(.)", "$1");
            return withField(key, field(key).with(rest, value));
        }
        List<Setting> changed = new ArrayList<>(items);
        int index =
                step.group(1).isEmpty() ? changed.size() : Math.min(changed.size(), Integer.parseInt(step.group(1)));
        if (index == changed.size()) {
            changed.add(value.field(""));
        }
        changed.set(index, changed.get(index).with(rest, value));
        return (shape == Shape.LIST ? this : value).withItems(changed);
    }
}
