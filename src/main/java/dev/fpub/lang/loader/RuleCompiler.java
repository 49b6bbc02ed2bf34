package dev.fpub.lang.loader;

import dev.fpub.base.problem.FindingId;
import dev.fpub.lang.binding.EventSearch;
import dev.fpub.lang.binding.OutputCheck;
import dev.fpub.lang.binding.TypeCheck;
import dev.fpub.lang.binding.Vocabulary;
import dev.fpub.lang.falco.BuiltIns;
import dev.fpub.lang.falco.DefaultRules;
import dev.fpub.lang.falco.FalcoVersions;
import dev.fpub.lang.falco.Feature;
import dev.fpub.lang.rules.Item;
import dev.fpub.lang.source.Diagnostic;
import dev.fpub.lang.source.Node;
import dev.fpub.lang.source.Place;
import dev.fpub.lang.source.SourceText;
import dev.fpub.lang.syntax.Condition;
import dev.fpub.lang.syntax.Operand;
import dev.fpub.lang.syntax.Span;
import dev.fpub.lang.syntax.TextDiagnostic;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Checks a rule's output and condition against its source, in the order in which Falco does. */
final class RuleCompiler {
    private final Definition rule;
    private final RuleLoader.Parts parts;
    private final Vocabulary vocabulary;
    /** The releases on which a fault has stopped Falco, and those on which one has made it skip the rule. */
    private FalcoVersions refused = FalcoVersions.NONE;

    private FalcoVersions skipped = FalcoVersions.NONE;

    RuleCompiler(Definition rule, RuleLoader.Parts parts) {
        this.rule = rule;
        this.parts = parts;
        this.vocabulary = parts.sources().vocabulary(rule.source);
    }

    Compiled compile(ListExpansion lists) {
        SourceText written = rule.condition;
        if (!rule.exceptions.isEmpty() && written.length() > 0) {
            SourceText whole = new SourceText().glue("(").add(rule.condition).glue(")");
            rule.exceptions.forEach(exception -> exception.appendTo(
                    whole, diagnostic -> parts.diagnostics().add(parts.sources().withSeverityFor(diagnostic, rule))));
            // A bracket that the condition lacks is easier to point at without the ones that Falco adds.
            boolean brokenAlone =
                    new Compiled(rule, written, lists).parsed.tree().isEmpty()
                            && new Compiled(rule, whole, lists).parsed.tree().isEmpty();
            written = brokenAlone ? written : whole;
        }
        if (rule.output.length() > 0) {
            new OutputCheck(vocabulary)
                    .diagnostics(rule.output.toString().stripTrailing())
                    .forEach(inText -> report(inText, rule.output));
        }
        Compiled condition = new Compiled(rule, written, lists);
        condition.parsed.diagnostics().forEach(inText -> report(inText, condition.text));
        for (Condition.MacroUse use : condition.uses()) {
            Diagnostic undefined = parts.sources()
                    .withSeverityFor(parts.macros().undefined(condition, use), rule)
                    .on(Feature.MODELLED.without(skipped));
            if (parts.macros().named(use.name()).isEmpty()) {
                parts.definitions().missing(Item.Kind.MACRO, use.name(), undefined);
            }
        }
        parts.macros().summarize(condition);
        checkComparisons(condition);
        checkEventTypes(condition);
        return condition;
    }

    /** Goes through the comparisons in the order of the expanded condition, and into each macro once. */
    private void checkComparisons(Compiled condition) {
        boolean sharesChecks = !rule.skipsIfUnknown && rule.extent != Definition.Extent.AMENDS_UNKNOWN;
        TypeCheck types = new TypeCheck(vocabulary);
        List<Runnable> afterCompiling = new ArrayList<>(0);
        Set<Compiled> entered = new HashSet<>();
        Deque<Map.Entry<Compiled, Iterator<Condition>>> path =
                new ArrayDeque<>(List.of(Map.entry(condition, condition.leaves.iterator())));
        while (!path.isEmpty()) {
            SourceText text = path.element().getKey().text;
            if (!path.element().getValue().hasNext()) {
                path.pop();
                continue;
            }
            Condition leaf = path.element().getValue().next();
            if (leaf instanceof Condition.Comparison comparison) {
                types.diagnostics(comparison).forEach(inText -> reportIn(comparison, inText, text));
                if (rule.source.equals(BuiltIns.SYSCALL)) {
                    EventSearch.diagnostics(comparison)
                            .forEach(inText -> afterCompiling.add(() -> report(inText, text)));
                }
            } else {
                parts.macros()
                        .named(((Condition.MacroUse) leaf).name())
                        .filter(macro -> sharesChecks ? macro.checkedFor.add(rule.source) : entered.add(macro))
                        .ifPresent(macro -> path.push(Map.entry(macro, macro.leaves.iterator())));
            }
        }
        afterCompiling.forEach(Runnable::run);
    }

    /** A value that does not suit its field may be the name of a list in rules that fpub has not seen. */
    private void reportIn(Condition.Comparison comparison, TextDiagnostic inText, SourceText text) {
        String name = inText.kind() == TextDiagnostic.Kind.VALUE || inText.kind() == TextDiagnostic.Kind.UNKNOWN_EVENT
                ? inText.subject()
                : "";
        boolean mayBeList =
                !name.isEmpty() && (name.contains("_") || comparison.right().orElse(null) instanceof Operand.Group);
        boolean mayBeDefined = mayBeList
                && inText.isError()
                && !parts.environment().base().isComplete()
                && (!rule.skipsIfUnknown
                        || DefaultRules.names(Item.Kind.LIST.key()).contains(name));
        if (mayBeDefined) {
            parts.definitions().missing(Item.Kind.LIST, name, Diagnostic.of(inText, text));
        } else {
            report(inText, text);
        }
    }

    private void report(TextDiagnostic inText, SourceText text) {
        parts.sources().diagnose(inText, text, rule).ifPresent(diagnostic -> {
            FalcoVersions reached = diagnostic.versions().without(skipped);
            if (rule.skipsIfUnknown && inText.isError() && inText.kind().isSkippable()) {
                skipped = skipped.or(reached.without(refused));
                // Skipping on some releases is what the key is for. Skipping on all of them means that the rule never
                // runs.
                if (diagnostic.isError() && diagnostic.versions().covers(Feature.MODELLED)) {
                    parts.diagnostics()
                            .add(diagnostic
                                    .as(FindingId.RULES_SKIPPED)
                                    .saying(diagnostic.message() + ", so Falco skips the " + rule, diagnostic.fix()));
                }
            } else {
                refused = diagnostic.isError() ? refused.or(reached) : refused;
                parts.diagnostics().add(diagnostic.on(reached));
            }
        });
    }

    private void checkEventTypes(Compiled condition) {
        if (!rule.source.equals(BuiltIns.SYSCALL)
                || !rule.warnsOfEventTypes
                || condition.parsed.tree().isEmpty()) {
            return;
        }
        Place place = rule.condition.placeOf(new Span(0, 1));
        Place last = rule.condition.placeOf(new Span(rule.condition.length() - 1, rule.condition.length()));
        Node node = place.node().isOwn() ? place.node() : last.node();
        condition.matches.forEach((versions, matches) -> {
            FalcoVersions reached = versions.without(skipped).without(refused);
            if (matches.holding().isEmpty()) {
                parts.diagnostics()
                        .add(node.diagnostic(
                                        FindingId.RULES_NO_EVENT,
                                        "matches no event: no type passes all its tests of evt.type",
                                        "Look for an 'and' that should be an 'or', in its macros too.")
                                .on(reached));
            } else if (matches.holding().isNearlyAll() && matches.certainty() == EventSearch.Certainty.EXACT) {
                parts.diagnostics()
                        .add(node.diagnostic(
                                        FindingId.RULES_EVERY_EVENT,
                                        "is tried on nearly every type of event, which slows Falco down",
                                        "Give each branch of its condition a test such as 'evt.type in (…)', or write 'warn_evttypes: false'.")
                                .on(reached));
            }
        });
    }
}
