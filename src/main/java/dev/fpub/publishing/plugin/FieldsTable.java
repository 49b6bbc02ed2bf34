package dev.fpub.publishing.plugin;

import dev.fpub.base.problem.Escapes;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Location;
import java.util.List;

/** The Markdown table of a plugin's fields that Falco's registry asks a README to have. */
public final class FieldsTable {
    private static final String START = "<!-- fpub:fields -->";
    private static final String END = "<!-- /fpub:fields -->";
    /** The markers that the official plugins' READMEs use. */
    private static final String FALCO_START = "<!-- README-PLUGIN-FIELDS -->";

    private static final String FALCO_END = "<!-- /README-PLUGIN-FIELDS -->";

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

    /** Puts the table between a README's markers, or appends a section that has them. */
    public static String update(String readme, String table, Location location) {
        boolean official = readme.contains(FALCO_START);
        String opening = official ? FALCO_START : START;
        String closing = official ? FALCO_END : END;
        int start = readme.indexOf(opening);
        if (start < 0) {
            return (readme.isBlank() ? "" : readme.stripTrailing() + "\n\n") + "## Fields\n\n" + START + "\n" + table
                    + END + "\n";
        }
        int end = readme.indexOf(closing, start);
        if (end < 0) {
            throw Failure.usage(location, opening + " has no closing marker", "Add " + closing + " below the table.");
        }
        return readme.substring(0, start) + opening + "\n" + table + readme.substring(end);
    }
}
