package dev.fpub.app.command;

import dev.fpub.app.option.ProjectOptions;
import dev.fpub.app.option.ReadmeOptions;
import dev.fpub.app.report.Console;
import dev.fpub.base.yaml.JsonObject;
import dev.fpub.command.readme.ReadmeTable;
import dev.fpub.publishing.plugin.FieldsTable;
import dev.fpub.publishing.plugin.PluginInfo;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
        header = "Print the table of a plugin's fields, or update it in a README.",
        footer = {"fpub fields", "fpub fields --update README.md", "fpub fields libhello.so --update README.md --check"
        })
public final class FieldsCommand implements CliCommand {
    @Parameters(arity = "0..1", paramLabel = "PLUGIN", description = "The plugin's file (default: the project's).")
    private Optional<Path> file = Optional.empty();

    @Mixin
    private ReadmeOptions readme;

    @Mixin
    private ProjectOptions project;

    @Override
    public int run(Console console) {
        boolean updates = readme.isGiven();
        List<PluginInfo.Field> fields =
                project.plugin(file, project.open(console), console).fields();
        String table = FieldsTable.render(fields);
        JsonObject json = new JsonObject().put("fields", fields, FieldsCommand::toJson);
        if (!updates) {
            console.print(json, table.lines().toList());
            return 0;
        }
        return readme.apply(
                project.directory(),
                ReadmeTable.Topic.FIELDS,
                old -> FieldsTable.replacing(old, fields),
                json,
                console);
    }

    private static JsonObject toJson(PluginInfo.Field field) {
        return new JsonObject()
                .put("name", field.name())
                .put("type", field.type())
                .put("list", field.list())
                .put("argument", field.argument())
                .put("description", field.description());
    }
}
