package dev.fpub.app.command;

import dev.fpub.app.report.Console;
import dev.fpub.base.files.Resources;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.yaml.Json;
import dev.fpub.base.yaml.JsonObject;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
        header = "Print the JSON Schema of fpub.yaml or of a test, for editors.",
        footer = {
            "fpub schema tests > fpub-tests.schema.json",
            "fpub schema > fpub.schema.json",
            "# then start fpub.yaml with: # yaml-language-server: $schema=fpub.schema.json"
        })
public final class SchemaCommand implements CliCommand {
    @Parameters(arity = "0..1", paramLabel = "KIND", description = "project (the default), or tests for a test file.")
    private String kind = "project";

    @Override
    public int run(Console console) {
        String schema = Resources.text(
                switch (kind) {
                    case "project" -> "fpub.schema.json";
                    case "tests" -> "tests.schema.json";
                    default -> throw Failure.usage("there is no schema of that kind", "Use one of: project, tests.");
                });
        console.print(
                JsonObject.copyOf(Json.parseOrEmpty(schema)), schema.lines().toList());
        return 0;
    }
}
