package dev.fpub.lang.diff;

import dev.fpub.lang.rules.Item;
import dev.fpub.lang.rules.Priority;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

/** Grades what happened to one rule, macro or list. */
final class ItemChanges {
    private static final Set<String> GRADED = Set.of("source", "enabled", "priority", "tags", "items", "condition");

    private final MergedItem before;
    private final EventChange events;
    private final List<Change> changes = new ArrayList<>();

    ItemChanges(MergedItem before, EventChange events) {
        this.before = before;
        this.events = events;
    }

    List<Change> to(MergedItem after) {
        if (before.kind() == Item.Kind.RULE) {
            compareRule(after);
        }
        compareMembers("items", after, Bump.PATCH);
        events.graded().or(() -> changedCondition(after)).ifPresent(changes::add);
        Set<String> otherKeys = new TreeSet<>(before.parts().keySet());
        otherKeys.addAll(after.parts().keySet());
        otherKeys.removeAll(GRADED);
        for (String key : otherKeys) {
            if (!before.comparable(key).equals(after.comparable(key))) {
                add(Bump.PATCH, key + " changed");
            }
        }
        return changes;
    }

    private Optional<Change> changedCondition(MergedItem after) {
        String old = Conditions.normalized(before.text("condition"));
        String current = Conditions.normalized(after.text("condition"));
        boolean narrowed = current.startsWith(old + " and ") || current.startsWith(old + "and ");
        return old.equals(current)
                ? Optional.empty()
                : Optional.of(events.ofText(
                        narrowed && after.isAppendedTo("condition")
                                ? "condition narrowed by an append"
                                : "condition changed"));
    }

    private void compareRule(MergedItem after) {
        if (!before.source().equals(after.source())) {
            add(Bump.MAJOR, "source changed from " + before.source() + " to " + after.source());
        }
        if (before.isEnabled() != after.isEnabled()) {
            add(after.isEnabled() ? Bump.PATCH : Bump.MAJOR, after.isEnabled() ? "enabled" : "disabled");
        }
        int direction = rank(after) - rank(before);
        if (direction != 0) {
            add(
                    direction < 0 ? Bump.MAJOR : Bump.PATCH,
                    "priority " + (direction < 0 ? "lowered" : "raised") + " from " + before.text("priority") + " to "
                            + after.text("priority"));
        }
        compareMembers("tags", after, Bump.MAJOR);
    }

    private void compareMembers(String key, MergedItem after, Bump onRemoval) {
        Set<String> removed = before.members(key);
        removed.removeAll(after.members(key));
        Set<String> added = after.members(key);
        added.removeAll(before.members(key));
        if (!removed.isEmpty()) {
            add(onRemoval, key + " removed: " + String.join(", ", removed));
        }
        if (!added.isEmpty()) {
            add(Bump.PATCH, key + " added: " + String.join(", ", added));
        }
    }

    private static int rank(MergedItem rule) {
        List<Priority> ascending = List.of(Priority.values());
        return Priority.named(rule.text("priority")).map(ascending::indexOf).orElse(-1);
    }

    private void add(Bump bump, String description) {
        changes.add(Change.of(bump, before.kind().key(), before.name(), description));
    }
}
