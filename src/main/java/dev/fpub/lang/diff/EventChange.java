package dev.fpub.lang.diff;

import dev.fpub.lang.binding.EventSearch;
import dev.fpub.lang.binding.EventTypes;
import dev.fpub.lang.rules.Item;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** What became of the event types of a rule or a macro. They also change through the macros and lists that it uses. */
record EventChange(Item item, EventSearch.Matches old, EventSearch.Matches current) {
    /**
     * The guidelines make it major for a rule to match fewer types, and for a macro to match any others. Empty if fpub
     * sees no change.
     */
    Optional<Change> ofTypes() {

        // Where an unseen macro may be all that selects the events, "every type" says nothing.
        if (isVague(old) || isVague(current)) {
            return Optional.empty();
        }
        EventTypes lost = old.holding().without(current.holding());
        EventTypes gained = current.holding().without(old.holding());
        List<String> parts = new ArrayList<>();
        if (!lost.isEmpty()) {
            parts.add(
                    old.holding().isNearlyAll()
                                    && !current.holding().isNearlyAll()
                                    && !current.holding().isEmpty()
                            ? "now matches only " + current.holding()
                            : "no longer matches " + lost);
        }
        if (!gained.isEmpty()) {
            parts.add("now also matches " + gained);
        }
        Bump bump = !lost.isEmpty() || item.kind() == Item.Kind.MACRO ? Bump.MAJOR : Bump.PATCH;
        return parts.isEmpty()
                ? Optional.empty()
                : Optional.of(Change.of(bump, item, "event types changed: " + String.join("; ", parts)));
    }

    /**
     * A change to the condition's text that {@link #ofTypes} has nothing to say to. A person must judge it if fpub has
     * not seen all its macros.
     */
    Change ofText(String description) {
        Change change = Change.of(Bump.PATCH, item, description);
        return Stream.of(old, current).allMatch(matches -> matches.certainty() == EventSearch.Certainty.EXACT)
                ? change
                : change.forReview();
    }

    private static boolean isVague(EventSearch.Matches matches) {
        return matches.certainty() == EventSearch.Certainty.AT_MOST
                && matches.holding().isNearlyAll();
    }
}
