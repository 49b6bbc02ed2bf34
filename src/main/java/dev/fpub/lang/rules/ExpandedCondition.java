package dev.fpub.lang.rules;

import dev.fpub.base.problem.FindingId;
import dev.fpub.lang.binding.Binder;
import dev.fpub.lang.binding.CheckedCondition;
import dev.fpub.lang.binding.Vocabulary;
import dev.fpub.lang.source.Diagnostic;
import dev.fpub.lang.source.Node;
import dev.fpub.lang.source.SourceText;
import dev.fpub.lang.syntax.Condition;
import dev.fpub.lang.syntax.ConditionParser;
import dev.fpub.lang.syntax.ParsedCondition;
import dev.fpub.lang.syntax.Span;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** A rule's or a macro's condition with its exceptions and lists put in, and parsed. */
public record ExpandedCondition(Item item, SourceText text, ParsedCondition parsed, List<Condition> leaves) {

    public static ExpandedCondition of(Macro macro, ListExpansion lists) {
        return of(macro, macro.condition(), lists);
    }

    public static ExpandedCondition of(Rule rule, ListExpansion lists, Consumer<Diagnostic> diagnostics) {
        SourceText condition = rule.condition();
        if (rule.exceptions().isEmpty() || condition.length() == 0) {
            return of(rule, condition, lists);
        }
        SourceText.Builder text = new SourceText.Builder()
                .glue("(")
                .add(condition, 0, condition.length())
                .glue(")");
        rule.exceptions().forEach(exception -> exception.appendTo(text, diagnostics));
        ExpandedCondition whole = of(rule, text.build(), lists);
        // A bracket that the condition lacks is easier to point at without the ones that Falco adds.
        return whole.parsed.tree().isPresent()
                ? whole
                : Optional.of(of(rule, condition, lists))
                        .filter(alone -> alone.parsed.tree().isEmpty())
                        .orElse(whole);
    }

    private static ExpandedCondition of(Item item, SourceText written, ListExpansion lists) {
        Optional<SourceText> expanded = lists.expand(written);
        // A condition is empty only if the reader has already said what is wrong with its key.
        ParsedCondition parsed = written.length() == 0
                ? new ParsedCondition(Optional.empty(), List.of())
                : expanded.map(whole -> ConditionParser.parse(whole.toString()))
                        .orElseGet(() -> ParsedCondition.tooLarge(
                                "is larger than fpub's limit once its lists are put in",
                                "Look for lists that name other lists many times over."));
        return new ExpandedCondition(
                item,
                expanded.orElse(written),
                parsed,
                parsed.tree().map(Condition::leaves).orElse(List.of()));
    }

    public CheckedCondition bind(Vocabulary vocabulary) {
        return new Binder(vocabulary).bind(text, parsed.tree());
    }

    public List<Condition.MacroUse> uses() {
        List<Condition.MacroUse> uses = new ArrayList<>();
        for (Condition leaf : leaves) {
            if (leaf instanceof Condition.MacroUse use && !standsIn(use)) {
                uses.add(use);
            }
        }
        return uses;
    }

    /** The stand-in for an unseen condition is placed at the item's name, which tells it from a macro of the same name. */
    private boolean standsIn(Condition.MacroUse use) {
        return use.name().equals(Provenance.UNSEEN)
                && item.provenance()
                        .node()
                        .get(item.kind().key())
                        .map(Node::yaml)
                        .equals(Optional.of(text.placeOf(use.span()).node().yaml()));
    }

    public Diagnostic diagnostic(Span span, FindingId id, String complaint, String fix) {
        return text.placeOf(span).diagnostic(id, complaint, fix);
    }
}
