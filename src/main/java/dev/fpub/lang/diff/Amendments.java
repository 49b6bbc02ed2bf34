package dev.fpub.lang.diff;

import dev.fpub.lang.rules.Item;
import dev.fpub.lang.rules.Rule;
import java.util.ArrayList;
import java.util.List;

/** Grades an amendment that comes or goes, to an item of rules that fpub has not seen. */
final class Amendments {
    private Amendments() {}

    static List<Change> added(Item item, EventChange events) {
        String whose = " another file's " + item.kind().key();
        List<Change> changes = new ArrayList<>();
        for (String key : item.provenance().keys()) {
            String text = item.provenance().text(key);
            switch (key) {
                case "enabled" ->
                    changes.add(
                            isEnabled(item)
                                    ? Change.of(Bump.PATCH, item, "enables" + whose)
                                    : Change.of(Bump.MAJOR, item, "disables" + whose));
                case "condition" ->
                    changes.add(events.ofText((text.matches("(?s)and[\\s(].*")
                                            ? "narrows"
                                            : text.matches("(?s)or[\\s(].*") ? "widens" : "replaces the condition of")
                                    + whose)
                            .detailed("`" + text.replaceAll("\\s*\n\\s*", " ") + "`"));
                case "exceptions" ->
                    changes.add(Change.of(Bump.PATCH, item, "narrows" + whose + " with exceptions")
                            .detailed(KeyChanges.exceptions(item))
                            .excusingMore(true));
                case "items" ->
                    changes.add(Change.of(
                            Bump.PATCH,
                            item,
                            "changes the items of" + whose + ": " + String.join(", ", ItemChanges.members(item))));
                case "priority" ->
                    changes.add(Change.of(Bump.PATCH, item, "sets the priority of" + whose + " to " + text)
                            .forReview());
                default -> changes.add(Change.of(Bump.PATCH, item, "changes the " + key + " of" + whose));
            }
        }
        return changes;
    }

    static List<Change> removed(Item item) {
        String whose = " another file's " + item.kind().key();
        if (item.provenance().keys().contains("enabled")) {
            return List.of(
                    isEnabled(item)
                            ? Change.of(Bump.MAJOR, item, "no longer enables" + whose)
                            : Change.of(Bump.PATCH, item, "no longer disables" + whose));
        }
        Change change = Change.of(Bump.PATCH, item, "no longer changes" + whose);
        return List.of(item.provenance().keys().contains("condition") ? change.forReview() : change);
    }

    private static boolean isEnabled(Item item) {
        return item instanceof Rule rule && rule.isEnabled();
    }
}
