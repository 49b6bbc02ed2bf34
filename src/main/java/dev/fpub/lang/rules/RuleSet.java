package dev.fpub.lang.rules;

import dev.fpub.lang.binding.EventSearch;
import dev.fpub.lang.binding.EventTypes;
import dev.fpub.lang.falco.BuiltIns;
import dev.fpub.lang.falco.FalcoVersion;
import dev.fpub.lang.falco.FalcoVersions;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * What some rules files amount to once they are loaded, those of their base included.
 *
 * @param items by their titles, in load order
 * @param reaches by the title of each rule and macro
 * @param config the settings that have been applied to the rules
 */
public record RuleSet(Map<String, Item> items, Map<String, Reach> reaches, FalcoConfig config) {

    /**
     * The events that a rule or a macro is tried on.
     *
     * @param types for each group of releases that work out event types in the same way
     * @param skipped the releases on which {@code skip-if-unknown-filter} leaves the rule out
     */
    public record Reach(Map<FalcoVersions, EventSearch.Matches> types, FalcoVersions skipped) {}

    public Optional<Item> find(Item.Kind kind, String name) {
        return Optional.ofNullable(items.get(kind.title(name)));
    }

    public <T extends Item> List<T> all(Class<T> kind) {
        return items.values().stream().filter(kind::isInstance).map(kind::cast).toList();
    }

    public EventSearch.Matches eventTypes(Item item, FalcoVersion release) {
        return Stream.ofNullable(reaches.get(item.title()))
                .flatMap(reach -> reach.types().entrySet().stream())
                .filter(search -> search.getKey().contains(release))
                .map(Map.Entry::getValue)
                .findFirst()
                .orElse(EventSearch.UNKNOWN);
    }

    /** The system calls that the rule names, and that Falco does not capture. */
    public Map<String, Cause> droppedCalls(Rule rule, FalcoVersion release) {

        Map<String, Cause> dropped = new TreeMap<>(config.capture().droppedCalls());
        dropped.keySet().retainAll(namedCalls(rule, release));
        return dropped;
    }

    /** None for a rule that takes nearly every type of event. */
    public Set<String> namedCalls(Rule rule, FalcoVersion release) {
        EventTypes types = eventTypes(rule, release).holding();
        return types.isNearlyAll() || !rule.source().equals(BuiltIns.SYSCALL) ? Set.of() : types.names();
    }

    /** The releases on which {@code skip-if-unknown-filter} leaves the rule out. */
    public FalcoVersions skipping(Rule rule) {
        Reach reach = reaches.get(rule.title());
        return reach == null ? FalcoVersions.NONE : reach.skipped();
    }
}
