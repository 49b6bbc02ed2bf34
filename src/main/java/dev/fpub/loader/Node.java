package dev.fpub.loader;

import dev.fpub.condition.Span;
import dev.fpub.problem.FindingId;
import dev.fpub.rules.RulesFile;
import dev.fpub.yaml.Yaml;
import java.util.List;
import java.util.Optional;

/**
 * A part of a rules file. Keys are looked up as Falco does: the first of equal ones wins, and merge keys mean nothing.
 *
 * @param owner how a message starts that is about the item which this is part of, such as "the rule 'Shell'"
 */
record Node(RulesFile file, Origin origin, Yaml yaml, String owner) {
    /** Whose file it is. Only the author's own get warnings. */
    enum Origin {
        BASE,
        OWN
    }

    Optional<Node> get(String key) {
        for (Yaml.Field field : fields()) {
            if (field.key().equals(key)) {
                return Optional.of(part(field.value().isPresent() ? field.value() : new Yaml.Empty(field.line())));
            }
        }
        return Optional.empty();
    }

    boolean has(String key) {
        return get(key).isPresent();
    }

    List<Node> keys() {
        return fields().stream()
                .map(field -> part(new Yaml.Scalar(field.key(), Yaml.Style.PLAIN, field.line(), field.column())))
                .toList();
    }

    List<Node> items() {
        return yaml.items().stream().map(this::part).toList();
    }

    String text() {
        return yaml.text();
    }

    boolean isText() {
        return yaml instanceof Yaml.Scalar;
    }

    boolean isList() {
        return yaml instanceof Yaml.Sequence;
    }

    boolean isMapping() {
        return yaml instanceof Yaml.Mapping;
    }

    boolean isOwn() {
        return origin == Origin.OWN;
    }

    /** What the node is, for a message that says it should be something else. */
    String shape() {
        return isList()
                ? "a list"
                : isMapping()
                        ? "a mapping"
                        : text().isEmpty()
                                ? "empty"
                                : "'" + text().lines().findFirst().orElse("") + "'";
    }

    Node part(Yaml part) {
        return new Node(file, origin, part, owner);
    }

    Node ownedBy(String item) {
        return new Node(file, origin, yaml, item);
    }

    Place place() {
        return new Place(this, new Span(0, text().length()));
    }

    /** A fault of the item at this node, on every release. {@code complaint} continues the owner's name. */
    Fault fault(FindingId id, String complaint, String fix) {
        return place().fault(id, complaint, fix);
    }

    private List<Yaml.Field> fields() {
        return yaml instanceof Yaml.Mapping mapping ? mapping.written() : List.of();
    }
}
