package dev.fpub.lang.loader;

import dev.fpub.base.problem.FindingId;
import dev.fpub.lang.binding.EventSearch;
import dev.fpub.lang.falco.FalcoVersions;
import dev.fpub.lang.source.Diagnostic;
import dev.fpub.lang.source.Node;
import dev.fpub.lang.source.SourceText;
import dev.fpub.lang.syntax.Condition;
import dev.fpub.lang.syntax.ConditionParser;
import dev.fpub.lang.syntax.ParsedCondition;
import dev.fpub.lang.syntax.Span;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** A rule's or a macro's condition with its lists put in, parsed. */
final class Compiled {
    final Definition definition;
    final SourceText text;
    final ParsedCondition parsed;
    final List<Condition> leaves;
    /** What it matches, for each group of releases that tell that in the same way. Empty until its macros are known. */
    final Map<FalcoVersions, EventSearch.Matches> matches = new HashMap<>(4);
    /** The sources for which a rule that cannot be skipped has had all its faults told. */
    final Set<String> checkedFor = new HashSet<>(2);
    /** Its comparisons, counted with macros expanded. */
    long size;

    Compiled(Definition definition, SourceText written, ListExpansion lists) {
        this.definition = definition;
        Optional<SourceText> expanded = lists.expand(written);
        this.text = expanded.orElse(written);
        if (written.length() == 0) {
            // The reader has said what is wrong with the key.
            this.parsed = new ParsedCondition(Optional.empty(), List.of());
        } else {
            this.parsed = expanded.map(whole -> ConditionParser.parse(whole.toString()))
                    .orElseGet(() -> ParsedCondition.tooLarge(
                            "is larger than fpub's limit once its lists are put in",
                            "Look for lists that name other lists many times over."));
        }
        this.leaves = parsed.tree().map(Condition::leaves).orElse(List.of());
    }

    List<Condition.MacroUse> uses() {
        List<Condition.MacroUse> uses = new ArrayList<>();
        for (Condition leaf : leaves) {
            if (leaf instanceof Condition.MacroUse use && !standsIn(use)) {
                uses.add(use);
            }
        }
        return uses;
    }

    /** The stand-in is placed at the item's name. A macro of the same name that an author wrote is in a condition. */
    private boolean standsIn(Condition.MacroUse use) {
        return use.name().equals(Definition.UNSEEN)
                && definition
                        .item
                        .get(definition.kind.key())
                        .map(Node::yaml)
                        .equals(Optional.of(text.placeOf(use.span()).node().yaml()));
    }

    Diagnostic diagnostic(Span span, FindingId id, String complaint, String fix) {
        return text.placeOf(span).diagnostic(id, complaint, fix);
    }
}
