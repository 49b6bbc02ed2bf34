package dev.fpub.lang.binding;

import dev.fpub.lang.falco.FalcoVersions;
import dev.fpub.lang.falco.Field;
import dev.fpub.lang.syntax.Cursor;
import dev.fpub.lang.syntax.OperandParser;
import dev.fpub.lang.syntax.Span;
import dev.fpub.lang.syntax.SyntaxError;
import dev.fpub.lang.syntax.TextDiagnostic;
import dev.fpub.lang.syntax.TextDiagnostic.Kind;
import java.util.ArrayList;
import java.util.List;

/**
 * Reads what follows a % as newer releases do: an operand of a condition, or the longest start of one that compiles.
 */
record ParsedOutput(String output, FieldResolver fields) {
    OutputToken read(int start, FalcoVersions versions) {
        OutputToken whole = operand(output, start, versions);
        if (isSound(whole)) {
            return whole;
        }
        String word = new Cursor(output, start).fieldName();
        for (int length = Math.min(word.length(), OutputToken.LONGEST_NAME);
                length > Field.prefixOf(word).length();
                length--) {
            OutputToken shorter = operand(word.substring(0, length), 0, versions);
            if (shorter.end() == length && isSound(shorter)) {
                Span span = new Span(start, start + length);
                List<TextDiagnostic> diagnostics = new ArrayList<>(shorter.diagnostics().stream()
                        .map(diagnostic -> diagnostic.at(span))
                        .toList());
                OutputToken.leftover(output, span, versions, fields).ifPresent(diagnostics::add);
                return new OutputToken(
                        span.end(),
                        OutputToken.readings(
                                shorter.readings().stream()
                                        .map(OutputToken.Reading::term)
                                        .toList(),
                                versions,
                                span.end()),
                        diagnostics);
            }
        }
        // Falco has one message for every mistake here, so skip-if-unknown-filter excuses them all.
        return new OutputToken(
                whole.end(),
                List.of(),
                whole.diagnostics().stream()
                        .map(diagnostic -> diagnostic.isError() ? diagnostic.skippable() : diagnostic)
                        .toList());
    }

    private OutputToken operand(String text, int start, FalcoVersions versions) {
        List<TextDiagnostic> diagnostics = new ArrayList<>(0);
        List<Term> terms = new ArrayList<>(1);
        Cursor cursor = new Cursor(text, start);
        try {
            new OperandParser(cursor, diagnostics)
                    .fieldOrCall(0)
                    .ifPresentOrElse(
                            operand -> terms.addAll(new OperandBinder(fields).of(operand, diagnostics)),
                            () -> diagnostics.add(OutputBinder.noField(cursor.nextToken())));
        } catch (SyntaxError error) {
            diagnostics.add(error.diagnostic().as(Kind.UNKNOWN_OUTPUT));
        }
        diagnostics.replaceAll(diagnostic -> diagnostic.on(versions));
        diagnostics.removeIf(diagnostic -> diagnostic.versions().isEmpty());
        return new OutputToken(
                cursor.position(), OutputToken.readings(terms, versions, cursor.position()), diagnostics);
    }

    private static boolean isSound(OutputToken token) {
        return token.diagnostics().stream().noneMatch(TextDiagnostic::isError);
    }
}
