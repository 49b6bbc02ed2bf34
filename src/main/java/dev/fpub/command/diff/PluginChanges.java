package dev.fpub.command.diff;

import dev.fpub.base.version.Version;
import dev.fpub.lang.diff.Bump;
import dev.fpub.lang.diff.Change;
import dev.fpub.publishing.plugin.PluginInfo;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Grades what happened to a plugin's fields and answers. A change that can break users' rules or settings is major. */
public final class PluginChanges {
    private static final String FIELD = "field";

    private PluginChanges() {}

    public static List<Change> between(PluginInfo before, PluginInfo after) {
        List<Change> changes = new ArrayList<>();
        Map<String, PluginInfo.Field> remaining = new LinkedHashMap<>();
        before.fields().forEach(field -> remaining.putIfAbsent(field.name(), field));
        for (PluginInfo.Field field : after.fields()) {
            PluginInfo.Field old = remaining.remove(field.name());
            changes.addAll(
                    old == null ? List.of(Change.of(Bump.MINOR, FIELD, field.name(), "added")) : between(old, field));
        }
        remaining.keySet().forEach(name -> changes.add(Change.of(Bump.MAJOR, FIELD, name, "removed")));

        if (!before.eventSource().equals(after.eventSource())) {
            Bump bump = before.eventSource().isEmpty() ? Bump.MINOR : Bump.MAJOR;
            changes.add(Change.of(
                    bump,
                    "plugin",
                    after.name(),
                    Change.from("event source", before.eventSource(), after.eventSource())));
        }
        if (before.id() != after.id() && before.id() != 0) {
            changes.add(Change.of(Bump.MAJOR, "plugin", after.name(), Change.from("id", before.id(), after.id())));
        }
        if (!before.apiVersion().equals(after.apiVersion())) {
            boolean lowered = Version.tolerant(after.apiVersion())
                    .flatMap(now -> Version.tolerant(before.apiVersion()).filter(old -> old.meets(now)))
                    .isPresent();
            changes.add(Change.of(
                    lowered ? Bump.PATCH : Bump.MINOR,
                    "plugin",
                    after.name(),
                    Change.from("API version", before.apiVersion(), after.apiVersion())));
        }
        changes.addAll(SchemaChanges.between(before.json(PluginInfo.INIT_SCHEMA), after.json(PluginInfo.INIT_SCHEMA)));
        changes.sort(Comparator.comparing(Change::bump).reversed());
        return changes;
    }

    private static List<Change> between(PluginInfo.Field before, PluginInfo.Field after) {
        List<Change> changes = new ArrayList<>();
        if (!type(before).equals(type(after))) {
            changes.add(Change.of(Bump.MAJOR, FIELD, after.name(), Change.from("type", type(before), type(after))));
        }
        if (!before.argument().equals(after.argument())) {
            Bump bump = after.forms().containsAll(before.forms()) ? Bump.MINOR : Bump.MAJOR;
            changes.add(
                    Change.of(bump, FIELD, after.name(), Change.from("argument", before.argument(), after.argument())));
        }
        if (!before.description().equals(after.description())) {
            changes.add(Change.of(Bump.PATCH, FIELD, after.name(), "description changed"));
        }
        return changes;
    }

    private static String type(PluginInfo.Field field) {
        return (field.list() ? "list of " : "") + field.type();
    }
}
