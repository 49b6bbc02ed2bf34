package dev.fpub.lang.diff;

import dev.fpub.base.files.Limits;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.tasks.Lazy;
import dev.fpub.lang.falco.FalcoVersion;
import dev.fpub.lang.lint.Contradictions;
import dev.fpub.lang.loader.LoadedRules;
import dev.fpub.lang.rules.Item;
import dev.fpub.lang.rules.NamedList;
import dev.fpub.lang.rules.Rule;
import dev.fpub.lang.rules.RuleSet;
import dev.fpub.lang.rules.Uses;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The changes between two sets of rules, largest step first, graded by Falco's versioning guidelines. */
public record RulesDiff(List<Change> changes) {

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
    public static RulesDiff between(LoadedRules before, LoadedRules after) {
        List<Change> changes = new ArrayList<>(NeedChanges.between(before.rules(), after.rules()));
        RuleSet old = before.ruleSet();
        RuleSet current = after.ruleSet();
        Lazy<Uses> uses = new Lazy<>(() -> new Uses(current));
        Map<String, Item> items = new LinkedHashMap<>(old.items());
        current.items().forEach(items::putIfAbsent);
        items.forEach((title, item) -> {
            Item was = old.items().get(title);
            Item is = current.items().get(title);
            EventChange events = new EventChange(
                    item, old.eventTypes(item, FalcoVersion.newest()), current.eventTypes(item, FalcoVersion.newest()));
            if (was != null && is != null) {
                boolean widens = is instanceof NamedList
                        && !Members.between(ItemChanges.members(was), ItemChanges.members(is))
                                .added()
                                .isEmpty()
                        && uses.get().isInException(is.name());
                new ItemChanges(was, events)
                        .to(is).stream()
                                .map(change -> change.excusingMore(
                                        widens && change.summary().startsWith("items added")))
                                .forEach(change -> changes.add(
                                        is instanceof Rule
                                                        || after.deployment()
                                                                .base()
                                                                .files()
                                                                .isEmpty()
                                                ? change
                                                : change.reaching(uses.get().rulesReaching(is.name()).stream()
                                                        .filter(rule -> rule.provenance()
                                                                .isOfBase())
                                                        .map(Rule::name)
                                                        .toList())));
            } else if (!item.provenance().isWhole()) {
                changes.addAll(is != null ? Amendments.added(item, events) : Amendments.removed(item));
            } else {
                changes.add(
                        is != null
                                        && !after.deployment().base().isComplete()
                                        && item.provenance().node().has("override")
                                ? Change.of(
                                                Bump.MINOR,
                                                item,
                                                "added, in place of another file's "
                                                        + item.kind().key())
                                        .forReview()
                                : is != null
                                        ? Change.of(Bump.MINOR, item, "added")
                                        : Change.of(Bump.MAJOR, item, "removed or renamed"));
            }
        });
        if (!changes.isEmpty()) {
            changes.addAll(killed(before, after));
        }
        return new RulesDiff(List.of()).with(changes);
    }

    public RulesDiff with(List<Change> more) {
        return new RulesDiff(Stream.concat(changes.stream(), more.stream())
                .sorted(Comparator.comparing(Change::bump).reversed())
                .toList());
    }

    /** A rule that can no longer fire is as good as removed. So is an unseen one whose first amendment does that. */
    private static List<Change> killed(LoadedRules before, LoadedRules after) {

        // Only later releases lack events, so a rule that is dead on the oldest one is dead on all.
        FalcoVersion oldest = after.loading().list().stream().findFirst().orElse(FalcoVersion.newest());
        Contradictions old = new Contradictions(before.checked(), oldest);
        Contradictions current = new Contradictions(after.checked(), oldest);
        return after.ruleSet().all(Rule.class).stream()
                .filter(Rule::isEnabled)
                .flatMap(rule -> current
                        .obstacle(rule)
                        .filter(any -> before.ruleSet()
                                .find(Item.Kind.RULE, rule.name())
                                .map(Rule.class::cast)
                                .map(was -> was.isEnabled() && old.obstacle(was).isEmpty())
                                .orElse(!rule.provenance().isWhole()))
                        .map(why -> Change.of(Bump.MAJOR, rule, "can never fire now, since it " + why))
                        .stream())
                .toList();
    }

    public Bump bump() {
        return Bump.of(changes);
    }
}
