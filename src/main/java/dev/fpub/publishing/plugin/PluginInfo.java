package dev.fpub.publishing.plugin;

import static java.util.stream.Collectors.joining;

import dev.fpub.base.yaml.Json;
import dev.fpub.lang.falco.Field.Form;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What a plugin says about itself when loaded. Whatever it does not say is empty, or 0.
 *
 * @param answers what each getter returned, by its name without {@code plugin_}
 */
public record PluginInfo(Map<String, String> answers) {
    public static final String ID = "get_id";
    public static final String INIT_SCHEMA = "get_init_schema";
    /** The type that {@link #INIT_SCHEMA} gives through its argument, as a number. */
    public static final String INIT_SCHEMA_TYPE = "init_schema_type";

    public static final List<String> GETTERS = List.of(
            "get_name",
            "get_version",
            "get_required_api_version",
            "get_description",
            "get_contact",
            ID,
            "get_event_source",
            "get_fields",
            "get_extract_event_sources",
            "get_parse_event_sources",
            "get_async_events",
            INIT_SCHEMA);

    /** A field that the plugin extracts. */
    public record Field(String name, String type, String description, boolean list, String argument) {
        /** The ways in which a condition may write the field. */
        public Set<Form> forms() {
            return Stream.of(Form.BARE, Form.KEY, Form.INDEX)
                    .filter(form -> form == Form.BARE
                            ? !argument.startsWith("required")
                            : argument.contains(form.name().toLowerCase(Locale.ROOT)))
                    .collect(Collectors.toUnmodifiableSet());
        }
    }

    public String name() {
        return answer("get_name");
    }

    public String version() {
        return answer("get_version");
    }

    public String apiVersion() {
        return answer("get_required_api_version");
    }

    public String description() {
        return answer("get_description");
    }

    public String contact() {
        return answer("get_contact");
    }

    public String eventSource() {
        return answer("get_event_source");
    }

    public long id() {
        return Long.parseLong(answers.getOrDefault(ID, "0"));
    }

    /** The sources whose events the plugin extracts fields from, if it names any. */
    public List<String> extractSources() {
        return json("get_extract_event_sources").texts();
    }

    /** The sources whose events the plugin parses, if it names any. */
    public List<String> parseSources() {
        return json("get_parse_event_sources").texts();
    }

    /** Whether the plugin has an init schema that Falco can use. */
    public boolean hasInitSchema() {
        return answer(INIT_SCHEMA_TYPE).equals("1") && json(INIT_SCHEMA).isObject();
    }

    List<String> asyncEvents() {
        return json("get_async_events").texts();
    }

    public boolean hasReadableFields() {
        String fieldsJson = answer("get_fields");
        return fieldsJson.isEmpty()
                || Json.parseLeniently(fieldsJson)
                        .filter(json -> json.isList() || !json.isPresent())
                        .isPresent();
    }

    public List<Field> fields() {
        return json("get_fields").items().stream()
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

    public Json json(String getter) {
        return Json.parseLeniently(answer(getter)).orElse(new Json(null));
    }

    public String answer(String getter) {
        return answers.getOrDefault(getter, "");
    }
}
