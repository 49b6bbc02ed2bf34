package dev.fpub.lang.binding;

import dev.fpub.lang.falco.FalcoVersions;
import dev.fpub.lang.falco.Field;
import dev.fpub.lang.falco.FieldType;
import dev.fpub.lang.syntax.Span;
import dev.fpub.lang.syntax.TextDiagnostic;
import java.util.Set;

/**
 * What an operand is on some releases.
 *
 * @param name how messages refer to it
 */
record TypedTerm(String name, FieldType type, Set<Field.Flag> flags, FalcoVersions versions) {
    boolean is(Field.Flag flag) {
        return flags.contains(flag);
    }

    boolean isList() {
        return is(Field.Flag.LIST);
    }

    String description() {
        return isList() ? "a list" : type.family().toString();
    }

    /** A flaw in the use of this operand. It only warns if all that fpub knows of the field is from a README. */
    TextDiagnostic diagnostic(TextDiagnostic.Kind kind, Span span, String complaint, String fix) {
        TextDiagnostic diagnostic =
                TextDiagnostic.of(kind, span, complaint, fix).on(versions);
        return is(Field.Flag.DOCUMENTED_ONLY) ? diagnostic.asWarning() : diagnostic;
    }

    TypedTerm on(FalcoVersions only) {
        return new TypedTerm(name, type, flags, versions.and(only));
    }
}
