package dev.fpub.lang.syntax;

import dev.fpub.base.problem.Spelling;
import dev.fpub.lang.falco.Feature;
import dev.fpub.lang.syntax.TextDiagnostic.Kind;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The syntax errors of conditions: what was expected, what stands there instead, and the likely slip. */
final class Expectations {
    private static final String QUOTE_IT = "Put a value in quotes if it has a space, a comma, '=' or a bracket.";
    private static final Map<String, String> CONNECTIVES =
            Map.of("&&", "and", "AND", "and", "And", "and", "||", "or", "OR", "or", "Or", "or");

    private static final Pattern QUOTED_OR_COMMENT = Pattern.compile("\"[^\"]*+\"|'[^']*+'|(?<!\\S)#");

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
        if (found.equals(",")
                && leaves.get(leaves.size() - 1) instanceof Condition.Comparison last
                && last.operator().takes() == Operator.Takes.TEXT) {
            return severalValues(last.operator(), last.operatorSpan());
        }
        String fix = CONNECTIVES.containsKey(found)
                ? "Write '" + CONNECTIVES.get(found) + "'."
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
                    Kind.UNKNOWN_SYNTAX,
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
                : found.matches("\\.\\d+")
                        ? "Write " + left + "[" + found.substring(1) + "]."
                        : Spelling.hint(found, Operator.symbols())
                                .orElse("Use one of: " + String.join(" ", Operator.symbols())
                                        + ", with a space after a word.");
        return new SyntaxError(
                found.equals("not") ? Kind.SYNTAX : Kind.UNKNOWN_SYNTAX,
                token,
                "has '" + found + "' where an operator is expected",
                fix);
    }

    /** A '#' that stands before a syntax error was most likely meant to start a comment. */
    static Optional<SyntaxError> comment(String text, int errorAt) {
        Matcher found = QUOTED_OR_COMMENT.matcher(text);
        while (found.find() && found.start() <= errorAt) {
            if (found.group().equals("#")) {
                return Optional.of(new SyntaxError(
                        new Span(found.start(), found.end()),
                        "has a '#', which starts no comment inside a condition",
                        "Move the comment above the item: below '>' or '|', YAML reads a '#' as text."));
            }
        }
        return Optional.empty();
    }

    /** The mark goes on the operator, since the values may have come from a list that is defined elsewhere. */
    private static SyntaxError severalValues(Operator operator, Span span) {
        return new SyntaxError(
                span,
                "gives " + operator + " a list, but it takes one value",
                (operator.isEquality()
                                ? "For several values, write FIELD in (a, b). "
                                : "Write a comparison for each value and join them with 'or', or from Falco "
                                        + Feature.OPERATOR_MODIFIERS
                                                .having()
                                                .list()
                                                .get(0) + " write '" + operator + " anyof (a, b)'. ")
                        + QUOTE_IT);
    }

    static SyntaxError value(Cursor cursor, Operator operator, Span operatorSpan) {
        if (operator.takes() == Operator.Takes.NUMBER) {
            return expected(
                    cursor, "a number", "Give " + operator + " a number without quotes, or a field as val(FIELD).");
        }
        return cursor.sees("(")
                ? severalValues(operator, operatorSpan)
                : expected(cursor, "a value", "Give " + operator + " a value. An empty list leaves none. " + QUOTE_IT);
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
