package dev.fpub.lang.binding;

import static java.util.Objects.requireNonNull;

import dev.fpub.lang.source.SourceText;
import dev.fpub.lang.syntax.Condition;
import java.util.Map;
import java.util.Optional;

/**
 * A syntax tree with each of its comparisons bound to the fields of one source. It names the macros that it uses and
 * does not copy them.
 *
 * @param text what was parsed: the condition with its exceptions and lists put in
 * @param tree empty if the text does not parse
 * @param comparisons by the identity of the tree's leaves
 */
public record CheckedCondition(
        SourceText text, Optional<Condition> tree, Map<Condition, CheckedComparison> comparisons) {

    public CheckedComparison of(Condition.Comparison leaf) {
        return requireNonNull(comparisons.get(leaf));
    }
}
