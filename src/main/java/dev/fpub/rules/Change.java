package dev.fpub.rules;

/**
 * One difference between two sets of rules. {@code review} marks a changed condition: it is a major step if it now
 * matches fewer event types, which only a person or a running Falco can tell.
 */
public record Change(Bump bump, String kind, String name, String description, boolean review) {
    static Change of(Bump bump, String kind, String name, String description) {
        return new Change(bump, kind, name, description, false);
    }

    Change forReview() {
        return new Change(bump, kind, name, description, true);
    }

    @Override
    public String toString() {
        return kind + " '" + name + "': " + description;
    }
}
