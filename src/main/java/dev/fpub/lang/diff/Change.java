package dev.fpub.lang.diff;

import dev.fpub.lang.rules.Item;

/**
 * One difference between two sets of rules, or two builds of a plugin. {@code review} marks a change that is major if it takes event types away or
 * lowers a priority, which fpub cannot tell without the rules that these build on.
 */
public record Change(Bump bump, String kind, String name, String description, boolean review) {
    public static Change of(Bump bump, String kind, String name, String description) {
        return new Change(bump, kind, name, description, false);
    }

    static Change of(Bump bump, Item item, String description) {
        return of(bump, item.kind().key(), item.name(), description);
    }

    /** Such as "type changed from string to uint64". Empty text reads as none. */
    public static String from(String what, Object before, Object after) {
        return what + " changed from " + (before.equals("") ? "none" : before) + " to "
                + (after.equals("") ? "none" : after);
    }

    Change forReview() {
        return new Change(bump, kind, name, description, true);
    }

    @Override
    public String toString() {
        return kind + " '" + name + "': " + description;
    }
}
