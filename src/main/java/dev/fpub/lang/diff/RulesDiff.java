package dev.fpub.lang.diff;

import dev.fpub.base.files.Limits;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Location;
import dev.fpub.lang.falco.FalcoChoice;
import dev.fpub.lang.falco.FalcoVersions;
import dev.fpub.lang.loader.Base;
import dev.fpub.lang.loader.Environment;
import dev.fpub.lang.loader.LoadResult;
import dev.fpub.lang.rules.Item;
import dev.fpub.lang.rules.RuleSet;
import dev.fpub.lang.rules.RulesFiles;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The changes between two sets of rules, largest step first, graded by Falco's versioning guidelines. */
public record RulesDiff(List<Change> changes) {
    public static RulesDiff between(RulesFiles before, RulesFiles after, Base base) {
        Environment environment = Environment.after(base);
        return between(
                LoadResult.of(before, environment, FalcoChoice.NONE, Location.NOWHERE),
                LoadResult.of(after, environment, FalcoChoice.NONE, Location.NOWHERE));
    }

    /** Throws if rules of this size cannot be compared within the heap. */
    public static void refuseTooLarge(long bytes) {
        if (bytes > Limits.comparedBytes()) {
            throw Failure.refused(
                    "the rules have " + Limits.describe(bytes)
                            + ", past the limit for a comparison: a thirtieth of Java's heap, or "
                            + Limits.describe(Limits.comparedBytes()),
                    "Give Java more, as with FPUB_JAVA_OPTS=-Xmx1g.");
        }
    }

    /** Both must have been loaded after the same base. What they do to its items counts as their change. */
    public static RulesDiff between(LoadResult before, LoadResult after) {
        List<Change> changes = new ArrayList<>(NeedChanges.between(before.rules(), after.rules()));
        RuleSet old = before.loaded().ruleSet();
        RuleSet current = after.loaded().ruleSet();
        Map<String, Item> items = new LinkedHashMap<>(old.items());
        current.items().forEach(items::putIfAbsent);
        items.forEach((title, item) -> {
            Item was = old.items().get(title);
            Item is = current.items().get(title);
            EventChange events = new EventChange(
                    item, old.eventTypes(item, FalcoVersions.NEWEST), current.eventTypes(item, FalcoVersions.NEWEST));
            if (was != null && is != null) {
                changes.addAll(new ItemChanges(was, events).to(is));
            } else if (!item.written().isWhole()) {
                changes.addAll(is != null ? Amendments.added(item, events) : Amendments.removed(item));
            } else {
                changes.add(
                        is != null
                                ? Change.of(Bump.MINOR, item, "added")
                                : Change.of(Bump.MAJOR, item, "removed or renamed"));
            }
        });
        changes.sort(Comparator.comparing(Change::bump).reversed());
        return new RulesDiff(changes);
    }

    public Bump bump() {
        return Bump.of(changes);
    }
}
