package dev.fpub.lang.binding;

import dev.fpub.lang.falco.FalcoVersions;
import dev.fpub.lang.syntax.Cursor;
import dev.fpub.lang.syntax.Span;
import dev.fpub.lang.syntax.TextDiagnostic;
import dev.fpub.lang.syntax.TextDiagnostic.Kind;
import java.util.List;
import java.util.Optional;

/** What one % in an output was read as, and where the shortest reading of it ends. */
record OutputToken(int end, List<Reading> readings, List<TextDiagnostic> diagnostics) {

    /** The term that is printed, on its releases, and where its text ends. */
    record Reading(Term term, int end) {}

    static List<Reading> readings(List<Term> terms, FalcoVersions versions, int end) {
        return terms.stream().map(term -> new Reading(term.on(versions), end)).toList();
    }

    /** No field's name is longer, so a longer word need not be tried. */
    static final int LONGEST_NAME = 200;

    /** The warning for a field that is only the start of the word that was written, if it is. */
    static Optional<TextDiagnostic> leftover(String output, Span field, FalcoVersions versions, FieldResolver fields) {
        Cursor cursor = new Cursor(output, field.start());
        String written = cursor.fieldName();
        String read = output.substring(field.start(), field.end());
        if (written.length() <= read.length()) {
            return Optional.empty();
        }
        return Optional.of(Kind.UNKNOWN_FIELD
                .at(
                        cursor.since(field.start()),
                        "prints " + written + ", which Falco reads as the field " + read + " and the text '"
                                + written.substring(read.length()) + "'",
                        fields.vocabulary()
                                .nearest(written)
                                .filter(near -> !near.equals(written))
                                .map(near -> "Did you mean '" + near + "'?")
                                .orElse("Check the field's name, or put a space after it."))
                .about(written)
                .on(versions)
                .asWarning());
    }
}
