package dev.fpub.lang.rules;

import static java.util.stream.Collectors.joining;

import dev.fpub.lang.source.Node;
import java.util.ArrayList;
import java.util.List;

/**
 * Where a rule, a macro or a list was written.
 *
 * @param node the YAML item that last defined it in full, or else the first one that changed it
 * @param parts the values that took effect, in the order in which they were read
 * @param history each YAML item that has defined or changed it, in load order
 * @param index when its name was first defined. This is its place in the load order
 * @param visibility when it was last changed. It can use the macros and lists whose index is lower
 */
public record Provenance(Node node, Extent extent, List<Part> parts, List<Node> history, int index, int visibility) {

    /** Stands in a condition for the part that is in rules which fpub has not seen. */
    public static final String UNSEEN = "fpub_unseen_condition";

    /** How much of the definition fpub has seen. */
    public enum Extent {
        WHOLE,
        /** Only changes, to an item of Falco's default rules. */
        AMENDS_DEFAULT,
        /** Only changes, to an item of which fpub knows nothing, not even the source. */
        AMENDS_UNKNOWN
    }

    /** The value of a key, which either replaced the earlier values or was appended to them. */
    public record Part(String key, Node value, boolean isAppended) {}

    Provenance at(int otherIndex) {
        return new Provenance(node, extent, parts, history, otherIndex, visibility);
    }

    public boolean isWhole() {
        return extent == Extent.WHOLE;
    }

    /** Whether the author's own files, and not only their base, have written a part of it. */
    public boolean isOwn() {
        return parts.stream().anyMatch(part -> part.value().isOwn());
    }

    /** Whether the base has it, whatever the author's own files have then done to it. */
    public boolean isOfBase() {
        return !history.get(0).isOwn();
    }

    public List<String> keys() {
        return parts.stream().map(Part::key).distinct().sorted().toList();
    }

    public List<Node> values(String key) {
        List<Node> values = new ArrayList<>(1);
        for (Part part : parts) {
            if (part.key().equals(key)) {
                values.add(part.value());
            }
        }
        return values;
    }

    public String text(String key) {
        return values(key).stream().map(Node::text).collect(joining(" ")).strip();
    }
}
