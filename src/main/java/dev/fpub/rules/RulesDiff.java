package dev.fpub.rules;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;

/** The changes between two sets of rules, largest step first, graded by Falco's versioning guidelines. */
public record RulesDiff(List<Change> changes) {
    public static RulesDiff between(Rules before, Rules after) {
        List<Change> changes = new ArrayList<>(NeedChanges.between(before, after));
        Map<String, Definition> old = Definition.of(before.items());
        Map<String, Definition> current = Definition.of(after.items());
        old.forEach((key, definition) -> changes.addAll(new ItemChanges(definition).to(current.get(key))));
        current.forEach((key, definition) -> {
            if (!old.containsKey(key)) {
                changes.add(Change.of(Bump.MINOR, definition.kind().key(), definition.name(), "added"));
            }
        });
        changes.sort(Comparator.comparing(Change::bump).reversed());
        return new RulesDiff(changes);
    }

    public Bump bump() {
        return changes.isEmpty() ? Bump.NONE : changes.get(0).bump();
    }
}
