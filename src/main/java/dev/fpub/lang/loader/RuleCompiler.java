package dev.fpub.lang.loader;

import dev.fpub.base.problem.FindingId;
import dev.fpub.lang.binding.CheckedCondition;
import dev.fpub.lang.binding.EventSearch;
import dev.fpub.lang.binding.OutputBinder;
import dev.fpub.lang.binding.Vocabulary;
import dev.fpub.lang.falco.BuiltIns;
import dev.fpub.lang.falco.DefaultRules;
import dev.fpub.lang.falco.FalcoVersions;
import dev.fpub.lang.falco.Feature;
import dev.fpub.lang.rules.ExpandedCondition;
import dev.fpub.lang.rules.Item;
import dev.fpub.lang.rules.Provenance;
import dev.fpub.lang.rules.Rule;
import dev.fpub.lang.rules.RuleSet;
import dev.fpub.lang.source.Diagnostic;
import dev.fpub.lang.source.Node;
import dev.fpub.lang.source.SourceText;
import dev.fpub.lang.syntax.Condition;
import dev.fpub.lang.syntax.Operand;
import dev.fpub.lang.syntax.Span;
import dev.fpub.lang.syntax.TextDiagnostic;
import dev.fpub.lang.syntax.TextDiagnostic.Kind;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/** Binds a rule's output and condition to its source, and reports what is wrong in the order in which Falco finds it. */
final class RuleCompiler {
    private final Rule rule;
    private final Definitions definitions;
    private final Macros macros;
    private final Sources sources;
    private final Diagnostics diagnostics;

    /** The releases on which an error has stopped Falco. */
    private FalcoVersions refused = FalcoVersions.NONE;
    /** The releases on which {@code skip-if-unknown-filter} has made Falco skip the rule. */
    private FalcoVersions skipped = FalcoVersions.NONE;

    RuleCompiler(Rule rule, Definitions definitions, Macros macros, Sources sources, Diagnostics diagnostics) {
        this.rule = rule;
        this.definitions = definitions;
        this.macros = macros;
        this.sources = sources;
        this.diagnostics = diagnostics;
    }

    /** {@code ofEventTypes} gets the warnings about the types of event that the rule matches. */
    RuleSet.Reach compile(ExpandedCondition condition, Consumer<Diagnostic> ofEventTypes) {
        Vocabulary vocabulary = sources.vocabulary(rule.source());
        if (rule.output().length() > 0) {
            new OutputBinder(vocabulary)
                    .bind(rule.output().toString().stripTrailing())
                    .diagnostics()
                    .forEach(inText -> report(inText, rule.output()));
        }
        checkExtraOutputs(vocabulary);
        condition.parsed().diagnostics().forEach(inText -> report(inText, condition.text()));
        for (Condition.MacroUse use : condition.uses()) {
            if (macros.trees().named(use.name()).isEmpty()) {
                definitions.missing(
                        Item.Kind.MACRO,
                        use.name(),
                        sources.withSeverityFor(
                                        macros.undefined(condition, use),
                                        rule.source(),
                                        rule.provenance().extent())
                                .on(Feature.MODELLED.without(skipped)));
            }
        }
        Map<FalcoVersions, EventSearch.Matches> types =
                macros.summarize(condition).types();
        CheckedCondition checked = condition.bind(vocabulary);
        checkComparisons(checked, condition.leaves(), vocabulary);
        if (rule.source().equals(BuiltIns.SYSCALL)
                && rule.warnsOfEventTypes()
                && condition.parsed().tree().isPresent()) {
            types.forEach((versions, matches) -> checkEventTypes(versions, matches, ofEventTypes));
        }
        return new RuleSet.Reach(types, skipped);
    }

    /** The owner names the source and not the rule, so that a fault is reported once for all the rules of a source. */
    private void checkExtraOutputs(Vocabulary vocabulary) {
        sources.config().extraOutputs().stream()
                .filter(extra -> extra.isFor(rule))
                .flatMap(extra -> extra.formats().stream())
                .forEach(format -> new OutputBinder(vocabulary)
                        .bind(format.text())
                        .diagnostics()
                        .forEach(inText -> report(
                                inText,
                                new SourceText.Builder()
                                        .add(format.ownedBy(
                                                "the text that Falco appends to the alerts of " + rule.source()))
                                        .build())));
    }

    /** Goes through the comparisons in the order of the expanded condition, and into each macro once. */
    private void checkComparisons(CheckedCondition condition, List<Condition> leaves, Vocabulary vocabulary) {
        // What a macro's errors mean depends only on the source, unless the rule can be skipped or its source is a
        // guess.
        boolean sharesReports =
                !rule.skipsIfUnknown() && rule.provenance().extent() != Provenance.Extent.AMENDS_UNKNOWN;
        List<Runnable> afterCompiling = new ArrayList<>(0);
        Set<String> entered = new HashSet<>();
        Deque<Map.Entry<CheckedCondition, Iterator<Condition>>> path =
                new ArrayDeque<>(List.of(Map.entry(condition, leaves.iterator())));
        while (!path.isEmpty()) {
            CheckedCondition checked = path.element().getKey();
            if (!path.element().getValue().hasNext()) {
                path.pop();
                continue;
            }
            Condition leaf = path.element().getValue().next();
            if (leaf instanceof Condition.Comparison comparison) {
                checked.of(comparison).diagnostics().forEach(inText -> reportIn(comparison, inText, checked.text()));
                if (rule.source().equals(BuiltIns.SYSCALL)) {
                    EventSearch.diagnostics(comparison)
                            .forEach(inText -> afterCompiling.add(() -> report(inText, checked.text())));
                }
            } else if (leaf instanceof Condition.MacroUse use) {
                macros.trees()
                        .named(use.name())
                        .filter(macro -> sharesReports
                                ? macros.markReported(use.name(), rule.source())
                                : entered.add(use.name()))
                        .ifPresent(macro -> path.push(Map.entry(
                                macros.trees().checked(use.name(), vocabulary).orElseThrow(),
                                macro.leaves().iterator())));
            }
        }
        afterCompiling.forEach(Runnable::run);
    }

    /** A value that does not suit its field may be the name of a list in rules that fpub has not seen. */
    private void reportIn(Condition.Comparison comparison, TextDiagnostic inText, SourceText text) {
        String name = inText.kind() == Kind.VALUE || inText.kind() == Kind.UNKNOWN_EVENT ? inText.subject() : "";
        boolean mayBeList =
                !name.isEmpty() && (name.contains("_") || comparison.right().orElse(null) instanceof Operand.Group);
        boolean mayBeDefined = mayBeList
                && inText.isError()
                && !sources.baseIsKnown()
                && (!rule.skipsIfUnknown()
                        || DefaultRules.names(Item.Kind.LIST.key()).contains(name));
        // A value from a list of the base is placed where the list is used, and the author cannot change it.
        boolean isOfBase = inText.kind() == Kind.SUSPECT_VALUE
                && !inText.subject().isEmpty()
                && !text.placeOf(inText.span()).node().text().contains(inText.subject());
        if (mayBeDefined) {
            definitions.missing(Item.Kind.LIST, name, Diagnostic.of(inText, text));
        } else if (!isOfBase) {
            report(inText, text);
        }
    }

    private void report(TextDiagnostic inText, SourceText text) {
        sources.diagnose(inText, text, rule.source(), rule.provenance().extent())
                .ifPresent(diagnostic -> {
                    FalcoVersions reached = diagnostic.versions().without(skipped);
                    if (rule.skipsIfUnknown()
                            && inText.isError()
                            && inText.kind().isSkippable()) {
                        skipped = skipped.or(reached.without(refused));
                        // The key is meant to skip a rule on some releases. One that all of them skip never runs.
                        if (diagnostic.isError() && diagnostic.versions().covers(Feature.MODELLED)) {
                            diagnostics.add(diagnostic
                                    .as(FindingId.RULES_SKIPPED)
                                    .saying(
                                            diagnostic.message() + ", so Falco skips the " + rule.title(),
                                            diagnostic.fix()));
                        }
                    } else {
                        refused = diagnostic.isError() ? refused.or(reached) : refused;
                        diagnostics.add(diagnostic.on(reached));
                    }
                });
    }

    private void checkEventTypes(FalcoVersions versions, EventSearch.Matches matches, Consumer<Diagnostic> warnings) {
        SourceText condition = rule.condition();
        Node first = condition.placeOf(new Span(0, 1)).node();
        Node node = first.isOwn()
                ? first
                : condition
                        .placeOf(new Span(condition.length() - 1, condition.length()))
                        .node();
        FalcoVersions reached = versions.without(skipped).without(refused);
        if (matches.holding().isEmpty()) {
            warnings.accept(node.diagnostic(
                            FindingId.RULES_NO_EVENT,
                            "matches no event: no type passes all its tests of evt.type",
                            "Look for an 'and' that should be an 'or', in its macros too.")
                    .on(reached));
        } else if (matches.holding().isNearlyAll() && matches.certainty() == EventSearch.Certainty.EXACT) {
            warnings.accept(node.diagnostic(
                            FindingId.RULES_EVERY_EVENT,
                            "is tried on nearly every type of event, which slows Falco down",
                            "Give each branch of its condition a test such as 'evt.type in (…)', or write 'warn_evttypes: false'.")
                    .on(reached));
        }
    }
}
