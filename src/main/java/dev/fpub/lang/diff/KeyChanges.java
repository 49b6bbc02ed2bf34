package dev.fpub.lang.diff;

import static java.util.stream.Collectors.joining;

import dev.fpub.base.yaml.Yaml;
import dev.fpub.lang.rules.ExceptionClause;
import dev.fpub.lang.rules.Item;
import dev.fpub.lang.rules.Macro;
import dev.fpub.lang.rules.Rule;
import dev.fpub.lang.source.Node;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Says how one key of a rule, a macro or a list has changed. */
public final class KeyChanges {
    private KeyChanges() {}

    /** The keys whose values differ in more than wrapping and quotes. */
    public static List<String> changedKeys(Item before, Item after) {
        return Stream.of(before, after)
                .flatMap(item -> item.provenance().keys().stream())
                .distinct()
                .sorted()
                .filter(key -> !comparable(before, key).equals(comparable(after, key)))
                .toList();
    }

    /** What came and went, or empty text if that cannot be put more shortly than the values themselves. */
    public static String detail(Item before, Item after, String key) {
        return switch (key) {
            case "condition" -> ClauseChanges.between(condition(before), condition(after));
            case "exceptions" -> exceptions(before, after);
            case "items", "tags" ->
                Members.between(members(before, key), members(after, key))
                        .sentence()
                        .orElse("");
            default -> "from '" + comparable(before, key) + "' to '" + comparable(after, key) + "'";
        };
    }

    /** Whether an exception has a value that it did not have, or compares its values in another way. */
    static boolean excusesMore(Item before, Item after) {
        Map<String, ExceptionClause> old = byName(before);
        return byName(after).values().stream()
                .filter(is -> !is.values().isEmpty())
                .anyMatch(is -> {
                    ExceptionClause was = old.get(is.name());
                    return was == null
                            || !form(was).equals(form(is))
                            || !Members.between(values(was), values(is)).added().isEmpty();
                });
    }

    static String exceptions(Item item) {
        return exceptions(Map.of(), byName(item));
    }

    private static String exceptions(Item before, Item after) {
        return exceptions(byName(before), byName(after));
    }

    private static String exceptions(Map<String, ExceptionClause> old, Map<String, ExceptionClause> current) {
        List<String> changes = new ArrayList<>();
        old.forEach((name, was) -> {
            ExceptionClause is = current.get(name);
            if (is == null) {
                changes.add("removed " + described(was));
                return;
            }
            if (!form(was).equals(form(is))) {
                changes.add("'" + name + "' was" + form(was) + " and is now" + form(is));
            }
            Members.between(values(was), values(is))
                    .sentence()
                    .ifPresent(values -> changes.add("'" + name + "' " + values));
        });
        current.values().stream()
                .filter(is -> !old.containsKey(is.name()))
                .forEach(is -> changes.add("added " + described(is)));
        return String.join("; ", changes);
    }

    private static Map<String, ExceptionClause> byName(Item item) {
        Map<String, ExceptionClause> exceptions = new LinkedHashMap<>();
        if (item instanceof Rule rule) {
            rule.exceptions()
                    .forEach(exception -> exceptions.merge(
                            exception.name(), exception, (first, again) -> first.withValues(again.values())));
        }
        return exceptions;
    }

    private static String described(ExceptionClause exception) {
        return "'" + exception.name() + "'" + form(exception)
                + (exception.values().isEmpty() ? ", with no values" : " for " + String.join(", ", values(exception)));
    }

    private static String form(ExceptionClause exception) {
        return exception.fields().map(fields -> " on " + fields.shown()).orElse("")
                + exception.comps().map(comps -> " with " + comps.shown()).orElse("");
    }

    private static List<String> values(ExceptionClause exception) {
        return exception.values().stream().map(Node::shown).toList();
    }

    private static String condition(Item item) {
        return (item instanceof Rule rule ? rule.condition() : ((Macro) item).condition()).toString();
    }

    private static List<String> members(Item item, String key) {
        return item.provenance().values(key).stream()
                .flatMap(value -> value.items().stream())
                .map(Node::text)
                .toList();
    }

    /** A key's value in a form that is the same however it is wrapped, split over appends or quoted. */
    private static String comparable(Item item, String key) {
        String text = item.provenance().values(key).stream()
                .flatMap(value -> value.isList() ? value.items().stream() : Stream.of(value))
                .map(Node::yaml)
                .filter(Yaml::isPresent)
                .map(part -> part.data().toString())
                .collect(joining(" "))
                .strip();
        return key.equals("condition") ? Wrapping.removed(text) : text.replaceAll("\\s+", " ");
    }
}
