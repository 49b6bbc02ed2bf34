package dev.fpub.lang.binding;

import dev.fpub.lang.falco.Field;
import dev.fpub.lang.falco.FieldType;
import dev.fpub.lang.falco.Releases;
import dev.fpub.lang.syntax.Flaw;
import dev.fpub.lang.syntax.Span;
import java.util.Set;

/**
 * What an operand is on some releases.
 *
 * @param name how messages refer to it
 */
record Typed(String name, FieldType type, Set<Field.Flag> flags, Releases releases) {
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
    Flaw flaw(Flaw.Kind kind, Span span, String complaint, String fix) {
        Flaw flaw = Flaw.of(kind, span, complaint, fix).on(releases);
        return is(Field.Flag.DOCUMENTED_ONLY) ? flaw.asWarning() : flaw;
    }

    Typed on(Releases only) {
        return new Typed(name, type, flags, releases.and(only));
    }
}
