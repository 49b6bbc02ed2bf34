package dev.fpub.lang.diff;

import java.util.ArrayList;
import java.util.List;

/** Grades an amendment that comes or goes, to an item of rules that fpub has not seen. */
final class Amendments {
    private Amendments() {}

    static List<Change> added(MergedItem item, EventChange events) {
        String whose = " another file's " + item.kind().key();
        List<Change> changes = new ArrayList<>();
        for (String key : item.parts().keySet()) {
            String text = item.text(key);
            switch (key) {
                case "source" -> {
                    // It only says which rule is meant.
                }
                case "enabled" ->
                    changes.add(
                            item.isEnabled()
                                    ? change(Bump.PATCH, item, "enables" + whose)
                                    : change(Bump.MAJOR, item, "disables" + whose));
                case "condition" ->
                    changes.add(events.ofText((text.matches("(?s)and[\\s(].*")
                                    ? "narrows"
                                    : text.matches("(?s)or[\\s(].*") ? "widens" : "replaces the condition of")
                            + whose));
                case "exceptions" -> changes.add(change(Bump.PATCH, item, "narrows" + whose + " with exceptions"));
                case "items" ->
                    changes.add(change(
                            Bump.PATCH,
                            item,
                            "changes the items of" + whose + ": " + String.join(", ", item.members(key))));
                case "priority" ->
                    changes.add(change(Bump.PATCH, item, "sets the priority of" + whose + " to " + text)
                            .forReview());
                default -> changes.add(change(Bump.PATCH, item, "changes the " + key + " of" + whose));
            }
        }
        return changes;
    }

    static List<Change> removed(MergedItem item) {
        String whose = " another file's " + item.kind().key();
        if (item.parts().containsKey("enabled")) {
            return List.of(
                    item.isEnabled()
                            ? change(Bump.MAJOR, item, "no longer enables" + whose)
                            : change(Bump.PATCH, item, "no longer disables" + whose));
        }
        Change change = change(Bump.PATCH, item, "no longer changes" + whose);
        return List.of(item.parts().containsKey("condition") ? change.forReview() : change);
    }

    private static Change change(Bump bump, MergedItem item, String description) {
        return Change.of(bump, item.kind().key(), item.name(), description);
    }
}
