package dev.fpub.lang.diff;

import dev.fpub.lang.rules.Item;
import dev.fpub.lang.rules.NamedList;
import dev.fpub.lang.rules.Priority;
import dev.fpub.lang.rules.Provenance;
import dev.fpub.lang.rules.Rule;
import dev.fpub.lang.source.Node;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Grades what happened to one rule, macro or list. */
final class ItemChanges {
    /** The keys that have a grading of their own. A change to any other is a patch. */
    private static final Set<String> GRADED = Set.of("enabled", "priority", "tags", "items", "condition");

    private final Item before;
    private final EventChange events;
    private final List<Change> changes = new ArrayList<>();

    ItemChanges(Item before, EventChange events) {
        this.before = before;
        this.events = events;
    }

    List<Change> to(Item after) {
        if (before instanceof Rule old && after instanceof Rule current) {
            compareRules(old, current);
        }
        compareMembers("items", members(before), members(after), Bump.PATCH);
        List<String> keys = KeyChanges.changedKeys(before, after);
        String clauses = keys.contains("condition") ? KeyChanges.detail(before, after, "condition") : "";
        events.ofTypes()
                .or(() -> changedCondition(after.provenance()))
                .map(change -> change.detailed(clauses))
                .ifPresent(changes::add);
        keys.stream()
                .filter(key -> !GRADED.contains(key))
                .forEach(key -> changes.add(Change.of(Bump.PATCH, before, key + " changed")
                        .detailed(key.equals("exceptions") ? KeyChanges.detail(before, after, key) : "")
                        .excusingMore(key.equals("exceptions") && KeyChanges.excusesMore(before, after))));
        return changes;
    }

    static List<String> members(Item item) {
        return item instanceof NamedList list
                ? list.items().stream().map(Node::text).distinct().toList()
                : List.of();
    }

    private Optional<Change> changedCondition(Provenance after) {
        String old = Wrapping.removed(before.provenance().text("condition"));
        String current = Wrapping.removed(after.text("condition"));
        boolean narrowed = current.startsWith(old + " and ") || current.startsWith(old + "and ");
        return old.equals(current)
                ? Optional.empty()
                : Optional.of(events.ofText(
                        narrowed && after.values("condition").size() > 1
                                ? "condition narrowed by an append"
                                : "condition changed"));
    }

    private void compareRules(Rule old, Rule current) {
        if (!old.source().equals(current.source())) {
            add(Bump.MAJOR, "source changed from " + old.source() + " to " + current.source());
        }
        if (old.isEnabled() != current.isEnabled()) {
            add(
                    current.isEnabled() ? Bump.PATCH : Bump.MAJOR,
                    current.isEnabled()
                            ? "enabled"
                            : "disabled"
                                    + current.switchedOff()
                                            .map(cause -> ", since " + cause)
                                            .orElse(""));
        }
        int direction = Comparator.nullsFirst(Comparator.<Priority>naturalOrder())
                .compare(current.priority().orElse(null), old.priority().orElse(null));
        if (direction != 0) {
            add(
                    direction < 0 ? Bump.MAJOR : Bump.PATCH,
                    "priority " + (direction < 0 ? "lowered" : "raised") + " from "
                            + old.provenance().text("priority") + " to "
                            + current.provenance().text("priority"));
        }
        compareMembers("tags", old.tags(), current.tags(), Bump.MAJOR);
    }

    private void compareMembers(String key, List<String> old, List<String> current, Bump onRemoval) {
        Members members = Members.between(old, current);
        if (!members.removed().isEmpty()) {
            add(onRemoval, key + " removed: " + String.join(", ", members.removed()));
        }
        if (!members.added().isEmpty()) {
            add(Bump.PATCH, key + " added: " + String.join(", ", members.added()));
        }
    }

    private void add(Bump bump, String description) {
        changes.add(Change.of(bump, before, description));
    }
}
