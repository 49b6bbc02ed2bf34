package dev.fpub.app.cli;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.yaml.JsonObject;
import dev.fpub.command.fields.FieldsReadme;
import dev.fpub.publishing.plugin.FieldsTable;
import dev.fpub.publishing.plugin.PluginInfo;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        header = "Print the table of a plugin's fields, or update it in a README.",
        footer = {"fpub fields", "fpub fields --update README.md", "fpub fields libhello.so --update README.md --check"
        })
final class FieldsCommand implements Job {
    @Parameters(arity = "0..1", paramLabel = "PLUGIN", description = "The plugin's file (default: the project's).")
    private @Nullable Path file;

    @Option(
            names = "--update",
            paramLabel = "README",
            description = {
                "Rewrite the table between fpub's markers.",
                "If there are none, the table is appended with them."
            })
    private @Nullable Path readme;

    @Option(
            names = "--check",
            description = {
                "With --update: exit 1 if the table is out of date.",
                "It writes nothing, and prints the difference."
            })
    private boolean check;

    @Mixin
    private ProjectOptions project;

    @Override
    public int run(Console console) {
        if (check && readme == null) {
            throw Failure.usage("--check needs --update", "Run: fpub fields --update README.md --check");
        }
        List<PluginInfo.Field> fields =
                project.plugin(file, project.open(console), console).fields();
        String table = FieldsTable.render(fields);
        JsonObject json = new JsonObject()
                .put("fields", fields.stream().map(FieldsCommand::toJson).toList());
        if (readme == null) {
            console.print(json, table.lines().toList());
            return 0;
        }
        FieldsReadme page = new FieldsReadme(project.directory().resolve(readme), table);
        Optional<String> difference = check ? page.difference() : Optional.empty();
        boolean stale = check ? difference.isPresent() : page.update();
        console.step(page.file() + (!stale ? " is current" : check ? " is out of date" : " updated"));
        console.print(json.put("changed", stale), difference.orElse("").lines().toList());
        return difference.isPresent() ? Failure.Kind.REFUSED.exitCode() : 0;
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
