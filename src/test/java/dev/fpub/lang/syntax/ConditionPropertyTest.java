package dev.fpub.lang.syntax;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.fpub.lang.binding.Binder;
import dev.fpub.lang.binding.EventSearch;
import dev.fpub.lang.binding.EventTypes;
import dev.fpub.lang.binding.OutputBinder;
import dev.fpub.lang.binding.Vocabulary;
import dev.fpub.lang.falco.BuiltIns;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.function.BinaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Seeded properties of the parser and of the checks that follow it. */
class ConditionPropertyTest {
    private static final Span NOWHERE = new Span(0, 0);
    private static final List<String> FIELDS =
            List.of("proc.name", "evt.type", "fd.sport", "proc.aname", "evt.arg.flags", "fd.net", "ka.verb");
    private static final List<String> PIECES = List.of(
            "(",
            ")",
            "[",
            "]",
            ",",
            " ",
            "\n",
            "\"",
            "'",
            "\\",
            "=",
            "<",
            "%",
            ".",
            " and ",
            " or ",
            "not ",
            " in ",
            " regex ",
            " exists",
            "oneof ",
            "val(",
            "len(",
            "join(",
            "0x",
            "1e+",
            "é",
            "\0",
            "proc.name",
            "evt.arg.",
            "a");

    private final Random random = new Random(12);

    @Test
    void aTreePrintsAndParsesBack() {
        for (int i = 0; i < 5_000; i++) {
            Condition tree = condition(4);
            Optional<Condition> parsed = ConditionParser.parse(tree.toString()).tree();
            assertThat(parsed.map(ConditionPropertyTest::shape))
                    .as(tree.toString())
                    .contains(shape(tree));
        }
    }

    @Test
    void noTextCrashesItAndEachFlawIsWithinTheText() {
        Vocabulary vocabulary = new Vocabulary(BuiltIns.SYSCALL, List.of(), Set.of(), /* isClosed= */ false);
        int parsed = 0;
        for (int i = 0; i < 6_000; i++) {
            StringBuilder text = new StringBuilder(condition(2).toString());
            for (int slips = random.nextInt(3); slips >= 0; slips--) {
                int at = random.nextInt(text.length() + 1);
                text.replace(at, Math.min(text.length(), at + random.nextInt(3)), pick(PIECES));
            }
            ParsedCondition result = ConditionParser.parse(text.toString());
            List<TextDiagnostic> diagnostics = new ArrayList<>(result.diagnostics());
            for (Condition leaf : result.tree().map(Condition::leaves).orElse(List.of())) {
                diagnostics.addAll(
                        leaf instanceof Condition.Comparison comparison
                                ? new Binder(vocabulary).bind(comparison).diagnostics()
                                : List.of());
            }
            diagnostics.addAll(new OutputBinder(vocabulary)
                    .bind(text.toString().replace(' ', '%'))
                    .diagnostics());
            assertThat(diagnostics)
                    .as(text.toString())
                    .allMatch(diagnostic ->
                            diagnostic.span().start() <= diagnostic.span().end()
                                    && diagnostic.span().end() <= text.length() + 1);
            assertThat(result.tree().isPresent() || !result.diagnostics().isEmpty())
                    .isTrue();
            parsed += result.tree().isPresent() ? 1 : 0;
        }
        assertThat(parsed).isBetween(300, 5_700);
    }

    /** For one event type, the search is a plain evaluation in which every other test may go either way. */
    @Test
    void aTypeMatchesExactlyIfTheConditionCanHoldForIt() {
        EventSearch search = new EventSearch(Set.of("evt.type"), name -> Optional.empty());
        for (int i = 0; i < 3_000; i++) {
            Condition tree = ConditionParser.parse(ofEvents(4)).tree().orElseThrow();
            for (String type : List.of("open", "close", "read", "other")) {
                EventTypes only = new EventTypes(EventTypes.Extent.ONLY, Set.of(type));
                assertThat(!search.of(tree).holding().and(only).isEmpty())
                        .as("%s in %s", type, tree)
                        .isEqualTo(outcomes(tree, type).contains(true));
            }
        }
    }

    private static Set<Boolean> outcomes(Condition condition, String type) {
        if (condition instanceof Condition.Junction junction) {
            BinaryOperator<Boolean> connective =
                    junction.connective() == Condition.Connective.AND ? Boolean::logicalAnd : Boolean::logicalOr;
            return junction.parts().stream()
                    .map(part -> outcomes(part, type))
                    .reduce((left, right) -> left.stream()
                            .flatMap(one -> right.stream().map(other -> connective.apply(one, other)))
                            .collect(Collectors.toSet()))
                    .orElseThrow();
        }
        if (condition instanceof Condition.Negation negation) {
            return outcomes(negation.negated(), type).stream()
                    .map(outcome -> !outcome)
                    .collect(Collectors.toSet());
        }
        Condition.Comparison test = (Condition.Comparison) condition;
        return test.left().toString().equals("evt.type")
                ? Set.of(test.values().stream().anyMatch(value -> value.text().equals(type))
                        != (test.operator() == Operator.DIFFERS))
                : Set.of(true, false);
    }

    private String ofEvents(int depth) {
        return depth == 0 || random.nextInt(4) == 0
                ? pick(List.of(
                        "evt.type = open",
                        "evt.type != close",
                        "evt.type in (open, read)",
                        "evt.type in ()",
                        "proc.name = a"))
                : pick(List.of("", "not ")) + "(" + ofEvents(depth - 1) + pick(List.of(" and ", " or "))
                        + ofEvents(depth - 1) + ")";
    }

    /** The tree as nested lists, without the places in the text. */
    private static Object shape(Object node) {
        if (node instanceof Condition.Junction junction) {
            return List.of(
                    junction.connective(),
                    junction.parts().stream().map(ConditionPropertyTest::shape).toList());
        } else if (node instanceof Condition.Negation negation) {
            return List.of("not", shape(negation.negated()));
        } else if (node instanceof Condition.Comparison test) {
            return List.of(
                    shape(test.left()),
                    test.operator(),
                    test.modifier(),
                    test.right().map(ConditionPropertyTest::shape));
        } else if (node instanceof Operand.Call call) {
            return List.of(
                    call.transformer(),
                    call.arguments().stream().map(ConditionPropertyTest::shape).toList(),
                    call.argument());
        } else if (node instanceof Operand.Group group) {
            return group.members().stream().map(ConditionPropertyTest::shape).toList();
        } else if (node instanceof Operand.FieldUse field) {
            return List.of(field.name(), field.argument());
        }
        return node instanceof Operand.Value value
                ? List.of(value.text(), value.writing())
                : ((Condition.MacroUse) node).name();
    }

    private Condition condition(int depth) {
        return switch (random.nextInt(depth == 0 ? 3 : 6)) {
            case 0 -> new Condition.MacroUse(pick(List.of("opens", "not_a_word", "order", "android")), NOWHERE);
            case 1, 2 -> comparison();
            case 3 -> new Condition.Negation(condition(depth - 1));
            default ->
                new Condition.Junction(
                        pick(List.of(Condition.Connective.values())),
                        Stream.generate(() -> condition(depth - 1))
                                .limit(2 + random.nextInt(2))
                                .toList());
        };
    }

    private Condition comparison() {
        Operator operator = pick(Operator.ALL);
        Optional<String> modifier = Optional.of(pick(Operator.MODIFIERS))
                .filter(word -> operator.takes() == Operator.Takes.TEXT && random.nextInt(5) == 0);
        Operand list = new Operand.Group(
                Stream.generate(this::value).limit(random.nextInt(4)).toList(), NOWHERE);
        Optional<Operand> right =
                switch (operator.takes()) {
                    case NOTHING -> Optional.empty();
                    case NUMBER ->
                        Optional.of(
                                new Operand.Value(pick(List.of("1", "-2.5", "0x1F")), Operand.Writing.BARE, NOWHERE));
                    case LIST -> Optional.of(list);
                    case TEXT ->
                        Optional.of(
                                modifier.isPresent()
                                        ? list
                                        : random.nextInt(4) == 0
                                                ? new Operand.Call(
                                                        Transformer.VAL, List.of(field()), Optional.empty(), NOWHERE)
                                                : value());
                };
        return new Condition.Comparison(left(2), operator, modifier, NOWHERE, right);
    }

    private Operand left(int depth) {
        if (depth == 0 || random.nextInt(3) > 0) {
            return field();
        }
        Transformer transformer = pick(Stream.of(Transformer.values())
                .filter(each -> each != Transformer.VAL)
                .toList());
        return new Operand.Call(
                transformer,
                transformer.takesSeveral() ? List.of(left(depth - 1), quoted()) : List.of(left(depth - 1)),
                Optional.empty(),
                NOWHERE);
    }

    private Operand field() {
        return new Operand.FieldUse(
                pick(FIELDS),
                Optional.of(random.nextBoolean() ? "2" : quoted().text()).filter(argument -> random.nextInt(4) == 0),
                NOWHERE);
    }

    private Operand value() {
        return random.nextBoolean()
                ? quoted()
                : new Operand.Value(
                        pick(List.of("sh", "/etc/*", "<", "10.0.0.0/8", "and")), Operand.Writing.BARE, NOWHERE);
    }

    private Operand.Value quoted() {
        return new Operand.Value(
                Stream.generate(() -> pick(PIECES)).limit(random.nextInt(4)).collect(joining()),
                Operand.Writing.QUOTED,
                NOWHERE);
    }

    private <T> T pick(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}
