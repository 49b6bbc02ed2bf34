package dev.fpub.lang.eval;

import dev.fpub.lang.binding.CheckedOutput;
import dev.fpub.lang.binding.Term;
import dev.fpub.lang.binding.Value;
import dev.fpub.lang.falco.FalcoVersion;
import dev.fpub.lang.falco.Feature;
import dev.fpub.lang.falco.FieldType;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;

/** Prints a rule's output for an event. */
public final class Output {
    private static final String NO_VALUE = "<NA>";
    /** Falco prints a list into a buffer of 1024 bytes. */
    private static final int LONGEST_LIST = 1023;

    private final List<Function<Evaluation, String>> parts = new ArrayList<>();

    Output(List<CheckedOutput.Segment> segments, FalcoVersion release) {
        for (CheckedOutput.Segment segment : segments) {
            String bytes = Value.Text.of(segment.text()).bytes();
            parts.add(event -> bytes);
            segment.placeholder().ifPresent(placeholder -> parts.add(printer(placeholder, release)));
        }
    }

    String on(Evaluation event) {
        StringBuilder bytes = new StringBuilder();
        parts.forEach(part -> bytes.append(part.apply(event)));
        return new Value.Text(bytes.toString()).toString();
    }

    /** A value as a person writes it in a test. */
    public static String text(Value value, FieldType type) {
        if (value instanceof Value.Whole whole) {
            return type == FieldType.BOOL
                    ? String.valueOf(whole.number() != 0)
                    : type.isSigned() ? Long.toString(whole.number()) : Long.toUnsignedString(whole.number());
        }
        return value instanceof Value.Decimal decimal
                ? String.format(Locale.ROOT, "%.1f", decimal.number())
                : value.toString();
    }

    private static Function<Evaluation, String> printer(CheckedOutput.Placeholder placeholder, FalcoVersion release) {
        Term term = placeholder.term();
        boolean printsOwn = term.shape() == Term.Shape.ANCESTORS
                && (Feature.ALL_ANCESTORS_PRINTED.lacking().contains(release)
                        || !term.name().equals("proc.aname"));
        Extractor extractor = printsOwn ? event -> event.field(term.name() + "[0]") : Extractor.of(term);
        int width = placeholder.width();
        return event -> {
            String bytes = bytes(extractor.from(event), term);
            return width == 0 ? bytes : (bytes + " ".repeat(width)).substring(0, width);
        };
    }

    private static String bytes(FieldValue value, Term term) {
        if (!value.isKnown() || term.shape() == Term.Shape.BOTH_ENDS) {
            return NO_VALUE;
        }
        StringBuilder all = new StringBuilder();
        for (Value member : value.values()) {
            // Falco puts no comma after empty members at the start of a list.
            all.append(all.isEmpty() ? "" : term.isList() ? "," : " ")
                    .append(
                            term.type() == FieldType.IPNET
                                    ? "<IPNET>"
                                    : member instanceof Value.Text text
                                            ? Bytes.upToNul(text.bytes())
                                            : text(member, term.type()));
        }
        return term.isList()
                ? ("(" + all + ")").substring(0, Math.min(LONGEST_LIST, all.length() + 2))
                : all.toString();
    }
}
