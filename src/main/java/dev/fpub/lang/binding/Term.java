package dev.fpub.lang.binding;

import dev.fpub.lang.falco.FalcoVersions;
import dev.fpub.lang.falco.Field;
import dev.fpub.lang.falco.FieldType;
import dev.fpub.lang.syntax.Span;
import dev.fpub.lang.syntax.TextDiagnostic;
import dev.fpub.lang.syntax.TextDiagnostic.Kind;
import dev.fpub.lang.syntax.Transformer;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * An operand as it is on some releases: its type, and how its value is found.
 *
 * @param name how messages refer to it
 */
public record Term(String name, FieldType type, Set<Field.Flag> flags, FalcoVersions versions, Extraction extraction) {

    /** Where a term's value comes from. */
    public sealed interface Extraction {}

    /** A field of the event. The argument is what stands in its brackets, or after its last dot. */
    public record FromField(Field field, Optional<String> argument) implements Extraction {}

    /** A transformer's result. The option is what stands in the brackets after {@code getopt(…)}. */
    public record FromCall(Transformer transformer, List<Term> arguments, Optional<String> option)
            implements Extraction {}

    /** Text that a transformer is given. */
    public record FromText(String text) implements Extraction {}

    /** A list in round brackets that a transformer is given. */
    public record FromMembers(List<Term> members) implements Extraction {}

    public boolean is(Field.Flag flag) {
        return flags.contains(flag);
    }

    public boolean isList() {
        return is(Field.Flag.LIST);
    }

    String description() {
        return isList() ? "a list" : type.family().toString();
    }

    /** A mistake in the use of this term. It only warns if all that fpub knows of the field is from a README. */
    TextDiagnostic diagnostic(Kind kind, Span span, String complaint, String fix) {
        TextDiagnostic diagnostic = kind.at(span, complaint, fix).on(versions);
        return is(Field.Flag.DOCUMENTED_ONLY) ? diagnostic.asWarning() : diagnostic;
    }

    Term on(FalcoVersions only) {
        return new Term(name, type, flags, versions.and(only), extraction);
    }
}
