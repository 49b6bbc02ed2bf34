package dev.fpub.lang.source;

import static java.util.stream.Collectors.joining;

import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.Location;
import dev.fpub.base.yaml.Yaml;
import dev.fpub.lang.syntax.Span;
import java.util.List;
import java.util.Optional;

/**
 * A part of a rules file. Keys are looked up as Falco does: the first of equal ones wins, and merge keys mean nothing.
 *
 * @param owner how a message starts that is about the item which this is part of, such as "the rule 'Shell'"
 */
public record Node(RulesFile file, Origin origin, Yaml yaml, String owner) {
    /** Whose file it is. Only the author's own get warnings. */
    public enum Origin {
        BASE,
        OWN
    }

    /** The file as a whole. */
    public static Node of(RulesFile file, Origin origin) {
        return new Node(file, origin, new Yaml.Empty(0), "the file");
    }

    public Optional<Node> get(String key) {
        for (Yaml.Field field : fields()) {
            if (field.key().equals(key)) {
                return Optional.of(part(field.value().isPresent() ? field.value() : new Yaml.Empty(field.line())));
            }
        }
        return Optional.empty();
    }

    public boolean has(String key) {
        return get(key).isPresent();
    }

    public List<Node> keys() {
        return fields().stream()
                .map(field -> part(new Yaml.Scalar(field.key(), Yaml.Style.PLAIN, field.line(), field.column())))
                .toList();
    }

    public List<Node> items() {
        return yaml.items().stream().map(this::part).toList();
    }

    public String text() {
        return yaml.text();
    }

    public boolean isText() {
        return yaml instanceof Yaml.Scalar;
    }

    public boolean isList() {
        return yaml instanceof Yaml.Sequence;
    }

    public boolean isMapping() {
        return yaml instanceof Yaml.Mapping;
    }

    public boolean isOwn() {
        return origin == Origin.OWN;
    }

    /** What the node is, for a message that says it should be something else. */
    public String shape() {
        return isList()
                ? "a list"
                : isMapping()
                        ? "a mapping"
                        : text().isEmpty()
                                ? "empty"
                                : "'" + text().lines().findFirst().orElse("") + "'";
    }

    /** The text, or a list of it in brackets. */
    public String shown() {
        return isList() ? items().stream().map(Node::shown).collect(joining(", ", "[", "]")) : text();
    }

    public Node part(Yaml part) {
        return new Node(file, origin, part, owner);
    }

    public Node ownedBy(String item) {
        return new Node(file, origin, yaml, item);
    }

    /** The line on which the node starts. */
    public Location location() {
        return file.location(yaml.line());
    }

    public Place place() {
        return new Place(this, new Span(0, text().length()));
    }

    /** A diagnostic at this node, on every release. Its message is the owner and then the complaint. */
    public Diagnostic diagnostic(FindingId id, String complaint, String fix) {
        return place().diagnostic(id, complaint, fix);
    }

    private List<Yaml.Field> fields() {
        return yaml instanceof Yaml.Mapping mapping ? mapping.written() : List.of();
    }
}
