package dev.fpub.lang.syntax;

import dev.fpub.base.problem.Spelling;
import java.util.List;
import java.util.Map;

/** The syntax errors of conditions: what was expected, what stands there instead, and the likely slip. */
final class Expectations {
    private static final String QUOTE_IT = "Put a value in quotes if it has a space, a comma, '=' or a bracket.";
    private static final Map<String, String> CONNECTIVES =
            Map.of("&&", "and", "AND", "and", "And", "and", "||", "or", "OR", "or", "Or", "or");

    private Expectations() {}

    static SyntaxError unclosed(int opening) {
        return new SyntaxError(
                new Span(opening, opening + 1), "has a '(' that is never closed", "Add the ')' where the group ends.");
    }

    /** {@code before} is what was parsed up to here. */
    static SyntaxError connective(Cursor cursor, Condition before) {
        String found = cursor.textOf(cursor.nextToken());
        List<Condition> leaves = before.leaves();
        if (found.equals(")")) {
            return new SyntaxError(cursor.nextToken(), "has a ')' that closes nothing", "Remove it, or add its '('.");
        }
        if (leaves.get(leaves.size() - 1) instanceof Condition.MacroUse word && !CONNECTIVES.containsKey(found)) {
            return afterWord(cursor, word, found);
        }
        String fix = CONNECTIVES.containsKey(found)
                ? "Write '" + CONNECTIVES.get(found) + "'."
                : found.startsWith("#")
                        ? "A condition cannot hold a comment: move it above the item."
                        : found.equals(",")
                                ? "For several values, write FIELD in (a, b). " + QUOTE_IT
                                : "Join the two parts. " + QUOTE_IT;
        return expected(cursor, "'and' or 'or'", fix);
    }

    /** A name without a dot was read as a macro's, but what follows shows that it was meant as something else. */
    private static SyntaxError afterWord(Cursor cursor, Condition.MacroUse word, String found) {
        if (word.name().equals("and") || word.name().equals("or")) {
            return new SyntaxError(
                    word.span(),
                    "has '" + word.name() + "' with no condition before it",
                    "Remove it. To add to a condition defined elsewhere, write `override: {condition: append}`.");
        }
        if (found.equals("(")) {
            return new SyntaxError(
                    TextDiagnostic.Kind.UNKNOWN_SYNTAX,
                    word.span(),
                    "has '" + word.name() + "' before a '(', but that is no transformer here",
                    Transformer.named(word.name()).isPresent()
                            ? "Leave no space before the '(', and use val only on the right of a comparison."
                            : Spelling.hint(word.name(), Transformer.words())
                                    .orElse("Put 'and' or 'or' between a macro and a '('."));
        }
        return expected(
                cursor,
                "'and' or 'or'",
                "'" + word.name()
                        + "' is read as a macro. A macro's name has only letters, digits and '_', and a field's has a dot.");
    }

    static SyntaxError afterConnective(Cursor cursor, Condition.Connective connective) {
        Span token = cursor.nextToken();
        return cursor.textOf(token).equals(connective.word())
                ? new SyntaxError(
                        token,
                        "has '" + connective.word() + "' with no condition after it",
                        "Remove it, or finish the condition.")
                : expected(cursor, "'and' or 'or'", "Put a space after '" + connective.word() + "'. " + QUOTE_IT);
    }

    static SyntaxError test(Cursor cursor) {
        return expected(
                cursor,
                "a field, a macro or '('",
                cursor.sees("!")
                        ? "Write 'not'."
                        : "Finish the condition, or remove the 'and', 'or' or 'not' before this.");
    }

    static SyntaxError operator(Cursor cursor, Operand left) {
        Span token = cursor.nextToken();
        String found = cursor.textOf(token);
        if (found.isEmpty() || found.equals(")") || found.equals("and") || found.equals("or")) {
            return new SyntaxError(
                    left.span(),
                    "has " + left + " with no operator",
                    "Compare it with a value, as in '" + left + " = true', or test it with 'exists'.");
        }
        String fix = found.equals("not")
                ? "Put 'not' before the field, as in 'not " + left + " in (a, b)'."
                : Spelling.hint(found, Operator.symbols())
                        .orElse("Use one of: " + String.join(" ", Operator.symbols()) + ", with a space after a word.");
        return new SyntaxError(
                found.equals("not") ? TextDiagnostic.Kind.SYNTAX : TextDiagnostic.Kind.UNKNOWN_SYNTAX,
                token,
                "has '" + found + "' where an operator is expected",
                fix);
    }

    static SyntaxError value(Cursor cursor, Operator operator) {
        if (operator.takes() == Operator.Takes.NUMBER) {
            return expected(
                    cursor, "a number", "Give " + operator + " a number without quotes, or a field as val(FIELD).");
        }
        return expected(
                cursor,
                "a value",
                cursor.sees("(")
                        ? "For several values, write FIELD in (a, b)."
                        : "Give " + operator + " a value. An empty list leaves none. " + QUOTE_IT);
    }

    static SyntaxError list(Cursor cursor, Operator operator) {
        return expected(cursor, "a list in round brackets", "Write " + operator + " (a, b).");
    }

    static SyntaxError member(Cursor cursor, int opening) {
        return cursor.atEnd()
                ? unclosed(opening)
                : expected(
                        cursor,
                        "a value or a field",
                        "Remove a stray comma or an empty item. A transformer takes fields and quoted text. "
                                + QUOTE_IT);
    }

    static SyntaxError comma(Cursor cursor, int opening) {
        String found = cursor.textOf(cursor.nextToken());
        return cursor.atEnd() || found.equals("and") || found.equals("or")
                ? unclosed(opening)
                : expected(
                        cursor,
                        "',' or ')'",
                        "Put commas between values, and close the list. " + QUOTE_IT
                                + " In a list's items, that takes two pairs: '\"a=b\"'.");
    }

    private static SyntaxError expected(Cursor cursor, String what, String fix) {
        Span token = cursor.nextToken();
        return new SyntaxError(
                token,
                (cursor.atEnd() ? "ends" : "has '" + cursor.textOf(token) + "'") + " where " + what + " is expected",
                fix);
    }
}
