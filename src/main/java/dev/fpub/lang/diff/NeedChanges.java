package dev.fpub.lang.diff;

import dev.fpub.base.version.Dependency;
import dev.fpub.base.version.Need;
import dev.fpub.lang.rules.RulesFiles;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Grades what happened to the engine version and the required plugins. */
public final class NeedChanges {
    private NeedChanges() {}

    static List<Change> between(RulesFiles before, RulesFiles after) {
        List<Change> changes = new ArrayList<>();
        compare("engine", before.requirements(), after.requirements(), Bump.MINOR, Bump.PATCH, changes);
        changes.addAll(between("plugin", before.dependencies(), after.dependencies()));
        return changes;
    }

    public static List<Change> between(String kind, List<Dependency> before, List<Dependency> after) {
        List<Change> changes = new ArrayList<>();
        compare(kind, needs(before), needs(after), Bump.MINOR, Bump.PATCH, changes);
        for (Dependency old : before) {
            after.stream()
                    .filter(current -> current.name().equals(old.name()))
                    .forEach(current -> compare(
                            "alternative",
                            old.alternatives(),
                            current.alternatives(),
                            Bump.PATCH,
                            Bump.MAJOR,
                            changes));
        }
        return changes;
    }

    private static List<Need> needs(List<Dependency> dependencies) {
        return dependencies.stream().map(Dependency::need).toList();
    }

    private static void compare(
            String kind, List<Need> before, List<Need> after, Bump onAdded, Bump onRemoved, List<Change> changes) {
        Map<String, Need> remaining = new LinkedHashMap<>();
        before.forEach(need -> remaining.put(need.name(), need));
        for (Need need : after) {
            Need old = remaining.remove(need.name());
            if (old == null) {
                changes.add(Change.of(onAdded, kind, need.name(), "added at " + need.version()));
            } else if (!old.semantic().equals(need.semantic())) {
                boolean raised = need.semantic()
                        .flatMap(version -> old.semantic().map(version::isAbove))
                        .orElse(true);
                changes.add(Change.of(
                        raised ? Bump.MINOR : Bump.PATCH,
                        kind,
                        need.name(),
                        (raised ? "raised" : "lowered") + " from " + old.version() + " to " + need.version()));
            }
        }
        remaining.keySet().forEach(name -> changes.add(Change.of(onRemoved, kind, name, "removed")));
    }
}
