package dev.fpub.lang.binding;

import dev.fpub.lang.falco.FalcoVersion;
import dev.fpub.lang.syntax.TextDiagnostic;
import java.util.List;
import java.util.Optional;

/**
 * A comparison whose fields are resolved and whose constants are parsed.
 *
 * @param bindings one for each range of releases on which its fields have the same types
 * @param diagnostics in the order in which Falco would come upon them
 */
public record CheckedComparison(List<Binding> bindings, List<TextDiagnostic> diagnostics) {

    /** The two sides. The right one is a term or constants, or neither for {@code exists}. */
    public record Binding(Term left, Optional<Term> right, List<Value> constants) {}

    /** Empty if the release does not know a field of the comparison, or cannot compare it in this way. */
    public Optional<Binding> on(FalcoVersion release) {
        return bindings.stream()
                .filter(binding -> binding.left().versions().contains(release))
                .findFirst();
    }
}
