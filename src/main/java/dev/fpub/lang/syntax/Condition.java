package dev.fpub.lang.syntax;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** A parsed condition. Its {@code toString} parses back to the same tree. */
public sealed interface Condition {
    /** The word between the parts of a {@link Junction}. */
    enum Connective {
        AND,
        OR;

        String word() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** Two or more conditions that are joined by one word. */
    record Junction(Connective connective, List<Condition> parts) implements Condition {
        @Override
        public String toString() {
            return parts.stream().map(Condition::bracketed).collect(joining(" " + connective.word() + " "));
        }
    }

    /** The opposite of a condition. */
    record Negation(Condition negated) implements Condition {
        @Override
        public String toString() {
            return "not (" + negated + ")";
        }
    }

    /** A name that stands alone, and so must be a macro's. */
    record MacroUse(String name, Span span) implements Condition {
        @Override
        public String toString() {
            return name;
        }
    }

    /**
     * A test of a field.
     *
     * @param modifier {@code oneof}, {@code anyof} or {@code allof}, if the operator has one
     * @param right what the field is compared with; empty for {@code exists}
     */
    record Comparison(
            Operand left, Operator operator, Optional<String> modifier, Span operatorSpan, Optional<Operand> right)
            implements Condition {
        /** The constants on the right, if it is not a field. */
        public List<Operand.Value> values() {
            return right.map(Operand::values).orElse(List.of());
        }

        @Override
        public String canonical() {
            StringBuilder text =
                    new StringBuilder(left + " " + operator.toString().replace("==", "=") + modifier.orElse(""));
            right.filter(Operand.Call.class::isInstance).ifPresent(text::append);
            values().forEach(value -> text.append('\0').append(value.text()));
            return text.toString();
        }

        @Override
        public String toString() {
            return left + " " + operator + modifier.map(word -> " " + word).orElse("")
                    + right.map(operand -> " " + operand).orElse("");
        }
    }

    /** A text that two conditions share if they are the same but for quotes, spacing, and = against ==. */
    default String canonical() {
        if (this instanceof Junction junction) {
            return junction.parts().stream()
                    .map(Condition::canonical)
                    .collect(joining("\1", junction.connective() + "(", ")"));
        }
        return this instanceof Negation negation ? "NOT(" + negation.negated().canonical() + ")" : toString();
    }

    /** The comparisons and the uses of macros, in the order that they are written. */
    default List<Condition> leaves() {
        List<Condition> leaves = new ArrayList<>();
        collect(this, leaves);
        return leaves;
    }

    private static void collect(Condition condition, List<Condition> leaves) {
        if (condition instanceof Junction junction) {
            for (Condition part : junction.parts()) {
                collect(part, leaves);
            }
        } else if (condition instanceof Negation negation) {
            collect(negation.negated(), leaves);
        } else {
            leaves.add(condition);
        }
    }

    private static String bracketed(Condition part) {
        return part instanceof Junction ? "(" + part + ")" : part.toString();
    }
}
