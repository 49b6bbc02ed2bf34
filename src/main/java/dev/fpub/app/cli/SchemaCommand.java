package dev.fpub.app.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.fpub.base.files.Resources;
import dev.fpub.base.yaml.Json;
import dev.fpub.base.yaml.JsonObject;
import picocli.CommandLine.Command;

@Command(
        header = "Print the JSON Schema of fpub.yaml, for editors.",
        footer = {
            "fpub schema > fpub.schema.json",
            "# then start fpub.yaml with: # yaml-language-server: $schema=fpub.schema.json"
        })
final class SchemaCommand implements Job {
    @Override
    public int run(Console console) {
        String schema = Resources.text("fpub.schema.json");
        console.print(
                JsonObject.copyOf(Json.parseOrEmpty(schema.getBytes(UTF_8))),
                schema.lines().toList());
        return 0;
    }
}
