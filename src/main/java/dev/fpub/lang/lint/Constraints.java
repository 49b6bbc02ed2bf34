package dev.fpub.lang.lint;

import dev.fpub.base.files.Limits;
import dev.fpub.lang.binding.Value;
import dev.fpub.lang.source.Place;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What a condition demands of the fields that have one value. It tells when the demands contradict each other. It sees only
 * equality, and one test that must both hold and fail, so a condition that it lets pass may still be false for every event.
 *
 * @param obstacle why the condition can never be true, if it cannot
 */
record Constraints(Map<String, Demand> byField, Optional<Obstacle> obstacle) {
    static final Constraints NONE = new Constraints(Map.of(), Optional.empty());

    /** Each macro keeps the tests of all below it, so a long chain of macros must not keep them all. */
    private static final int MOST_TESTS = 200;

    /** A field must have one of the values, or with {@code excludes} none of them. */
    record Demand(String field, Set<Value> values, boolean excludes, Place place) {

        private Demand and(Demand later) {
            Demand kept = excludes ? later : this;
            Demand other = excludes ? this : later;
            Set<Value> both = new HashSet<>(kept.values);
            if (kept.excludes) {
                both.addAll(other.values);
            } else {
                both.removeIf(value -> other.values.contains(value) == other.excludes);
            }
            return new Demand(field, both, kept.excludes, later.place);
        }
    }

    /** {@code complaint} continues "the rule can never fire, since it …". */
    record Obstacle(Place place, String complaint, String fix) {}

    static Constraints never(Place place, String complaint, String fix) {
        return new Constraints(Map.of(), Optional.of(new Obstacle(place, complaint, fix)));
    }

    static Constraints of(String key, Demand demand) {
        return new Constraints(Map.of(key, demand), Optional.empty());
    }

    /** A macro or a comparison must be true, or false, whatever it means. */
    static Constraints ofTruth(String test, boolean holds, Place place) {
        String key = "`" + test + "`";
        return of(key, new Demand(key, Set.of(new Value.Whole(holds ? 1 : 0)), /* excludes= */ false, place));
    }

    static Constraints allOf(List<Constraints> parts) {
        Optional<Constraints> impossible =
                parts.stream().filter(part -> part.obstacle.isPresent()).findFirst();
        if (impossible.isPresent()) {
            return impossible.get();
        }
        Map<String, Demand> all = new HashMap<>();
        for (Constraints part : parts) {
            for (Map.Entry<String, Demand> entry : part.byField.entrySet()) {
                boolean isTruth = entry.getKey().startsWith("`");
                if (isTruth && all.size() > MOST_TESTS && !all.containsKey(entry.getKey())) {
                    continue;
                }
                // A long run of exclusions would be copied once for each, so the later ones are passed over.
                Demand both = all.merge(
                        entry.getKey(),
                        entry.getValue(),
                        (earlier, later) ->
                                earlier.excludes && later.excludes && earlier.values.size() > Limits.NAMES_HINTED
                                        ? earlier
                                        : earlier.and(later));
                if (isTruth && both.values.isEmpty()) {
                    return never(
                            both.place,
                            "needs " + both.field + " to be true and false at once",
                            "Take one of the two out, or exclude less. To switch a rule off, write `enabled: false` with `override: {enabled: replace}`.");
                }
                if (!both.excludes && both.values.isEmpty()) {
                    return never(
                            both.place,
                            "compares " + both.field + " in ways that no value passes all at once",
                            "For one of several values, write '" + both.field
                                    + " in (a, b)'. Look for an 'and' that should be an 'or', in its macros too.");
                }
            }
        }
        return new Constraints(all, Optional.empty());
    }

    static Constraints anyOf(List<Constraints> parts) {
        List<Constraints> possible =
                parts.stream().filter(part -> part.obstacle.isEmpty()).toList();
        if (possible.size() < 2) {
            return possible.isEmpty() ? parts.get(0) : possible.get(0);
        }
        Map<String, Demand> common = new HashMap<>();
        possible.get(0).byField.forEach((key, first) -> {
            List<Demand> demands = possible.stream()
                    .flatMap(part -> Stream.ofNullable(part.byField.get(key)))
                    .filter(demand -> !demand.excludes)
                    .toList();
            if (demands.size() == possible.size()) {
                common.put(
                        key,
                        new Demand(
                                first.field,
                                demands.stream()
                                        .flatMap(demand -> demand.values.stream())
                                        .collect(Collectors.toSet()),
                                /* excludes= */ false,
                                first.place));
            }
        });
        return new Constraints(common, Optional.empty());
    }

    /** These constraints of a macro, with each place that the author cannot change moved to where the macro is used. */
    Constraints usedAt(Place use) {
        UnaryOperator<Place> moved = place -> place.node().isOwn() ? place : use;
        Map<String, Demand> demands = new HashMap<>();
        byField.forEach((key, demand) ->
                demands.put(key, new Demand(demand.field, demand.values, demand.excludes, moved.apply(demand.place))));
        return new Constraints(
                demands, obstacle.map(known -> new Obstacle(moved.apply(known.place), known.complaint, known.fix)));
    }
}
