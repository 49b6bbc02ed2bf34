package dev.fpub.command.diff;

import static java.util.stream.Collectors.toSet;

import dev.fpub.base.yaml.Json;
import dev.fpub.lang.diff.Bump;
import dev.fpub.lang.diff.Change;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/** Grades what happened to the settings that a plugin's init schema describes. */
final class SchemaChanges {
    private static final String KIND = "setting";
    private static final String ROOT = "init_config";
    private static final int MOST_SETTINGS = 2_000;

    /** Keywords that only explain, or that the walk itself follows. */
    private static final Set<String> NO_CONSTRAINT = Set.of(
            "title",
            "description",
            "default",
            "examples",
            "$schema",
            "$id",
            "$comment",
            "$defs",
            "definitions",
            "$ref",
            "properties",
            "required");

    /** One setting's own keywords, and whether its parent requires it. */
    private record Setting(Json schema, boolean required) {}

    private SchemaChanges() {}

    static List<Change> between(Json before, Json after) {
        if (before.equals(after)) {
            return List.of();
        }
        if (!after.isPresent()) {
            return List.of(Change.of(Bump.PATCH, KIND, ROOT, "the init schema was removed"));
        }
        Map<String, Setting> old = settings(before);
        Map<String, Setting> current = settings(after);
        List<Change> changes = new ArrayList<>();
        current.forEach((name, setting) -> {
            Setting was = old.get(name);
            if (was != null) {
                changes.addAll(between(name, was, setting));
            } else if (old.containsKey(parent(name))) {
                changes.add(Change.of(
                        setting.required ? Bump.MAJOR : Bump.MINOR,
                        KIND,
                        name,
                        "added to the init schema" + (setting.required ? ", and required" : "")));
            }
        });
        old.keySet().stream()
                .filter(name -> !current.containsKey(name) && current.containsKey(parent(name)))
                .forEach(name -> changes.add(Change.of(Bump.MAJOR, KIND, name, "removed from the init schema")));
        return changes;
    }

    private static List<Change> between(String name, Setting before, Setting after) {
        List<Change> changes = new ArrayList<>();
        if (before.required != after.required) {
            changes.add(Change.of(
                    after.required ? Bump.MAJOR : Bump.PATCH,
                    KIND,
                    name,
                    "the init schema " + (after.required ? "now" : "no longer") + " requires it"));
        }
        Set<String> keywords = new TreeSet<>(before.schema.members().keySet());
        keywords.addAll(after.schema.members().keySet());
        for (String keyword : keywords) {
            Json old = before.schema.get(keyword);
            Json current = after.schema.get(keyword);
            boolean followed = keyword.equals("items") && old.isObject() && current.isObject();
            if (!old.equals(current) && !followed && (!NO_CONSTRAINT.contains(keyword) || keyword.equals("default"))) {
                changes.add(Change.of(
                        grade(keyword, old, current, before),
                        KIND,
                        name,
                        "in the init schema, " + Change.from(keyword, shown(old), shown(current))));
            }
        }
        return changes;
    }

    /** A constraint is major unless it plainly admits all that it did. */
    private static Bump grade(String keyword, Json old, Json current, Setting before) {
        if (keyword.equals("default") || !before.schema.isPresent()) {
            return Bump.MINOR;
        }
        boolean widened = !current.isPresent()
                || (keyword.equals("additionalProperties") && current.isTrue())
                || (List.of("enum", "type").contains(keyword)
                        && old.isPresent()
                        && choices(current).containsAll(choices(old)))
                || (old.value() instanceof Number was
                        && current.value() instanceof Number is
                        && (keyword.matches("(?i).*max.*")
                                ? is.doubleValue() > was.doubleValue()
                                : keyword.matches("(?i).*min.*") && is.doubleValue() < was.doubleValue()));
        return widened ? Bump.MINOR : Bump.MAJOR;
    }

    private static List<Json> choices(Json value) {
        return value.isList() ? value.items() : List.of(value);
    }

    private static String shown(Json value) {
        return value.isPresent() ? String.valueOf(value.value()) : "";
    }

    private static String parent(String name) {
        return name.substring(0, Math.max(0, name.lastIndexOf('.')));
    }

    /** Every setting by its path. A list's items are the setting {@code *} below it. */
    private static Map<String, Setting> settings(Json whole) {
        Map<String, Setting> settings = new LinkedHashMap<>();
        collect(whole, ROOT, new Setting(whole, false), Set.of(), settings);
        return settings;
    }

    /** {@code followed} are the references on the way here, which keep a schema that contains itself from looping. */
    private static void collect(
            Json whole, String name, Setting setting, Set<String> followed, Map<String, Setting> settings) {
        String reference = setting.schema.get("$ref").text();
        if (reference.startsWith("#") && !followed.contains(reference)) {
            Json target = Stream.of(reference.split("/")).skip(1).reduce(whole, Json::get, (first, second) -> second);
            collect(
                    whole,
                    name,
                    new Setting(target, setting.required),
                    Stream.concat(followed.stream(), Stream.of(reference)).collect(toSet()),
                    settings);
        } else if (settings.size() < MOST_SETTINGS) {
            settings.put(name, setting);
            List<Json> required = setting.schema.get("required").items();
            setting.schema
                    .get("properties")
                    .members()
                    .forEach((key, member) -> collect(
                            whole,
                            name + "." + key,
                            new Setting(member, required.contains(new Json(key))),
                            followed,
                            settings));
            if (setting.schema.get("items").isObject()) {
                collect(whole, name + ".*", new Setting(setting.schema.get("items"), false), followed, settings);
            }
        }
    }
}
