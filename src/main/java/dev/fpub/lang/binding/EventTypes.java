package dev.fpub.lang.binding;

import java.util.Set;
import java.util.TreeSet;

/**
 * The event types that a condition can match: the named ones, or all but those.
 *
 * @param extent how the names are meant
 */
public record EventTypes(Extent extent, Set<String> names) {
    public static final EventTypes ALL = new EventTypes(Extent.ALL_BUT, Set.of());
    public static final EventTypes NONE = new EventTypes(Extent.ONLY, Set.of());

    /** Above this many types, Falco warns that a rule slows it down. */
    private static final int MANY = 100;

    /** Whether the names are the types that match, or the only ones that do not. */
    public enum Extent {
        ONLY,
        ALL_BUT
    }

    public boolean isNearlyAll() {
        return extent == Extent.ALL_BUT || names.size() > MANY;
    }

    public EventTypes complement() {
        return new EventTypes(extent == Extent.ONLY ? Extent.ALL_BUT : Extent.ONLY, names);
    }

    public EventTypes and(EventTypes other) {
        if (other.isAll() || isAll()) {
            return isAll() ? other : this;
        }
        if (extent == Extent.ALL_BUT && other.extent == Extent.ONLY) {
            return other.and(this);
        }
        Set<String> result = new TreeSet<>(names);
        if (extent == Extent.ALL_BUT) {
            result.addAll(other.names);
        } else if (other.extent == Extent.ONLY) {
            result.retainAll(other.names);
        } else {
            result.removeAll(other.names);
        }
        return new EventTypes(extent, result);
    }

    public EventTypes or(EventTypes other) {
        return isAll() || other.isAll()
                ? ALL
                : complement().and(other.complement()).complement();
    }

    public EventTypes without(EventTypes other) {
        return and(other.complement());
    }

    public boolean isEmpty() {
        return extent == Extent.ONLY && names.isEmpty();
    }

    private boolean isAll() {
        return extent == Extent.ALL_BUT && names.isEmpty();
    }

    @Override
    public String toString() {
        String listed = String.join(", ", new TreeSet<>(names));
        return extent == Extent.ONLY ? listed : names.isEmpty() ? "every type" : "every type but " + listed;
    }
}
