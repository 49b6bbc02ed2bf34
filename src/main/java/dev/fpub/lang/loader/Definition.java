package dev.fpub.lang.loader;

import dev.fpub.lang.falco.BuiltIns;
import dev.fpub.lang.rules.ExceptionClause;
import dev.fpub.lang.rules.Item;
import dev.fpub.lang.rules.Keys;
import dev.fpub.lang.rules.Macro;
import dev.fpub.lang.rules.NamedList;
import dev.fpub.lang.rules.Priority;
import dev.fpub.lang.rules.Provenance;
import dev.fpub.lang.rules.Rule;
import dev.fpub.lang.source.Node;
import dev.fpub.lang.source.SourceText;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A rule, a macro or a list while the files are being read. {@link #item} is what it amounts to so far. */
final class Definition {

    final Item.Kind kind;
    final String name;
    final Node node;
    final int index;
    Provenance.Extent extent = Provenance.Extent.WHOLE;
    String source = BuiltIns.SYSCALL;
    List<ExceptionClause> exceptions = new ArrayList<>(0);

    private final List<Provenance.Part> parts = new ArrayList<>();
    private final List<Node> history = new ArrayList<>(1);
    private int visibility;
    private @Nullable Item item;

    Definition(Item.Kind kind, String name, Node node, int index) {
        this.kind = kind;
        this.name = name;
        this.node = node;
        this.index = index;
    }

    /** Notes that a YAML item is about to change the definition. */
    void touch(Node change, int time) {
        history.add(change);
        visibility = time;
        item = null;
    }

    void follow(Definition earlier) {
        history.addAll(earlier.history);
    }

    void set(String key, Node value, boolean appends) {
        if (!appends) {
            parts.removeIf(part -> part.key().equals(key));
        }
        parts.add(new Provenance.Part(key, value, appends));
    }

    Item item() {
        if (item == null) {
            Provenance provenance =
                    new Provenance(node, extent, List.copyOf(parts), List.copyOf(history), index, visibility);
            item = switch (kind) {
                case LIST ->
                    new NamedList(
                            name,
                            provenance,
                            members(provenance, "items")
                                    .map(member -> member.ownedBy("a condition with the " + kind.title(name)))
                                    .toList());
                case MACRO -> new Macro(name, provenance, condition(provenance));
                case RULE ->
                    new Rule(
                            name,
                            provenance,
                            source,
                            flag(provenance, "enabled", true),
                            Priority.named(provenance.text("priority")),
                            members(provenance, "tags").map(Node::text).toList(),
                            condition(provenance),
                            List.copyOf(exceptions),
                            joined(new SourceText.Builder(), provenance.values("output")),
                            flag(provenance, "skip-if-unknown-filter", false),
                            flag(provenance, "warn_evttypes", true),
                            Optional.empty());
            };
        }
        return item;
    }

    /** Empty if the definition lacks a condition, which the reader has reported. */
    private SourceText condition(Provenance provenance) {
        SourceText.Builder text = new SourceText.Builder();
        if (parts.stream().noneMatch(part -> part.key().equals("condition") && !part.isAppended())) {
            if (provenance.isWhole()) {
                return text.build();
            }
            text.standIn(Provenance.UNSEEN, node.get(kind.key()).orElseThrow().place());
        }
        return joined(text, provenance.values("condition"));
    }

    private static SourceText joined(SourceText.Builder text, List<Node> values) {
        values.forEach(value -> text.glue(text.length() > 0 ? " " : "").add(value));
        return text.build();
    }

    private static Stream<Node> members(Provenance provenance, String key) {
        return provenance.values(key).stream()
                .flatMap(value -> value.items().stream())
                .filter(Node::isText);
    }

    private static boolean flag(Provenance provenance, String key, boolean otherwise) {
        List<Node> values = provenance.values(key);
        return values.isEmpty() ? otherwise : Keys.isTrue(values.get(0).text());
    }
}
