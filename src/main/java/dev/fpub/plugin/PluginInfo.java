package dev.fpub.plugin;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.fpub.yaml.Json;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** What a plugin says about itself when loaded. Whatever it does not say is empty, or 0. */
public record PluginInfo(
        String name,
        String version,
        String apiVersion,
        String description,
        String contact,
        long id,
        String eventSource,
        String fieldsJson,
        List<String> extractSources) {
    /** A field that the plugin extracts. */
    public record Field(String name, String type, String description, boolean list, String argument) {}

    public boolean hasReadableFields() {
        return fieldsJson.isEmpty()
                || Json.parse(fieldsJson.getBytes(UTF_8))
                        .filter(json -> json.isList() || !json.isPresent())
                        .isPresent();
    }

    public List<Field> fields() {
        return Json.parseOrEmpty(fieldsJson.getBytes(UTF_8)).items().stream()
                .map(field -> new Field(
                        field.get("name").text(),
                        field.get("type").text(),
                        field.get("desc").text(),
                        field.get("isList").isTrue(),
                        argument(field.get("arg"))))
                .toList();
    }

    private static String argument(Json arg) {
        String kind = Stream.of("Key", "Index")
                .filter(form -> arg.get("is" + form).isTrue())
                .collect(joining(" or "))
                .toLowerCase(Locale.ROOT);
        return kind.isEmpty() ? "" : (arg.get("isRequired").isTrue() ? "required " : "optional ") + kind;
    }
}
