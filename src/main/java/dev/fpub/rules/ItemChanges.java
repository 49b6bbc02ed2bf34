package dev.fpub.rules;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Grades what happened to one rule, macro or list. */
final class ItemChanges {
    private static final Set<String> GRADED = Set.of("source", "enabled", "priority", "tags", "items", "condition");

    private final Definition before;
    private final List<Change> changes = new ArrayList<>();

    ItemChanges(Definition before) {
        this.before = before;
    }

    List<Change> to(@Nullable Definition after) {
        if (after == null) {
            add(Bump.MAJOR, "removed or renamed");
            return changes;
        }
        if (before.kind() == Item.Kind.RULE) {
            compareRule(after);
        }
        compareMembers("items", after, Bump.PATCH);
        if (!Conditions.normalized(before.text("condition")).equals(Conditions.normalized(after.text("condition")))) {
            changes.add(Change.of(Bump.PATCH, before.kind().key(), before.name(), "condition changed")
                    .forReview());
        }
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

    private void compareRule(Definition after) {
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

    private void compareMembers(String key, Definition after, Bump onRemoval) {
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

    private static int rank(Definition rule) {
        List<Priority> ascending = List.of(Priority.values());
        return Priority.named(rule.text("priority")).map(ascending::indexOf).orElse(-1);
    }

    private void add(Bump bump, String description) {
        changes.add(Change.of(bump, before.kind().key(), before.name(), description));
    }
}
