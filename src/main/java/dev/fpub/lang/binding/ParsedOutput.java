package dev.fpub.lang.binding;

import dev.fpub.lang.falco.Field;
import dev.fpub.lang.falco.Releases;
import dev.fpub.lang.syntax.Cursor;
import dev.fpub.lang.syntax.Flaw;
import dev.fpub.lang.syntax.OperandParser;
import dev.fpub.lang.syntax.Span;
import dev.fpub.lang.syntax.SyntaxError;
import java.util.ArrayList;
import java.util.List;

/**
 * Reads what follows a % as newer releases do: an operand of a condition, or the longest start of one that compiles.
 */
record ParsedOutput(String output, FieldResolver fields) {
    OutputToken read(int start, Releases releases) {
        OutputToken whole = operand(output, start, releases);
        if (isSound(whole)) {
            return whole;
        }
        String word = new Cursor(output, start).fieldName();
        for (int length = Math.min(word.length(), OutputToken.LONGEST_NAME);
                length > Field.prefixOf(word).length();
                length--) {
            OutputToken shorter = operand(word.substring(0, length), 0, releases);
            if (shorter.end() == length && isSound(shorter)) {
                Span span = new Span(start, start + length);
                List<Flaw> flaws = new ArrayList<>(
                        shorter.flaws().stream().map(flaw -> flaw.at(span)).toList());
                OutputToken.leftover(output, span, releases, fields).ifPresent(flaws::add);
                return new OutputToken(span.end(), flaws);
            }
        }
        // Falco has one message for every fault here, so skip-if-unknown-filter excuses them all.
        return new OutputToken(
                whole.end(),
                whole.flaws().stream()
                        .map(flaw -> flaw.isError() ? flaw.skippable() : flaw)
                        .toList());
    }

    private OutputToken operand(String text, int start, Releases releases) {
        List<Flaw> flaws = new ArrayList<>(0);
        Cursor cursor = new Cursor(text, start);
        try {
            new OperandParser(cursor, flaws)
                    .fieldOrCall(0)
                    .ifPresentOrElse(
                            operand -> new OperandTypes(fields).of(operand, flaws),
                            () -> flaws.add(OutputCheck.noField(cursor.nextToken())));
        } catch (SyntaxError error) {
            flaws.add(error.flaw().as(Flaw.Kind.UNKNOWN_OUTPUT));
        }
        flaws.replaceAll(flaw -> flaw.on(releases));
        flaws.removeIf(flaw -> flaw.releases().isEmpty());
        return new OutputToken(cursor.position(), flaws);
    }

    private static boolean isSound(OutputToken token) {
        return token.flaws().stream().noneMatch(Flaw::isError);
    }
}
