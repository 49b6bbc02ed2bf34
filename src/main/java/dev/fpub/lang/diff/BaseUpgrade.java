package dev.fpub.lang.diff;

import static java.util.Objects.requireNonNull;

import dev.fpub.base.problem.Finding;
import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.Spelling;
import dev.fpub.base.problem.Words;
import dev.fpub.lang.falco.OptionalRules;
import dev.fpub.lang.loader.LoadedRules;
import dev.fpub.lang.rules.Item;
import dev.fpub.lang.rules.NamedList;
import dev.fpub.lang.rules.Provenance;
import dev.fpub.lang.rules.Rule;
import dev.fpub.lang.rules.RuleSet;
import dev.fpub.lang.rules.Uses;
import dev.fpub.lang.source.Diagnostic;
import dev.fpub.lang.source.Node;
import dev.fpub.lang.source.Place;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** What a new base does to the author's own items. The findings stand on the author's lines. */
public final class BaseUpgrade {
    /** A change to any other key of the base has no effect on what fires. */
    private static final Set<String> DECIDING = Set.of("condition", "items", "exceptions", "enabled");

    private final LoadedRules before;
    private final LoadedRules after;
    private final RuleSet oldBase;
    private final RuleSet newBase;
    private final Uses uses;

    /** The base's rules that the author changes, directly or through a macro or a list, and the first item that does so. */
    private final Map<String, Node> tuned = new HashMap<>();

    private final List<Diagnostic> diagnostics = new ArrayList<>();

    private BaseUpgrade(LoadedRules before, LoadedRules after) {
        this.before = before;
        this.after = after;
        this.oldBase = before.deployment().ofBase().load().ruleSet();
        this.newBase = after.deployment().ofBase().load().ruleSet();
        this.uses = new Uses(this.after.ruleSet());
        for (Item item : after.ruleSet().items().values()) {
            Optional<Node> own = ownHistory(after, item).stream()
                    .findFirst()
                    .filter(any -> item.provenance().isOfBase());
            own.ifPresent(node -> reached(item)
                    .forEach(rule ->
                            tuned.merge(rule.name(), node, (first, again) -> item instanceof Rule ? again : first)));
        }
    }

    /** Both must be loads of the same files. */
    public static List<Finding> findings(LoadedRules before, LoadedRules after) {
        BaseUpgrade upgrade = new BaseUpgrade(before, after);
        for (Item old : upgrade.oldBase.items().values()) {
            Optional.ofNullable(upgrade.newBase.items().get(old.title()))
                    .ifPresentOrElse(current -> upgrade.changed(old, current), () -> upgrade.removed(old));
        }
        upgrade.added().forEach(upgrade::taken);
        return upgrade.diagnostics.stream()
                .map(after::finding)
                .sorted(after.readingOrder())
                .toList();
    }

    /** The base's enabled rules on which an item has an effect. */
    private Stream<Rule> reached(Item item) {
        return (item instanceof Rule rule ? Stream.of(rule) : uses.rulesReaching(item.name()).stream())
                .filter(rule -> rule.isEnabled() && rule.provenance().isOfBase());
    }

    private Stream<Item> added() {
        return newBase.items().values().stream().filter(item -> !oldBase.items().containsKey(item.title()));
    }

    private void removed(Item old) {
        Optional<Item> successor = added().filter(item -> item.kind() == old.kind() && isRenaming(old, item))
                .findFirst();
        String gone = successor
                .map(item -> "which the new base renames to '" + item.name() + "'")
                .orElse("which the new base removes");
        String fix = successor
                .map(item -> "Write the new name.")
                .or(() -> OptionalRules.hint(old.kind().key(), old.name()))
                .orElse("Remove what depends on it, or define it yourself.");
        List<Node> ours = ownHistory(before, old);
        boolean weDefineIt = after.ruleSet().items().containsKey(old.title())
                && after.ruleSet().items().get(old.title()).provenance().isWhole();
        ours.stream()
                .filter(node -> !(weDefineIt
                        && (old instanceof Rule || !uses.of(old.name()).isEmpty())))
                .forEach(node -> diagnostics.add(node.diagnostic(
                        FindingId.BASE_NAME_GONE,
                        "changes the base's " + old.kind().key() + " of that name, " + gone
                                + (weDefineIt ? ", so it no longer has any effect" : ", so this line breaks"),
                        fix)));
        if (!weDefineIt) {
            mentions(old)
                    .forEach(place -> diagnostics.add(place.diagnostic(
                            FindingId.BASE_NAME_GONE,
                            "uses the " + old.title() + ", " + gone
                                    + (old instanceof NamedList
                                            ? ", so Falco takes the name for a plain value"
                                            : ", so this line breaks"),
                            fix)));
        }
    }

    private void changed(Item old, Item current) {
        Optional<Item> ours = Optional.ofNullable(after.ruleSet().items().get(old.title()))
                .filter(item -> !ownHistory(after, item).isEmpty());
        List<Place> mentions = ours.isPresent() ? List.of() : mentions(old);
        if (ours.isEmpty() && mentions.isEmpty()) {
            changedBelowTuning(old, current);
            return;
        }
        for (String key : KeyChanges.changedKeys(old, current)) {
            String detail = KeyChanges.detail(old, current, key);
            List<Node> values = ours.map(item -> item.provenance().values(key)).orElse(List.of());
            if (detail.isEmpty()) {
                continue;
            }
            if (ours.isPresent()
                    && values.stream().allMatch(Node::isOwn)
                    && (!values.isEmpty() || ours.get().provenance().node().isOwn())
                    && !isOnlyAppended(ours.get(), key)) {
                if (KeyChanges.changedKeys(ours.get(), current).contains(key)) {
                    diagnostics.add(values.stream()
                            .findFirst()
                            .orElse(ours.get().provenance().node())
                            .diagnostic(
                                    FindingId.BASE_CHANGE_DISCARDED,
                                    "replaces the base's " + key + ", and so discards this change in the new base: "
                                            + detail,
                                    "Make that change here too, or append to the base's " + key
                                            + " in place of replacing it."));
                }
            } else if (DECIDING.contains(key)) {
                Place place =
                        ours.map(item -> ownHistory(after, item).get(0).place()).orElseGet(() -> mentions.get(0));
                diagnostics.add(place.diagnostic(
                        FindingId.BASE_CHANGE_TAKEN,
                        (ours.isPresent() ? "builds on the base's" : "uses the " + old.title()) + ", whose " + key
                                + " the new base changes: " + detail,
                        "Check that this still does what you mean."));
            }
        }
    }

    /** For an item that the author's files never name. */
    private void changedBelowTuning(Item old, Item current) {
        List<String> keys = KeyChanges.changedKeys(old, current).stream()
                .filter(DECIDING::contains)
                .toList();
        List<String> rules = keys.isEmpty()
                ? List.of()
                : reached(current).map(Rule::name).filter(tuned::containsKey).toList();
        for (String key : rules.isEmpty() ? List.<String>of() : keys) {
            String detail = KeyChanges.detail(old, current, key);
            if (!detail.isEmpty()) {
                diagnostics.add(requireNonNull(tuned.get(rules.get(0)))
                        .ownedBy("the new base")
                        .diagnostic(
                                FindingId.BASE_CHANGE_TAKEN,
                                "changes the " + key + " of the " + old.title()
                                        + (old instanceof Rule
                                                ? ", which you tune"
                                                : ", and so the rule" + (rules.size() == 1 ? " " : "s ")
                                                        + Words.list(rules, rule -> "'" + rule + "'")
                                                        + ", which you tune")
                                        + ": " + detail,
                                "Check that the rule still alerts on all that you want it to."));
            }
        }
    }

    private void taken(Item theirs) {
        Item ours = requireNonNull(after.ruleSet().items().get(theirs.title()));
        if (!ours.provenance().node().isOwn()
                || Stream.of(theirs.kind().requiredKeys())
                        .flatMap(List::stream)
                        .noneMatch(KeyChanges.changedKeys(theirs, ours)::contains)) {
            return;
        }
        List<String> rules = theirs instanceof Rule
                ? List.of()
                : uses.rulesReaching(theirs.name()).stream()
                        .filter(rule -> rule.provenance().isOfBase())
                        .map(rule -> "'" + rule.name() + "'")
                        .toList();
        diagnostics.add(ours.provenance()
                .node()
                .diagnostic(
                        FindingId.BASE_NAME_TAKEN,
                        "silently replaces the " + theirs.kind().key() + " of that name that the new base adds"
                                + (rules.isEmpty()
                                        ? ""
                                        : ", which changes the base's rule" + (rules.size() == 1 ? " " : "s ")
                                                + String.join(", ", rules)),
                        "Give yours another name."));
    }

    /** Where the author's own conditions, lists and exceptions name a macro or a list. */
    private List<Place> mentions(Item named) {
        return named instanceof Rule
                ? List.of()
                : uses.of(named.name()).stream()
                        .flatMap(user -> Uses.texts(user).stream().map(text -> text.ownedBy("the " + user.title())))
                        .filter(Node::isOwn)
                        .flatMap(text -> Uses.placeOf(named.name(), text).stream())
                        .toList();
    }

    private static List<Node> ownHistory(LoadedRules load, Item item) {
        return Stream.ofNullable(load.ruleSet().items().get(item.title()))
                .flatMap(known -> known.provenance().history().stream())
                .filter(Node::isOwn)
                .toList();
    }

    private static boolean isOnlyAppended(Item ours, String key) {
        return !ours.provenance().node().isOwn()
                && ours.provenance().parts().stream()
                        .filter(part -> part.key().equals(key))
                        .allMatch(Provenance.Part::isAppended);
    }

    /** The same content under a new name, or nearly the same name. Many hooks have the same content. */
    private static boolean isRenaming(Item old, Item added) {
        List<String> differing = KeyChanges.changedKeys(old, added);
        boolean hasContent = old instanceof NamedList list
                ? !list.items().isEmpty()
                : !old.provenance().text("condition").contains("never_true");
        return Spelling.nearest(old.name(), List.of(added.name())).isPresent()
                || (hasContent
                        && (old instanceof Rule
                                ? !differing.containsAll(List.of("condition", "desc"))
                                : differing.isEmpty()));
    }
}
