package dev.fpub.cli;

import dev.fpub.check.PluginCheck;
import dev.fpub.files.Content;
import dev.fpub.files.Limits;
import dev.fpub.files.SharedFile;
import dev.fpub.files.TextFile;
import dev.fpub.git.UnifiedDiff;
import dev.fpub.plugin.FieldsTable;
import dev.fpub.plugin.PluginInfo;
import dev.fpub.problem.Failure;
import dev.fpub.problem.FindingId;
import dev.fpub.problem.Location;
import dev.fpub.yaml.JsonObject;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        header = "Print the Markdown table of a plugin's fields, or keep it current in a README.",
        description = "",
        footer = {
            "  fpub fields",
            "  fpub fields --update README.md",
            "  fpub fields libhello.so --update README.md --check"
        })
final class FieldsCommand implements Job {
    @Parameters(arity = "0..1", paramLabel = "PLUGIN", description = "The plugin's file (default: the project's).")
    private @Nullable Path file;

    @Option(
            names = "--update",
            paramLabel = "README",
            description = "Rewrite the table between fpub's markers, or append it with them.")
    private @Nullable Path readme;

    @Option(
            names = "--check",
            description = "With --update: write nothing; exit 1 with a diff if the table is out of date.")
    private boolean check;

    @Mixin
    private ProjectOptions project;

    @Override
    public int run(Console console) {
        if (check && readme == null) {
            throw Failure.usage("--check needs --update", "Run: fpub fields --update README.md --check");
        }
        LoadedPlugin plugin = LoadedPlugin.find(file, project.open(Optional.empty(), console), project, console);
        PluginCheck.ALONE.findings(plugin.contents()).stream()
                .filter(finding -> finding.id() == FindingId.PLUGIN_BAD_FIELDS)
                .findFirst()
                .ifPresent(finding -> {
                    throw Failure.of(finding);
                });
        List<PluginInfo.Field> fields = plugin.info().fields();
        String table = FieldsTable.render(fields);
        JsonObject result = new JsonObject()
                .put(
                        "fields",
                        fields.stream()
                                .map(field -> new JsonObject()
                                        .put("name", field.name())
                                        .put("type", field.type())
                                        .put("list", field.list())
                                        .put("argument", field.argument())
                                        .put("description", field.description()))
                                .toList());
        if (readme == null) {
            console.result(result, table.lines().toList());
            return 0;
        }
        Path path = project.directory().resolve(readme);
        byte[] before = Content.of(path).read(0, Limits.YAML_BYTES);
        UnaryOperator<byte[]> update = bytes -> {
            TextFile text = TextFile.decode(bytes);
            String updated = FieldsTable.update(text.text(), table, Location.of(path));
            return updated.equals(text.text()) ? bytes : text.encode(updated);
        };
        boolean stale = check
                ? !Arrays.equals(before, update.apply(before))
                : SharedFile.edit(path, bytes -> update.apply(bytes.orElse(before)));
        console.step(path + (!stale ? " is current" : check ? " is out of date" : " updated"));
        console.result(
                result.put("changed", stale),
                stale && check
                        ? UnifiedDiff.between(path.toString(), before, update.apply(before))
                                .lines()
                                .toList()
                        : List.of());
        return stale && check ? Failure.Kind.REFUSED.exitCode() : 0;
    }
}
