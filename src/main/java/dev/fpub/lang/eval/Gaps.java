package dev.fpub.lang.eval;

import dev.fpub.lang.binding.CheckedComparison;
import dev.fpub.lang.binding.Term;
import dev.fpub.lang.binding.Value;
import dev.fpub.lang.syntax.Operator;
import java.util.List;
import java.util.Optional;

/**
 * Falco prints U+FFFD in place of a newline, a tab or a byte that is no text, and compares the bytes themselves. A test
 * for printable ASCII gives the same answer on both, so only other comparisons are left open by such a gap.
 */
final class Gaps {
    private static final String GAP = Value.Text.of("\uFFFD").bytes();

    private final List<Extractor> fields;

    /** The texts that a field is compared with whole, if that is all that the comparison does. */
    private final Optional<List<String>> wholeTexts;

    private Gaps(Operator operator, CheckedComparison.Binding binding, List<Term> terms, List<String> texts) {
        this.fields = terms.stream().map(Extractor::of).toList();
        this.wholeTexts = isDirect(binding) && (operator.isEquality() || operator == Operator.IN)
                ? Optional.of(texts)
                : Optional.empty();
    }

    /** Empty if no gap can change the comparison's result. */
    static Optional<Gaps> matteringTo(Operator operator, CheckedComparison.Binding binding, List<Term> terms) {
        List<String> texts = binding.constants().stream()
                .filter(Value.Text.class::isInstance)
                .map(constant -> ((Value.Text) constant).bytes())
                .toList();
        boolean hasWildcards =
                List.of(Operator.GLOB, Operator.IGLOB, Operator.PMATCH).contains(operator);
        boolean matters = !isDirect(binding)
                || operator == Operator.REGEX
                || texts.stream()
                        .flatMapToInt(String::chars)
                        .anyMatch(each -> each < ' ' || each > '~' || (hasWildcards && (each == '?' || each == '[')));
        return matters ? Optional.of(new Gaps(operator, binding, terms, texts)) : Optional.empty();
    }

    private static boolean isDirect(CheckedComparison.Binding binding) {
        return binding.right().isEmpty() && binding.left().isField(any -> true);
    }

    boolean leaveOpen(Evaluation event) {
        return !event.event().isExact()
                && fields.stream()
                        .flatMap(field -> field.from(event).values().stream())
                        .anyMatch(this::leavesOpen);
    }

    private boolean leavesOpen(Value value) {
        if (!(value instanceof Value.Text text) || !text.bytes().contains(GAP)) {
            return false;
        }
        String start = text.bytes().substring(0, text.bytes().indexOf(GAP));
        String end = text.bytes().substring(text.bytes().lastIndexOf(GAP) + GAP.length());
        return wholeTexts
                .map(texts -> texts.stream().anyMatch(other -> other.startsWith(start) && other.endsWith(end)))
                .orElse(true);
    }
}
