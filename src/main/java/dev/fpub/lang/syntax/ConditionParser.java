package dev.fpub.lang.syntax;

import dev.fpub.lang.falco.Feature;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Parses a condition by the grammar of the newest Falco, and notes what older releases lack. Like Falco, it has no
 * separate lexer: what a character means depends on what is expected there.
 */
public final class ConditionParser {
    private final Cursor cursor;
    private final List<TextDiagnostic> diagnostics = new ArrayList<>();
    private final OperandParser operands;

    private ConditionParser(String text) {
        this.cursor = new Cursor(text, 0);
        this.operands = new OperandParser(cursor, diagnostics);
    }

    public static ParsedCondition parse(String text) {
        ConditionParser parser = new ConditionParser(text);
        try {
            Condition tree = parser.junction(Condition.Connective.OR, 0);
            if (!parser.cursor.atEnd()) {
                throw Expectations.connective(parser.cursor, tree);
            }
            return new ParsedCondition(Optional.of(tree), parser.diagnostics);
        } catch (SyntaxError error) {
            return new ParsedCondition(
                    Optional.empty(),
                    List.of(Expectations.comment(text, parser.cursor.position())
                            .orElse(error)
                            .diagnostic()));
        }
    }

    /** {@code and} binds more tightly than {@code or}. */
    private Condition junction(Condition.Connective connective, int depth) {
        List<Condition> parts = new ArrayList<>(2);
        parts.add(part(connective, depth));
        cursor.skipBlanks();
        for (int start = cursor.position(); cursor.take(connective.word()); start = cursor.position()) {
            if (cursor.skipBlanks()) {
                parts.add(part(connective, depth));
            } else if (cursor.sees("(")) {
                // Falco takes only the brackets here, so "a or(b) and c" is an error.
                parts.add(bracketed(depth));
            } else {
                cursor.moveTo(start);
                throw Expectations.afterConnective(cursor, connective);
            }
            cursor.skipBlanks();
        }
        return parts.size() == 1 ? parts.get(0) : new Condition.Junction(connective, parts);
    }

    private Condition part(Condition.Connective connective, int depth) {
        return connective == Condition.Connective.OR ? junction(Condition.Connective.AND, depth) : negation(depth);
    }

    private Condition negation(int depth) {
        boolean negated = false;
        cursor.skipBlanks();
        for (int start = cursor.position(); cursor.take("not"); start = cursor.position()) {
            if (!cursor.sees("(") && !cursor.skipBlanks()) {
                cursor.moveTo(start);
                break;
            }
            negated = !negated;
        }
        Condition condition = cursor.sees("(") ? bracketed(depth) : test(depth);
        return negated ? new Condition.Negation(condition) : condition;
    }

    private Condition bracketed(int depth) {
        int start = cursor.position();
        OperandParser.refuseDepth(depth, cursor);
        cursor.take("(");
        Condition inside = junction(Condition.Connective.OR, depth + 1);
        if (!cursor.take(")")) {
            throw cursor.atEnd() ? Expectations.unclosed(start) : Expectations.connective(cursor, inside);
        }
        return inside;
    }

    private Condition test(int depth) {
        Optional<Operand> left = operands.fieldOrCall(depth);
        if (left.isPresent()) {
            return comparison(left.get(), depth);
        }
        int start = cursor.position();
        String name = cursor.identifier();
        if (name.isEmpty()) {
            throw Expectations.test(cursor);
        }
        return new Condition.MacroUse(name, cursor.since(start));
    }

    private Condition comparison(Operand left, int depth) {
        cursor.skipBlanks();
        int start = cursor.position();
        Operator operator = operator(left);
        Span span = new Span(start, start + operator.toString().length());
        if (operator == Operator.REGEX) {
            diagnostics.add(TextDiagnostic.without(
                    Feature.REGEX_OPERATOR, span, "the operator regex", "Use glob, contains or startswith."));
        }
        Optional<String> modifier = operator.takes() == Operator.Takes.TEXT ? modifier() : Optional.empty();
        cursor.skipBlanks();
        Optional<Operand> right = operator.takes() == Operator.Takes.NOTHING
                ? Optional.empty()
                : Optional.of(
                        modifier.isPresent() ? operands.constants(operator) : operands.rightOf(operator, span, depth));
        return new Condition.Comparison(left, operator, modifier, span, right);
    }

    private Operator operator(Operand left) {
        int start = cursor.position();
        for (Operator operator : Operator.ALL) {
            if (!cursor.take(operator.toString())) {
                continue;
            }
            if (operator.needsBlank() && !Cursor.isSpace(cursor.peek())) {
                cursor.moveTo(start);
                continue;
            }
            if (operator.needsBlank() && cursor.peek() != ' ') {
                diagnostics.add(TextDiagnostic.without(
                        Feature.ANY_BLANK_AFTER_OPERATOR,
                        cursor.since(start),
                        "a line break or a tab after " + operator,
                        "Put the value on the operator's line, after a space."));
            }
            return operator;
        }
        throw Expectations.operator(cursor, left);
    }

    /** A word such as {@code oneof} is a modifier only between blanks and before a list; otherwise it is a value. */
    private Optional<String> modifier() {
        int start = cursor.position();
        if (cursor.skipBlanks()) {
            int wordStart = cursor.position();
            String word = cursor.identifier();
            Span span = cursor.since(wordStart);
            if (Operator.MODIFIERS.contains(word) && cursor.skipBlanks() && seesList()) {
                diagnostics.add(TextDiagnostic.without(
                        Feature.OPERATOR_MODIFIERS,
                        span,
                        "the modifier " + word,
                        "Write one comparison for each value."));
                return Optional.of(word);
            }
        }
        cursor.moveTo(start);
        return Optional.empty();
    }

    private boolean seesList() {
        int start = cursor.position();
        String word = cursor.identifier();
        cursor.moveTo(start);
        return cursor.sees("(")
                || (!word.isEmpty() && !List.of("and", "or", "not").contains(word.split("_", -1)[0]));
    }
}
