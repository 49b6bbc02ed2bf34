package dev.fpub.lang.lint;

import dev.fpub.base.files.Limits;
import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.Spelling;
import dev.fpub.base.yaml.Yaml;
import dev.fpub.lang.falco.BuiltIns;
import dev.fpub.lang.falco.DefaultRules;
import dev.fpub.lang.falco.OptionalRules;
import dev.fpub.lang.rules.ExpandedCondition;
import dev.fpub.lang.rules.Item;
import dev.fpub.lang.rules.NamedList;
import dev.fpub.lang.rules.RuleSet;
import dev.fpub.lang.source.Diagnostic;
import dev.fpub.lang.source.Place;
import dev.fpub.lang.syntax.Condition;
import dev.fpub.lang.syntax.Operand;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Warns of values that were likely meant as the names of lists. Falco takes them as they stand, and says nothing. */
public final class ListLookalikes implements Lint {
    private static final int SHORTEST = 5;
    /** Two names with few slips between them share this many letters at one end. */
    private static final int SHARED_END = 3;

    private static final int LONG_ENOUGH_FOR_TWO_SLIPS = 11;

    private final Map<String, Map<String, Place>> suspectsByUser = new LinkedHashMap<>();
    /** The first condition that has each value of a list. Others need not note it again, however many share the list. */
    private final IdentityHashMap<Yaml, String> firstUsers = new IdentityHashMap<>();

    private final Map<String, NamedList> lists = new LinkedHashMap<>();
    private final Set<String> defaults = DefaultRules.names(Item.Kind.LIST.key());
    private final boolean baseIsKnown;

    public ListLookalikes(RuleSet rules, boolean baseIsKnown) {
        rules.all(NamedList.class).forEach(list -> lists.put(list.name(), list));
        this.baseIsKnown = baseIsKnown;
    }

    /** Notes the values that have the shape of a name: those with a '_', and those that are alone in their brackets. */
    @Override
    public void note(ExpandedCondition condition) {
        String user = condition.item().title();
        Map<String, Place> suspects = new LinkedHashMap<>(0);
        for (Condition leaf : condition.leaves()) {
            if (leaf instanceof Condition.Comparison comparison) {
                List<Operand.Value> values = comparison.values();
                boolean alone = values.size() == 1 && comparison.right().orElse(null) instanceof Operand.Group;
                for (Operand.Value value : values) {
                    String text = value.text();
                    if (value.writing() == Operand.Writing.BARE
                            && text.length() >= SHORTEST
                            && (alone || text.indexOf('_') > 0)
                            && text.indexOf('/') < 0
                            && BuiltIns.withEventType(text).isEmpty()) {
                        Place place = condition.text().placeOf(value.span());
                        if (!place.node().text().equals(text)
                                || firstUsers
                                        .computeIfAbsent(place.node().yaml(), any -> user)
                                        .equals(user)) {
                            suspects.putIfAbsent(text, place);
                        }
                    }
                }
            }
        }
        suspectsByUser.put(user, suspects.isEmpty() ? Map.of() : suspects);
    }

    @Override
    public void report(Consumer<Diagnostic> diagnostics) {
        Map<String, List<String>> byEnd = new HashMap<>();
        Stream.concat(
                        lists.keySet().stream(),
                        baseIsKnown ? Stream.empty() : defaults.stream().sorted())
                .filter(name -> name.length() >= SHORTEST)
                .forEach(name -> ends(name)
                        .forEach(end -> byEnd.computeIfAbsent(end, absent -> new ArrayList<>())
                                .add(name)));
        Map<String, Optional<String>> nearest = new HashMap<>();
        suspectsByUser
                .values()
                .forEach(suspects -> suspects.forEach((value, place) -> {
                    if (!place.node().isOwn() || (defaults.contains(value) && !baseIsKnown)) {
                        return;
                    }
                    String plain = "has the value '" + value + "', ";
                    if (lists.containsKey(value)) {
                        if (lists.get(value).items().stream()
                                .noneMatch(item -> item.text().equals(value))) {
                            warn(
                                    diagnostics,
                                    place,
                                    plain
                                            + "which is a list that Falco does not put in here: it goes only one list deep",
                                    "Name that list directly in the outer list or in the condition.");
                        }
                    } else if (defaults.contains(value)) {
                        warn(
                                diagnostics,
                                place,
                                plain + "which is a list of Falco's default rules, but is not defined here",
                                "Define the list, or name those rules with --base.");
                    } else if (value.contains("_")
                            && OptionalRules.hint(Item.Kind.LIST.key(), value).isPresent()) {
                        warn(
                                diagnostics,
                                place,
                                plain + "which is the name of a list that is not defined here",
                                OptionalRules.hint(Item.Kind.LIST.key(), value).orElseThrow());
                    } else {
                        nearest.computeIfAbsent(value, absent -> nearest(value, byEnd))
                                .filter(list -> !place.node().owner().endsWith("list '" + list + "'"))
                                .ifPresent(list -> warn(
                                        diagnostics,
                                        place,
                                        plain + "which is nearly the name of the list '" + list + "'",
                                        "Correct it, or put it in quotes if it is meant as a value."));
                    }
                }));
    }

    /** Whether a value is the name of a list that only Falco's default rules define. */
    public boolean sawListOfDefaultRules() {
        return suspectsByUser.values().stream()
                .flatMap(suspects -> suspects.keySet().stream())
                .anyMatch(value -> defaults.contains(value) && !lists.containsKey(value));
    }

    private static Optional<String> nearest(String value, Map<String, List<String>> byEnd) {
        int tolerated = value.length() < LONG_ENOUGH_FOR_TWO_SLIPS ? 1 : 2;
        return ends(value).stream()
                .flatMap(end -> byEnd.getOrDefault(end, List.of()).stream().limit(Limits.NAMES_COMPARED))
                .filter(name -> Spelling.isWithin(tolerated, value, name))
                .findFirst();
    }

    private static List<String> ends(String name) {
        String lower = name.toLowerCase(Locale.ROOT);
        return List.of(lower.substring(0, SHARED_END) + "…", "…" + lower.substring(lower.length() - SHARED_END));
    }

    private static void warn(Consumer<Diagnostic> diagnostics, Place place, String complaint, String fix) {
        diagnostics.accept(place.diagnostic(FindingId.RULES_NEARLY_A_LIST, complaint, fix));
    }
}
