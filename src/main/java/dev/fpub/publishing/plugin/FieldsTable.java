package dev.fpub.publishing.plugin;

import static java.util.stream.Collectors.joining;

import dev.fpub.base.problem.Escapes;
import java.util.List;
import java.util.Locale;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** The Markdown table of a plugin's fields that Falco's registry asks a README to have. */
public final class FieldsTable {

    private FieldsTable() {}

    public static String render(List<PluginInfo.Field> fields) {
        StringBuilder table = new StringBuilder("| Name | Type | Description |\n|---|---|---|\n");
        for (PluginInfo.Field field : fields) {
            String type = Escapes.code(field.type())
                    + (field.list() ? " (list)" : "")
                    + (field.argument().isEmpty() ? "" : ", " + field.argument());
            table.append("| " + Escapes.code(field.name()) + " | " + type + " | "
                    + Escapes.markdown(field.description()) + " |\n");
        }
        return table.toString();
    }

    /** The table to put in place of an old one. One in the form of the official plugins keeps that form, and its layout if it is current. */
    public static String replacing(String old, List<PluginInfo.Field> fields) {
        List<String> rows = old.strip().lines().map(FieldsTable::squeezed).toList();
        if (rows.isEmpty() || !rows.get(0).equalsIgnoreCase("|name|type|arg|description|")) {
            return render(fields);
        }
        List<String> body = rows.stream().skip(2).toList();
        // Falco's tool copies a description as it is, so a table that it wrote is current too.
        boolean isCurrent = Stream.<UnaryOperator<String>>of(text -> text.replace("\n", "<br/>"), Escapes::markdown)
                .anyMatch(escape -> fields.stream()
                        .map(field -> squeezed(officialRow(field, escape)))
                        .toList()
                        .equals(body));
        return isCurrent
                ? old
                : fields.stream()
                        .map(field -> officialRow(field, Escapes::markdown))
                        .collect(joining("\n", "| NAME | TYPE | ARG | DESCRIPTION |\n|---|---|---|---|\n", "\n"));
    }

    private static String officialRow(PluginInfo.Field field, UnaryOperator<String> escape) {
        String argument = Stream.of("Index", "Key", "Required")
                .filter(word -> field.argument().contains(word.toLowerCase(Locale.ROOT)))
                .collect(joining(", "));
        return "| " + Escapes.code(field.name()) + " | "
                + (field.list()
                        ? Escapes.code(field.type()).replaceFirst("`$", " (list)`")
                        : Escapes.code(field.type()))
                + " | " + (argument.isEmpty() ? "None" : argument) + " | " + escape.apply(field.description()) + " |";
    }

    private static String squeezed(String row) {
        return row.strip().replaceAll("\\s*\\|\\s*", "|").replaceAll("\\s+", " ");
    }
}
