package dev.fpub.lang.rules;

import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.Words;
import dev.fpub.lang.source.Diagnostic;
import dev.fpub.lang.source.Node;
import dev.fpub.lang.source.SourceText;
import dev.fpub.lang.syntax.Operator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * An exception of a rule. Its fields are one text or a list of them, and so are its comparisons.
 *
 * @param comps empty if none is written
 */
public record ExceptionClause(Node item, String name, Optional<Node> fields, Optional<Node> comps, List<Node> values) {
    private static final String BAD_VALUES =
            "Give each entry of 'values' one value for each field, as in [[a, b], [c, d]].";

    /** Whether the comparison is an operator and a modifier, such as "startswith anyof". */
    public static boolean hasModifier(String comparison) {
        String[] words = comparison.split(" ", -1);
        return words.length == 2
                && Operator.MODIFIERS.contains(words[1])
                && Operator.named(words[0])
                        .filter(operator -> operator.takes() == Operator.Takes.TEXT)
                        .isPresent();
    }

    public ExceptionClause withValues(List<Node> added) {
        return new ExceptionClause(
                item,
                name,
                fields,
                comps,
                Stream.concat(values.stream(), added.stream()).toList());
    }

    /** Writes the exception as Falco does, as more of the rule's condition. One with no values adds nothing. */
    public void appendTo(SourceText.Builder condition, Consumer<Diagnostic> diagnostics) {
        if (values.isEmpty()) {
            return;
        }
        if (fields.isEmpty()
                || comps.isEmpty()
                || comps.get().items().size() < fields.get().items().size()) {
            diagnostics.accept(item.diagnostic(
                    FindingId.RULES_BAD_EXCEPTION,
                    "replaces its exceptions, and '" + name + "' lacks fields or comps",
                    "Write both: Falco has no default for comps in exceptions that replace others."));
        } else if (fields.get().isList()) {
            appendTuples(condition, fields.get().items(), comps.get().items(), diagnostics);
        } else if (values.stream().anyMatch(Node::isList)) {
            diagnostics.accept(values.stream()
                    .filter(Node::isList)
                    .findFirst()
                    .orElseThrow()
                    .diagnostic(
                            FindingId.RULES_BAD_EXCEPTION,
                            "has a list among the values of '" + name + "', which has a single field",
                            "Write the values as one list, or the field as a list too."));
        } else {
            condition
                    .standIn(" and not (", item.place())
                    .add(fields.get())
                    .glue(" ")
                    .add(comps.get())
                    .glue(" ");
            appendList(condition, values);
            condition.glue(")");
        }
    }

    private void appendTuples(
            SourceText.Builder condition, List<Node> names, List<Node> operators, Consumer<Diagnostic> diagnostics) {
        for (Node tuple : values) {
            List<Node> members = tuple.items();
            if (members.size() != names.size()) {
                diagnostics.accept(tuple.diagnostic(
                        FindingId.RULES_BAD_EXCEPTION,
                        "has " + Words.count(names.size(), "field") + " in '" + name
                                + "', but this entry of its values is "
                                + (tuple.isList() ? "a list of " + members.size() : "not a list"),
                        BAD_VALUES));
                continue;
            }
            condition.standIn(" and not (", tuple.place());
            for (int i = 0; i < names.size(); i++) {
                condition
                        .glue(i == 0 ? "" : " and ")
                        .add(names.get(i))
                        .glue(" ")
                        .add(operators.get(i))
                        .glue(" ");
                appendValue(condition, members.get(i), operators.get(i).text().strip());
            }
            condition.glue(")");
        }
    }

    private static void appendValue(SourceText.Builder condition, Node value, String operator) {
        boolean takesList = hasModifier(operator)
                || Operator.named(operator)
                        .filter(named -> named.takes() == Operator.Takes.LIST)
                        .isPresent();
        if (value.isList()) {
            appendList(condition.standIn("", value.place()), value.items());
        } else if (!takesList) {
            condition.addQuoted(value);
        } else if (value.text().startsWith("(")) {
            condition.add(value);
        } else {
            condition.standIn("(", value.place()).add(value).glue(")");
        }
    }

    private static void appendList(SourceText.Builder condition, List<Node> members) {
        condition.glue("(");
        int start = condition.length();
        members.forEach(
                member -> condition.glue(condition.length() > start ? ", " : "").addQuoted(member));
        condition.glue(")");
    }
}
