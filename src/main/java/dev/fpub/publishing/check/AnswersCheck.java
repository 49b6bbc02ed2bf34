package dev.fpub.publishing.check;

import dev.fpub.base.problem.Finding;
import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.Spelling;
import dev.fpub.base.yaml.Json;
import dev.fpub.lang.falco.FieldType;
import dev.fpub.lang.falco.Triple;
import dev.fpub.publishing.plugin.Binary;
import dev.fpub.publishing.plugin.Capability;
import dev.fpub.publishing.plugin.PluginInfo;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Checks a plugin's answers for what makes Falco refuse it. */
public record AnswersCheck(Binary binary, PluginInfo info) {
    /** The getters that it checks, but for the init schema's, which is never constant. */
    private static final List<String> GETTERS = List.of(
            "get_version", "get_required_api_version", "get_fields", "get_extract_event_sources", "get_async_events");

    private static final String JSON_SCHEMA = "1";

    /** What keeps every Falco from loading a build, as far as its answers are known. */
    public static List<Finding> refusals(Binary binary) {
        List<Finding> findings = new ArrayList<>(binary.loadFindings());
        if (binary.exports().containsAll(List.of("get_version", "get_required_api_version"))) {
            binary.answers(GETTERS).ifPresent(info -> findings.addAll(new AnswersCheck(binary, info).findings()));
        }
        return findings;
    }

    List<Finding> findings() {
        List<Finding> findings = new ArrayList<>();
        checkVersion("version", info.version(), findings);
        checkVersion("required API version", info.apiVersion(), findings);
        if (!info.hasReadableFields()) {
            findings.add(FindingId.PLUGIN_BAD_FIELDS.at(
                    binary.location(),
                    "plugin_get_fields does not return a JSON list",
                    "Return a list of objects with a type, a name and a desc."));
        } else if (binary.has(Capability.EXTRACTION)) {
            checkFields(findings);
            checkNames("get_extract_event_sources", findings);
        }
        if (binary.has(Capability.ASYNC)) {
            checkNames("get_async_events", findings);
        }
        String type = info.answer(PluginInfo.INIT_SCHEMA_TYPE);
        boolean hasSchema = !info.answer(PluginInfo.INIT_SCHEMA).isEmpty() && !type.equals("0");
        if (hasSchema
                && (!type.equals(JSON_SCHEMA)
                        || !info.json(PluginInfo.INIT_SCHEMA).isObject())) {
            findings.add(
                    FindingId.PLUGIN_BAD_INIT_SCHEMA.at(
                            binary.location(),
                            type.equals(JSON_SCHEMA)
                                    ? "the init schema is not a JSON object"
                                    : "the init schema has the unknown type " + type,
                            "Return a JSON Schema with the type SS_PLUGIN_SCHEMA_JSON, or set the type to SS_PLUGIN_SCHEMA_NONE."));
        }
        return findings;
    }

    private void checkVersion(String what, String version, List<Finding> findings) {
        if (Triple.leading(version).isEmpty()) {
            findings.add(FindingId.PLUGIN_BAD_VERSION.at(
                    binary.location(),
                    "the plugin's " + what + " is '" + version
                            + "', and Falco loads only one that starts with three numbers",
                    "Write it as 1.2.0, with no 'v'."));
        }
    }

    private void checkFields(List<Finding> findings) {
        List<Json> fields = info.json("get_fields").items();
        if (fields.isEmpty()) {
            findings.add(FindingId.PLUGIN_BAD_FIELDS.at(
                    binary.location(),
                    "the plugin extracts, but offers no field",
                    "Add a field, or do not export plugin_extract_fields."));
        }
        for (int i = 0; i < fields.size(); i++) {
            Json field = fields.get(i);
            String subject = "the field "
                    + (field.get("name").text().isEmpty()
                            ? "number " + (i + 1)
                            : field.get("name").text());
            faults(field)
                    .forEach((fault, fix) -> findings.add(
                            FindingId.PLUGIN_BAD_FIELDS.at(binary.location(), subject + " " + fault, fix)));
        }
    }

    /** Each fault of a field, with its fix. */
    private static Map<String, String> faults(Json field) {
        Map<String, String> faults = new LinkedHashMap<>();
        for (String key : List.of("type", "name", "desc")) {
            Json value = field.get(key);
            if (!value.isPresent() || value.isList() || value.isObject() || "".equals(value.value())) {
                faults.put("has no " + key, "Give each field a type, a name and a desc.");
            } else if (key.equals("type") && !FieldType.OF_PLUGINS.containsKey(value.text())) {
                faults.put(
                        "has the unknown type '" + value.value() + "'",
                        Spelling.hintOrList(value.text(), FieldType.OF_PLUGINS.keySet()));
            }
        }
        Json arg = field.get("arg");
        for (String key : List.of("isList", "addOutput", "arg.isRequired", "arg.isKey", "arg.isIndex")) {
            Json value = key.startsWith("arg.") ? arg.get(key.substring("arg.".length())) : field.get(key);
            if (value.isPresent() && !(value.value() instanceof Boolean)) {
                faults.put("has an " + key + " that is not a boolean", "Write true or false, without quotes.");
            }
        }
        if (arg.isPresent() && !arg.isObject()) {
            faults.put("has an arg that is not an object", "Write it as {\"isKey\": true}, or leave it out.");
        }
        if (arg.get("isRequired").isTrue()
                && !arg.get("isKey").isTrue()
                && !arg.get("isIndex").isTrue()) {
            faults.put("requires an argument, but takes neither a key nor an index", "Set arg.isKey or arg.isIndex.");
        }
        if (field.get("properties").isPresent() && !isListOfText(field.get("properties"))) {
            faults.put("has properties that are not a list of strings", "Write them as [\"info\"], or leave them out.");
        }
        return faults;
    }

    private void checkNames(String getter, List<Finding> findings) {
        if (!info.answer(getter).isEmpty() && !isListOfText(info.json(getter))) {
            findings.add(FindingId.PLUGIN_BROKEN_CAPABILITY.at(
                    binary.location(),
                    "plugin_" + getter + " does not return a JSON list of strings",
                    "Return one such as [\"name\"]."));
        }
    }

    private static boolean isListOfText(Json json) {
        return json.isList() && json.items().stream().allMatch(item -> item.value() instanceof String);
    }
}
