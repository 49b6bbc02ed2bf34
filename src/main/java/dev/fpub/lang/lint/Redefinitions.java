package dev.fpub.lang.lint;

import static java.util.Objects.requireNonNull;

import dev.fpub.base.files.Limits;
import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.Spelling;
import dev.fpub.base.tasks.Lazy;
import dev.fpub.lang.falco.DefaultRules;
import dev.fpub.lang.falco.OptionalRules;
import dev.fpub.lang.rules.Item;
import dev.fpub.lang.rules.Macro;
import dev.fpub.lang.rules.NamedList;
import dev.fpub.lang.rules.RuleSet;
import dev.fpub.lang.rules.Uses;
import dev.fpub.lang.source.Diagnostic;
import dev.fpub.lang.source.Node;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Warns where the author's files replace a name of the base without saying so, or miss a hook that they meant to replace. */
public record Redefinitions(RuleSet rules, List<Item> replaced, boolean baseIsComplete) implements Lint {
    private static final Pattern HOOK_NAME = Pattern.compile("(user|custom)_(?!mgmt_|ssh_directory).*");
    private static final Pattern CONSTANT = Pattern.compile("[\\s(]*(never_true|always_true|evt\\.num *>?= *0)[\\s)]*");
    private static final int SLIPS = 2;

    /** {@code replaced} are the base's own definitions. */
    @Override
    public void report(Consumer<Diagnostic> diagnostics) {
        for (Item theirs : replaced) {
            Item ours = requireNonNull(rules.items().get(theirs.title()));
            Node definition = ours.provenance()
                    .history()
                    .get(theirs.provenance().history().size());
            if (!isHook(theirs) && !isCopy(definition, theirs)) {
                String key = theirs.kind() == Item.Kind.LIST ? "items" : "condition";
                diagnostics.accept(definition.diagnostic(
                        FindingId.RULES_REPLACES_BASE,
                        "replaces the base's, at " + theirs.provenance().node().location()
                                + ", and nothing says that it is meant to",
                        "To add to the base's, write `override: {" + key
                                + ": append}`. To replace it, write `override: {" + key
                                + ": replace}`. Otherwise choose another name."));
            }
        }
        reportMissedHooks(diagnostics);
    }

    /** A hook is there to be defined anew: it has a name that says so, or no content yet. */
    private static boolean isHook(Item item) {
        return item instanceof NamedList list
                ? list.items().isEmpty() || HOOK_NAME.matcher(item.name()).matches()
                : item instanceof Macro
                        && !CONSTANT.matcher(item.name()).matches()
                        && (HOOK_NAME.matcher(item.name()).matches()
                                || CONSTANT.matcher(item.provenance().text("condition"))
                                        .matches());
    }

    /** Files that must also load on their own repeat the base's macros and lists word for word. */
    private static boolean isCopy(Node definition, Item theirs) {
        Function<Node, String> content =
                item -> String.valueOf(item.yaml().data()).replaceAll("\\s+", "");
        return content.apply(definition)
                .equals(content.apply(theirs.provenance().node()));
    }

    private void reportMissedHooks(Consumer<Diagnostic> diagnostics) {
        Lazy<Uses> uses = new Lazy<>(() -> new Uses(rules));
        for (Item.Kind kind : List.of(Item.Kind.MACRO, Item.Kind.LIST)) {
            Set<String> unseen = baseIsComplete ? Set.of() : DefaultRules.names(kind.key());
            List<String> hooks = Stream.concat(
                            rules.items().values().stream()
                                    .filter(item -> item.kind() == kind
                                            && item.provenance().isOfBase()
                                            && (item.provenance().isOwn() || isHook(item)))
                                    .map(Item::name),
                            unseen.stream().filter(HOOK_NAME.asMatchPredicate()).sorted())
                    .limit(Limits.NAMES_COMPARED)
                    .toList();
            rules.items().values().stream()
                    .filter(item -> !hooks.isEmpty()
                            && item.kind() == kind
                            && item.provenance().isWhole()
                            && !item.provenance().isOfBase()
                            && !unseen.contains(item.name()))
                    .forEach(item -> hooks.stream()
                            .filter(hook -> Spelling.isWithin(SLIPS, item.name(), hook)
                                    || stem(item.name()).equals(stem(hook)))
                            .findFirst()
                            .filter(any -> uses.get().of(item.name()).isEmpty()
                                    && OptionalRules.hint(kind.key(), item.name())
                                            .isEmpty())
                            .ifPresent(hook -> diagnostics.accept(item.provenance()
                                    .node()
                                    .diagnostic(
                                            FindingId.RULES_NEARLY_A_HOOK,
                                            "has no effect, since nothing uses it, but its name is nearly that of the "
                                                    + (baseIsComplete ? "base's" : "default rules'") + " hook '"
                                                    + hook + "'",
                                            "Did you mean '" + hook + "'?"))));
        }
    }

    /** The hooks' names end in several ways, which are easy to mix up. */
    private static String stem(String name) {
        return name.replaceFirst("_(activit(y|ies)|conditions?)$", "");
    }
}
