package dev.fpub.lang.syntax;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** One side of a comparison, or an argument of a transformer. */
public sealed interface Operand {
    Span span();

    /** The constants that this operand stands for, if it is one or a list of them. */
    default List<Value> values() {
        return List.of();
    }

    /** A field, with the argument in its brackets if it has one. */
    record FieldUse(
            String name,
            Optional<String> argument,
            @Override Span span) implements Operand {
        @Override
        public String toString() {
            return name + bracketed(argument);
        }
    }

    /** A transformer, or {@code val}, applied to its arguments. */
    record Call(
            Transformer transformer,
            List<Operand> arguments,
            Optional<String> argument,
            @Override Span span) implements Operand {
        @Override
        public String toString() {
            return transformer + new Group(arguments, span).toString() + bracketed(argument);
        }
    }

    /** How a constant is written. Only a bare word can have been meant as a list's name. */
    enum Writing {
        BARE,
        QUOTED
    }

    /** A constant, with its escapes resolved. */
    record Value(String text, Writing writing, @Override Span span) implements Operand {
        @Override
        public List<Value> values() {
            return List.of(this);
        }

        @Override
        public String toString() {
            return writing == Writing.BARE ? text : Quoting.quote(text);
        }
    }

    /** Operands in round brackets: a list of constants, or among a transformer's arguments a list of anything. */
    record Group(List<Operand> members, @Override Span span) implements Operand {
        @Override
        public List<Value> values() {
            List<Value> values = new ArrayList<>(members.size());
            for (Operand member : members) {
                if (member instanceof Value value) {
                    values.add(value);
                }
            }
            return values;
        }

        @Override
        public String toString() {
            return members.stream().map(Operand::toString).collect(joining(", ", "(", ")"));
        }
    }

    private static String bracketed(Optional<String> argument) {
        return argument.map(text -> "[" + (text.matches("[^\\]\\[\"'\\s]+") ? text : Quoting.quote(text)) + "]")
                .orElse("");
    }
}
