package dev.fpub.publishing.plugin;

import dev.fpub.base.problem.Escapes;
import java.util.List;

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
}
