package dev.fpub.lang.diff;

import static java.util.stream.Collectors.joining;

import dev.fpub.base.yaml.Yaml;
import dev.fpub.lang.rules.Item;
import dev.fpub.lang.rules.NamedList;
import dev.fpub.lang.rules.Priority;
import dev.fpub.lang.rules.Rule;
import dev.fpub.lang.rules.Written;
import dev.fpub.lang.source.Node;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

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
        events.ofTypes().or(() -> changedCondition(after.written())).ifPresent(changes::add);
        Stream.of(before, after)
                .flatMap(item -> item.written().keys().stream())
                .distinct()
                .sorted()
                .filter(key -> !GRADED.contains(key) && !comparable(before, key).equals(comparable(after, key)))
                .forEach(key -> add(Bump.PATCH, key + " changed"));
        return changes;
    }

    static List<String> members(Item item) {
        return item instanceof NamedList list
                ? list.items().stream().map(Node::text).distinct().toList()
                : List.of();
    }

    private Optional<Change> changedCondition(Written after) {
        String old = Conditions.normalized(before.written().text("condition"));
        String current = Conditions.normalized(after.text("condition"));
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
            add(current.isEnabled() ? Bump.PATCH : Bump.MAJOR, current.isEnabled() ? "enabled" : "disabled");
        }
        int direction = Comparator.nullsFirst(Comparator.<Priority>naturalOrder())
                .compare(current.priority().orElse(null), old.priority().orElse(null));
        if (direction != 0) {
            add(
                    direction < 0 ? Bump.MAJOR : Bump.PATCH,
                    "priority " + (direction < 0 ? "lowered" : "raised") + " from "
                            + old.written().text("priority") + " to "
                            + current.written().text("priority"));
        }
        compareMembers("tags", old.tags(), current.tags(), Bump.MAJOR);
    }

    private void compareMembers(String key, List<String> old, List<String> current, Bump onRemoval) {
        Set<String> removed = new LinkedHashSet<>(old);
        current.forEach(removed::remove);
        Set<String> added = new LinkedHashSet<>(current);
        old.forEach(added::remove);
        if (!removed.isEmpty()) {
            add(onRemoval, key + " removed: " + String.join(", ", removed));
        }
        if (!added.isEmpty()) {
            add(Bump.PATCH, key + " added: " + String.join(", ", added));
        }
    }

    /** A key's value in a form that is the same however it is wrapped, split over appends or quoted. */
    private static String comparable(Item item, String key) {
        return item.written().values(key).stream()
                .flatMap(value -> value.isList() ? value.items().stream() : Stream.of(value))
                .map(Node::yaml)
                .filter(Yaml::isPresent)
                .map(part -> part.data().toString())
                .collect(joining(" "))
                .strip()
                .replaceAll("\\s+", " ");
    }

    private void add(Bump bump, String description) {
        changes.add(Change.of(bump, before, description));
    }
}
