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
import dev.fpub.lang.rules.RulesFiles;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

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
        List<Item> base = RulesFiles.of(after.environment().base().files()).items();
        Map<String, MergedItem> old = MergedItem.of(
                Stream.concat(base.stream(), before.rules().items().stream()).toList());
        Map<String, MergedItem> current = MergedItem.of(
                Stream.concat(base.stream(), after.rules().items().stream()).toList());
        Set<String> keys = new LinkedHashSet<>(old.keySet());
        keys.addAll(current.keySet());
        for (String key : keys) {
            Optional<MergedItem> was = Optional.ofNullable(old.get(key));
            Optional<MergedItem> is = Optional.ofNullable(current.get(key));
            MergedItem item = was.or(() -> is).orElseThrow();
            EventChange events = new EventChange(
                    item,
                    before.loaded().matches(item.kind(), item.name(), FalcoVersions.NEWEST),
                    after.loaded().matches(item.kind(), item.name(), FalcoVersions.NEWEST));
            if (was.isPresent() && is.isPresent()) {
                changes.addAll(new ItemChanges(was.get(), events).to(is.get()));
            } else if (item.origin() == MergedItem.Origin.UNSEEN) {
                changes.addAll(is.isPresent() ? Amendments.added(item, events) : Amendments.removed(item));
            } else {
                changes.add(Change.of(
                        is.isPresent() ? Bump.MINOR : Bump.MAJOR,
                        item.kind().key(),
                        item.name(),
                        is.isPresent() ? "added" : "removed or renamed"));
            }
        }
        changes.sort(Comparator.comparing(Change::bump).reversed());
        return new RulesDiff(changes);
    }

    public Bump bump() {
        return Bump.of(changes);
    }
}
