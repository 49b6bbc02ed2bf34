package dev.fpub.lang.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.fpub.lang.binding.Term;
import dev.fpub.lang.binding.Value;
import dev.fpub.lang.eval.Comparison;
import dev.fpub.lang.eval.Glob;
import dev.fpub.lang.eval.Output;
import dev.fpub.lang.eval.Truth;
import dev.fpub.lang.falco.FieldType;
import dev.fpub.lang.syntax.Operator;
import java.util.Base64;
import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** Makes up values that may satisfy a comparison. Whoever uses them evaluates the comparison to see which do. */
final class Examples {
    private static final int CONSTANTS_TRIED = 4;

    private Examples() {}

    /** Values for the first field that the comparison reads, as a person would write them. */
    static List<String> satisfying(Comparison comparison) {
        Term left = comparison.binding().left();
        Stream<String> near = comparison.binding().constants().stream()
                .limit(CONSTANTS_TRIED)
                .flatMap(constant -> near(constant, comparison.operator(), left.type()));
        return Stream.concat(
                        near.map(text -> before(left, text)),
                        others(left.fields().get(0)).stream())
                .distinct()
                .toList();
    }

    /** Values that may turn a comparison from what it is to the opposite. */
    static List<String> flipping(Comparison comparison, Truth truth) {
        Term left = comparison.binding().left();
        if (truth == Truth.FALSE) {
            return satisfying(comparison);
        }
        return comparison.operator() == Operator.DIFFERS
                ? comparison.binding().constants().stream()
                        .flatMap(constant -> near(constant, Operator.EQUALS, left.type()))
                        .toList()
                : others(left.fields().get(0));
    }

    /** Values of a field's type that few rules name. */
    static List<String> others(Term field) {
        return switch (field.type().family()) {
            case BOOLEAN -> List.of("true", "false");
            case NUMBER, PORT -> List.of("1", "0", "12345");
            case ADDRESS, NETWORK -> List.of("192.0.2.1", "10.0.0.1", "2001:db8::1");
            default ->
                field.name().equals("evt.type")
                        ? List.of("close", "execve")
                        : field.name().equals("container.id")
                                ? List.of("4f1c09ab77de")
                                : List.of(field.name().matches(".*(fd.name|path.*|directory)") ? "/other" : "other");
        };
    }

    private static Stream<String> near(Value constant, Operator operator, FieldType type) {
        if (constant instanceof Value.Whole whole && type != FieldType.BOOL) {
            return LongStream.of(0, 1, -1).mapToObj(step -> Output.text(new Value.Whole(whole.number() + step), type));
        }
        if (constant instanceof Value.Network network) {
            return Stream.of(
                    new Value.Address(
                                    network.address().number().setBit(0),
                                    network.address().bits())
                            .toString(),
                    network.address().toString());
        }
        if (constant instanceof Value.Regex regex) {
            return Stream.of(new RegexExample(regex.toString()).text());
        }
        String text = Output.text(constant, type);
        return switch (operator) {
            case GLOB, IGLOB, PMATCH ->
                Stream.of(new Value.Text(new Glob(((Value.Text) constant).bytes(), /* ignoresCase= */ false).example())
                        .toString());
            case STARTSWITH -> Stream.of(text.endsWith("/") ? text + "x" : text);
            case DIFFERS -> Stream.empty();
            default -> Stream.of(text);
        };
    }

    /** What a field must be for a transformer to make the text of it. */
    private static String before(Term term, String text) {
        if (!(term.extraction() instanceof Term.FromCall call)) {
            return text;
        }
        return before(
                call.arguments().get(0),
                switch (call.transformer()) {
                    case B64 -> Base64.getEncoder().encodeToString(text.getBytes(UTF_8));
                    case LEN -> text.matches("\\d{1,4}") ? "x".repeat(Integer.parseInt(text)) : "";
                    default -> text;
                });
    }
}
