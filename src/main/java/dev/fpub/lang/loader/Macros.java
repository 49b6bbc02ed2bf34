package dev.fpub.lang.loader;

import static java.util.Objects.requireNonNull;

import dev.fpub.base.files.Limits;
import dev.fpub.base.problem.FindingId;
import dev.fpub.lang.binding.EventSearch;
import dev.fpub.lang.falco.FalcoVersions;
import dev.fpub.lang.falco.Feature;
import dev.fpub.lang.rules.ExpandedCondition;
import dev.fpub.lang.rules.Item;
import dev.fpub.lang.rules.MacroTrees;
import dev.fpub.lang.rules.Provenance;
import dev.fpub.lang.source.Diagnostic;
import dev.fpub.lang.syntax.Condition;
import dev.fpub.lang.syntax.Span;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Checks how the macros use each other. None is ever copied into another, so the work stays linear. */
final class Macros {
    /** The groups of releases that find a condition's event types in the same way. */
    private static final List<FalcoVersions> SEARCHES =
            List.of(Feature.SYSCALL_TYPE_SELECTS_EVENTS.lacking(), Feature.SYSCALL_TYPE_SELECTS_EVENTS.having());

    /** A condition's event types for each of the searches, and its number of comparisons with macros put in. */
    record Summary(Map<FalcoVersions, EventSearch.Matches> types, long size) {}

    private final MacroTrees trees;
    private final Map<String, Summary> summaries = new HashMap<>();
    /** The sources that each macro's diagnostics have been reported for. */
    private final Map<String, Set<String>> reportedFor = new HashMap<>();

    private final Definitions definitions;
    private final Diagnostics diagnostics;

    Macros(MacroTrees trees, Definitions definitions, Diagnostics diagnostics) {
        this.trees = trees;
        this.definitions = definitions;
        this.diagnostics = diagnostics;
    }

    MacroTrees trees() {
        return trees;
    }

    Summary summary(String name) {
        return requireNonNull(summaries.get(name));
    }

    /** Returns false if the macro's diagnostics for this source have been reported before. */
    boolean markReported(String name, String source) {
        return reportedFor.computeIfAbsent(name, absent -> new HashSet<>(2)).add(source);
    }

    /** The author's own macros that no rule has led to. */
    Stream<ExpandedCondition> unused() {
        return definitions.of(Item.Kind.MACRO).keySet().stream()
                .filter(name -> !reportedFor.containsKey(name))
                .flatMap(name -> trees.named(name).stream())
                .filter(macro -> macro.item().provenance().node().isOwn());
    }

    /** Takes in the macros that have changed. They must include all that use a changed one. */
    void update(List<ExpandedCondition> changed) {
        trees.replace(changed);
        for (ExpandedCondition macro : changed) {

            summaries.remove(macro.item().name());
            reportedFor.remove(macro.item().name());
        }
        for (ExpandedCondition macro : changed) {
            macro.parsed().diagnostics().forEach(inText -> diagnostics.add(Diagnostic.of(inText, macro.text())));
            summarizeFrom(macro);
            checkOrder(macro);
        }
    }

    /** Works out a condition's summary from those of the macros that it uses. */
    Summary summarize(ExpandedCondition condition) {
        long size = condition.leaves().size();
        boolean reportedBefore = false;
        for (Condition.MacroUse use : condition.uses()) {
            long used = Optional.ofNullable(summaries.get(use.name()))
                    .map(Summary::size)
                    .orElse(0L);
            reportedBefore |= used > Limits.EXPANDED_COMPARISONS;
            size = Math.min(size + used, Limits.EXPANDED_COMPARISONS + 1L);
        }
        if (size > Limits.EXPANDED_COMPARISONS && !reportedBefore) {
            diagnostics.add(condition.diagnostic(
                    new Span(0, 1),
                    FindingId.RULES_TOO_LARGE,
                    "has more than " + Limits.EXPANDED_COMPARISONS
                            + " parts once its macros are put in, and Falco copies each of them",
                    "Look for macros that use other macros many times over."));
        }
        Map<FalcoVersions, EventSearch.Matches> types = new HashMap<>(4);
        for (FalcoVersions versions : SEARCHES) {
            EventSearch search = new EventSearch(
                    EventSearch.typeFieldsOn(versions),
                    name -> Optional.ofNullable(summaries.get(name))
                            .map(macro -> macro.types().get(versions)));
            types.put(versions, condition.parsed().tree().map(search::of).orElse(EventSearch.UNKNOWN));
        }
        return new Summary(Collections.unmodifiableMap(types), size);
    }

    Diagnostic undefined(ExpandedCondition user, Condition.MacroUse use) {
        String fix = definitions.of(Item.Kind.LIST).containsKey(use.name())
                ? "That is a list: write FIELD in (" + use.name() + ")."
                : "Define it in this file or an earlier one, or correct its name.";
        return user.diagnostic(
                use.span(),
                FindingId.RULES_UNDEFINED_MACRO,
                "uses the macro '" + use.name() + "', which is not defined",
                fix);
    }

    /** Summarizes each macro before those that use it. The walk has its own stack, since a chain of macros can be long. */
    private void summarizeFrom(ExpandedCondition start) {
        Deque<Map.Entry<ExpandedCondition, Iterator<Condition.MacroUse>>> path = new ArrayDeque<>();
        Set<String> onPath = new HashSet<>(List.of(start.item().name()));
        if (!summaries.containsKey(start.item().name())) {
            path.push(Map.entry(start, start.uses().iterator()));
        }
        while (!path.isEmpty()) {
            ExpandedCondition macro = path.element().getKey();
            if (!path.element().getValue().hasNext()) {
                summaries.put(macro.item().name(), summarize(macro));
                onPath.remove(path.pop().getKey().item().name());
                continue;
            }
            Condition.MacroUse use = path.element().getValue().next();
            ExpandedCondition used = trees.named(use.name()).orElse(null);
            if (onPath.contains(use.name())) {
                diagnostics.add(
                        macro.diagnostic(
                                use.span(),
                                FindingId.RULES_MACRO_CYCLE,
                                use.name().equals(macro.item().name())
                                        ? "uses itself"
                                        : "uses the macro '" + use.name() + "', which leads back to it",
                                "Break the circle. To add to an earlier macro of the same name, write `override: {condition: append}`."));
            } else if (used != null && !summaries.containsKey(use.name())) {
                onPath.add(use.name());
                path.push(Map.entry(used, used.uses().iterator()));
            }
        }
    }

    /** A macro can use only the macros that were first defined before its own last change, directly or through others. */
    private void checkOrder(ExpandedCondition macro) {
        String name = macro.item().name();
        Provenance provenance = macro.item().provenance();
        Set<String> seen = new HashSet<>(List.of(name));
        for (Deque<ExpandedCondition> open = new ArrayDeque<>(List.of(macro)); !open.isEmpty(); ) {
            ExpandedCondition user = open.pop();
            boolean direct = user.item().name().equals(name);
            for (Condition.MacroUse use : user.uses()) {
                ExpandedCondition used = trees.named(use.name()).orElse(null);
                if (used == null) {
                    // The macros that it reaches report their own undefined names.
                    if (direct) {
                        definitions.missing(Item.Kind.MACRO, use.name(), undefined(macro, use));
                    }
                } else if (!use.name().equals(name) && used.item().provenance().index() >= provenance.visibility()) {
                    definitions.missing(
                            Item.Kind.MACRO,
                            use.name(),
                            user.diagnostic(
                                    use.span(),
                                    FindingId.RULES_UNDEFINED_MACRO,
                                    "uses the macro '" + use.name() + "', which is defined only after "
                                            + (direct
                                                    ? "it"
                                                    : "the " + macro.item().title() + " that leads here"),
                                    "Move that macro up: a macro can use only earlier ones."));
                } else if (used.item().provenance().index() > provenance.index() && seen.add(use.name())) {
                    open.push(used);
                }
            }
        }
    }
}
