package dev.fpub.lang.syntax;

import dev.fpub.base.files.Limits;
import dev.fpub.lang.falco.Feature;
import dev.fpub.lang.syntax.TextDiagnostic.Kind;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.Supplier;

/** Parses the sides of a comparison: fields, transformers, constants and lists. */
public record OperandParser(Cursor cursor, List<TextDiagnostic> diagnostics) {
    private static final String ENDS_BARE_VALUE = "(),=";

    /** Keeps the parser, and all that walks its trees, within the stack that the loader has. */
    static void refuseDepth(int depth, Cursor cursor) {
        if (depth >= Limits.CONDITION_DEPTH) {
            throw new SyntaxError(
                    Kind.TOO_LARGE,
                    cursor.nextToken(),
                    "nests brackets deeper than the limit of " + Limits.CONDITION_DEPTH,
                    "Remove the brackets that are not needed.");
        }
    }

    /** A field or a transformer, if one starts here. */
    public Optional<Operand> fieldOrCall(int depth) {
        Optional<Operand> field = field();
        return field.isPresent() ? field : call(transformer -> transformer != Transformer.VAL, depth);
    }

    Operand rightOf(Operator operator, Span operatorSpan, int depth) {
        Optional<Operand> call = call(any -> true, depth);
        if (call.isPresent()) {
            return call.get();
        }
        if (operator.takes() == Operator.Takes.LIST) {
            return constants(operator);
        }
        Optional<Operand> value = operator.takes() == Operator.Takes.NUMBER ? number() : value();
        if (value.isEmpty()) {
            throw Expectations.value(cursor, operator, operatorSpan);
        }
        return value.get();
    }

    /** Constants in brackets. Falco also takes one bare word for a list of one. */
    Operand constants(Operator operator) {
        int start = cursor.position();
        if (!cursor.take("(")) {
            return bare(start, cursor.identifier()).orElseThrow(() -> Expectations.list(cursor, operator));
        }
        return new Operand.Group(untilClosed(start, this::value), cursor.since(start));
    }

    private Optional<Operand> field() {
        int start = cursor.position();
        String name = cursor.fieldName();
        return name.isEmpty()
                ? Optional.empty()
                : Optional.of(new Operand.FieldUse(name, argument(), cursor.since(start)));
    }

    private Optional<String> argument() {
        int start = cursor.position();
        if (!cursor.take("[")) {
            return Optional.empty();
        }
        boolean quoted = cursor.seesQuote();
        String argument = quoted ? cursor.quoted(diagnostics) : cursor.bareText("[]");
        if ((argument.isEmpty() && !quoted) || !cursor.take("]")) {
            throw new SyntaxError(
                    new Span(start, start + 1),
                    "has a '[' that is not followed by one argument and ']'",
                    "Write the argument as in proc.aname[2], and in quotes if it has a space.");
        }
        return Optional.of(argument);
    }

    private Optional<Operand> call(Predicate<Transformer> allowed, int depth) {
        int start = cursor.position();
        String word = cursor.identifier();
        Optional<Transformer> named = cursor.sees("(") ? Transformer.named(word).filter(allowed) : Optional.empty();
        if (named.isEmpty()) {
            cursor.moveTo(start);
            return Optional.empty();
        }
        Transformer transformer = named.get();
        Span name = cursor.since(start);
        refuseDepth(depth, cursor);
        cursor.take("(");
        List<Operand> arguments = untilClosed(
                name.end(), () -> transformer == Transformer.VAL ? field() : transformerArgument(depth + 1));
        if (arguments.isEmpty() || (transformer == Transformer.VAL && arguments.size() > 1)) {
            throw new SyntaxError(
                    name,
                    "gives " + word + " " + arguments.size() + " arguments",
                    "Write a field in its brackets, as in " + word + "(proc.name).");
        }
        Optional<String> argument = argument();
        boolean simple = arguments.size() == 1
                && argument.isEmpty()
                && (arguments.get(0) instanceof Operand.FieldUse || arguments.get(0) instanceof Operand.Call);
        diagnostics.add(TextDiagnostic.without(
                simple ? transformer.feature() : Feature.TRANSFORMERS_OF_SEVERAL_ARGUMENTS,
                name,
                simple || transformer.takesSeveral()
                        ? "the transformer " + word
                        : word + " on something other than one field",
                "Do without it."));
        return Optional.of(new Operand.Call(transformer, arguments, argument, cursor.since(start)));
    }

    private Optional<Operand> transformerArgument(int depth) {
        int start = cursor.position();
        return cursor.take("(")
                ? Optional.of(new Operand.Group(untilClosed(start, () -> singleArgument(depth)), cursor.since(start)))
                : singleArgument(depth);
    }

    private Optional<Operand> singleArgument(int depth) {
        return cursor.seesQuote() ? value() : number().or(() -> fieldOrCall(depth));
    }

    /** Reads members with commas between them, up to the ')' that closes the '(' at {@code opening}. */
    private List<Operand> untilClosed(int opening, Supplier<Optional<Operand>> member) {
        List<Operand> members = new ArrayList<>();
        cursor.skipBlanks();
        if (cursor.take(")")) {
            return members;
        }
        do {
            cursor.skipBlanks();
            Optional<Operand> next = member.get();
            if (next.isEmpty()) {
                throw Expectations.member(cursor, opening);
            }
            members.add(next.get());
            cursor.skipBlanks();
        } while (cursor.take(","));
        if (!cursor.take(")")) {
            throw Expectations.comma(cursor, opening);
        }
        return members;
    }

    private Optional<Operand> value() {
        int start = cursor.position();
        return cursor.seesQuote()
                ? Optional.of(
                        new Operand.Value(cursor.quoted(diagnostics), Operand.Writing.QUOTED, cursor.since(start)))
                : bare(start, cursor.bareText(ENDS_BARE_VALUE));
    }

    private Optional<Operand> number() {
        return bare(cursor.position(), cursor.number());
    }

    private Optional<Operand> bare(int start, String text) {
        return text.isEmpty()
                ? Optional.empty()
                : Optional.of(new Operand.Value(text, Operand.Writing.BARE, cursor.since(start)));
    }
}
