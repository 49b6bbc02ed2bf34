package dev.fpub.lang.syntax;

import dev.fpub.lang.syntax.TextDiagnostic.Kind;
import java.util.List;
import java.util.Optional;

/**
 * What became of a condition's text.
 *
 * @param tree empty if no release can parse the text
 * @param diagnostics the syntax error, or else the syntax that only some releases know
 */
public record ParsedCondition(Optional<Condition> tree, List<TextDiagnostic> diagnostics) {
    public static ParsedCondition tooLarge(String complaint, String fix) {
        return new ParsedCondition(Optional.empty(), List.of(Kind.TOO_LARGE.at(new Span(0, 1), complaint, fix)));
    }
}
