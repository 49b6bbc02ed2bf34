package dev.fpub.lang.loader;

import dev.fpub.base.files.Limits;
import dev.fpub.base.problem.FindingId;
import dev.fpub.lang.binding.EventSearch;
import dev.fpub.lang.falco.FalcoVersions;
import dev.fpub.lang.falco.Feature;
import dev.fpub.lang.rules.Item;
import dev.fpub.lang.source.Diagnostic;
import dev.fpub.lang.syntax.Condition;
import dev.fpub.lang.syntax.Span;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** The parsed macros, and how they use each other. None is ever copied into another, so the work stays linear. */
final class Macros {
    /** The groups of releases that find a condition's event types in the same way. */
    private static final List<FalcoVersions> SEARCHES =
            List.of(Feature.SYSCALL_TYPE_SELECTS_EVENTS.lacking(), Feature.SYSCALL_TYPE_SELECTS_EVENTS.having());

    private final Map<String, Compiled> macros = new HashMap<>();
    private final Definitions definitions;
    private final Diagnostics diagnostics;

    Macros(Definitions definitions, Diagnostics diagnostics) {
        this.definitions = definitions;
        this.diagnostics = diagnostics;
    }

    Optional<Compiled> named(String name) {
        return Optional.ofNullable(macros.get(name));
    }

    /** Takes in the macros that have changed. They must include all that use a changed one. */
    void update(List<Compiled> changed) {
        changed.forEach(macro -> macros.put(macro.definition.name, macro));
        for (Compiled macro : changed) {
            macro.parsed.diagnostics().forEach(inText -> diagnostics.add(Diagnostic.of(inText, macro.text)));
            summarizeFrom(macro);
            checkOrder(macro);
        }
    }

    /** Works out a condition's size and event types, from those of the macros that it uses. */
    void summarize(Compiled condition) {
        condition.size = condition.leaves.size();
        boolean toldBefore = false;
        for (Condition.MacroUse use : condition.uses()) {
            long size = named(use.name()).map(macro -> macro.size).orElse(0L);
            toldBefore |= size > Limits.EXPANDED_COMPARISONS;
            condition.size = Math.min(condition.size + size, Limits.EXPANDED_COMPARISONS + 1L);
        }
        if (condition.size > Limits.EXPANDED_COMPARISONS && !toldBefore) {
            diagnostics.add(condition.diagnostic(
                    new Span(0, 1),
                    FindingId.RULES_TOO_LARGE,
                    "has more than " + Limits.EXPANDED_COMPARISONS
                            + " parts once its macros are put in, and Falco copies each of them",
                    "Look for macros that use other macros many times over."));
        }
        for (FalcoVersions versions : SEARCHES) {
            EventSearch search = new EventSearch(
                    EventSearch.typeFieldsOn(versions), name -> named(name).map(macro -> macro.matches.get(versions)));
            condition.matches.put(
                    versions, condition.parsed.tree().map(search::of).orElse(EventSearch.UNKNOWN));
        }
    }

    Diagnostic undefined(Compiled user, Condition.MacroUse use) {
        String fix = definitions.of(Item.Kind.LIST).containsKey(use.name())
                ? "That is a list: write FIELD in (" + use.name() + ")."
                : "Define it in this file or an earlier one, or correct its name.";
        return user.diagnostic(
                use.span(),
                FindingId.RULES_UNDEFINED_MACRO,
                "uses the macro '" + use.name() + "', which is not defined",
                fix);
    }

    /** Summarizes the used before their users. The walk has its own stack, since a chain of macros can be long. */
    private void summarizeFrom(Compiled start) {
        Deque<Map.Entry<Compiled, Iterator<Condition.MacroUse>>> path = new ArrayDeque<>();
        Set<Compiled> onPath = new HashSet<>(List.of(start));
        if (start.matches.isEmpty()) {
            path.push(Map.entry(start, start.uses().iterator()));
        }
        while (!path.isEmpty()) {
            Compiled macro = path.element().getKey();
            if (!path.element().getValue().hasNext()) {
                summarize(macro);
                onPath.remove(path.pop().getKey());
                continue;
            }
            Condition.MacroUse use = path.element().getValue().next();
            Compiled used = macros.get(use.name());
            if (used != null && onPath.contains(used)) {
                diagnostics.add(
                        macro.diagnostic(
                                use.span(),
                                FindingId.RULES_MACRO_CYCLE,
                                used.equals(macro)
                                        ? "uses itself"
                                        : "uses the macro '" + use.name() + "', which leads back to it",
                                "Break the circle. To add to an earlier macro of the same name, write `override: {condition: append}`."));
            } else if (used != null && used.matches.isEmpty()) {
                onPath.add(used);
                path.push(Map.entry(used, used.uses().iterator()));
            }
        }
    }

    /**
     * A macro can use only those that were first defined before its last change. That goes for the later ones that it
     * reaches, too.
     */
    private void checkOrder(Compiled macro) {
        Set<Compiled> seen = new HashSet<>(List.of(macro));
        for (Deque<Compiled> open = new ArrayDeque<>(seen); !open.isEmpty(); ) {
            Compiled user = open.pop();
            for (Condition.MacroUse use : user.uses()) {
                Compiled used = macros.get(use.name());
                if (used == null) {
                    // The macros that it reaches report their own undefined names.
                    if (user.equals(macro)) {
                        definitions.missing(Item.Kind.MACRO, use.name(), undefined(macro, use));
                    }
                } else if (!used.equals(macro) && used.definition.index >= macro.definition.visibility) {
                    definitions.missing(
                            Item.Kind.MACRO,
                            use.name(),
                            user.diagnostic(
                                    use.span(),
                                    FindingId.RULES_UNDEFINED_MACRO,
                                    "uses the macro '" + use.name() + "', which is defined only after "
                                            + (user.equals(macro)
                                                    ? "it"
                                                    : "the " + macro.definition + " that leads here"),
                                    "Move that macro up: a macro can use only earlier ones."));
                } else if (used.definition.index > macro.definition.index && seen.add(used)) {
                    open.push(used);
                }
            }
        }
    }
}
