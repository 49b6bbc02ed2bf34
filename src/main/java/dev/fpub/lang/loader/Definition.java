package dev.fpub.lang.loader;

import dev.fpub.lang.falco.BuiltIns;
import dev.fpub.lang.rules.ExceptionClause;
import dev.fpub.lang.rules.Item;
import dev.fpub.lang.rules.Keys;
import dev.fpub.lang.rules.Macro;
import dev.fpub.lang.rules.NamedList;
import dev.fpub.lang.rules.Priority;
import dev.fpub.lang.rules.Rule;
import dev.fpub.lang.rules.Written;
import dev.fpub.lang.source.Node;
import dev.fpub.lang.source.SourceText;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A rule, a macro or a list while the files are being read. {@link #item} is what it amounts to so far. */
final class Definition {

    final Item.Kind kind;
    final String name;
    final Node node;
    final int index;
    Written.Extent extent = Written.Extent.WHOLE;
    String source = BuiltIns.SYSCALL;
    List<ExceptionClause> exceptions = new ArrayList<>(0);

    private final List<Written.Part> parts = new ArrayList<>();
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
        parts.add(new Written.Part(key, value, appends));
    }

    Item item() {
        if (item == null) {
            Written written = new Written(node, extent, List.copyOf(parts), List.copyOf(history), index, visibility);
            item = switch (kind) {
                case LIST ->
                    new NamedList(
                            name,
                            written,
                            members(written, "items")
                                    .map(member -> member.ownedBy("a condition with the " + kind.title(name)))
                                    .toList());
                case MACRO -> new Macro(name, written, condition(written));
                case RULE ->
                    new Rule(
                            name,
                            written,
                            source,
                            flag(written, "enabled", true),
                            Priority.named(written.text("priority")),
                            members(written, "tags").map(Node::text).toList(),
                            condition(written),
                            List.copyOf(exceptions),
                            joined(new SourceText.Builder(), written.values("output")),
                            flag(written, "skip-if-unknown-filter", false),
                            flag(written, "warn_evttypes", true));
            };
        }
        return item;
    }

    /** Empty if the definition lacks a condition, which the reader has reported. */
    private SourceText condition(Written written) {
        SourceText.Builder text = new SourceText.Builder();
        if (parts.stream().noneMatch(part -> part.key().equals("condition") && !part.isAppended())) {
            if (written.isWhole()) {
                return text.build();
            }
            text.standIn(Written.UNSEEN, node.get(kind.key()).orElseThrow().place());
        }
        return joined(text, written.values("condition"));
    }

    private static SourceText joined(SourceText.Builder text, List<Node> values) {
        values.forEach(value -> text.glue(text.length() > 0 ? " " : "").add(value));
        return text.build();
    }

    private static Stream<Node> members(Written written, String key) {
        return written.values(key).stream()
                .flatMap(value -> value.items().stream())
                .filter(Node::isText);
    }

    private static boolean flag(Written written, String key, boolean otherwise) {
        List<Node> values = written.values(key);
        return values.isEmpty() ? otherwise : Keys.isTrue(values.get(0).text());
    }
}
