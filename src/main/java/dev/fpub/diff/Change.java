package dev.fpub.diff;

/**
 * One difference between two sets of rules. {@code review} marks a change that is major if it takes event types away or
 * lowers a priority, which fpub cannot tell without the rules that these build on.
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
