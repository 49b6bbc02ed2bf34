package dev.fpub.support;

import static org.assertj.core.api.Assertions.assertThat;

import dev.fpub.base.problem.Location;
import dev.fpub.base.yaml.Json;
import dev.fpub.lang.eval.Evaluator;
import dev.fpub.lang.eval.Event;
import dev.fpub.lang.eval.EventReader;
import dev.fpub.lang.eval.WrittenEvent;
import dev.fpub.lang.falco.FalcoVersion;
import dev.fpub.lang.falco.Feature;
import dev.fpub.lang.falco.Field;
import dev.fpub.lang.falco.FieldType;
import dev.fpub.lang.falco.PluginOffer;
import dev.fpub.lang.loader.Base;
import dev.fpub.lang.loader.Deployment;
import dev.fpub.lang.loader.LoadedRules;
import dev.fpub.lang.loader.Plugins;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** The recorded events of a real Falco, and the plugin that gave them to it. */
public final class Replays {
    public static final List<Json> FIELDS = Json.parseOrEmpty(
                    Samples.bytes(Samples.FALCO_RECORDS.resolve("replay-fields.json")))
            .items();
    public static final PluginOffer PLUGIN = new PluginOffer(
            "replay",
            "0.1.0",
            "replay",
            Set.of(),
            FIELDS.stream().map(Replays::field).collect(Collectors.toMap(Field::name, field -> field)),
            Set.of());

    public static final Deployment DEPLOYMENT =
            Loads.after(Base.NONE).with(new Plugins(List.of(PLUGIN), Map.of(), List.of()));

    private Replays() {}

    public static Evaluator evaluator(String rules, FalcoVersion release) {
        LoadedRules load = Loads.load(DEPLOYMENT, rules);
        assertThat(load.loading().contains(release))
                .as("%s", load.verdict().findings())
                .isTrue();
        return new Evaluator(load, release);
    }

    public static List<Json> records(Path folder) {
        return Samples.text(folder.resolve("events.jsonl"))
                .lines()
                .map(line -> Json.parse(line).orElseThrow())
                .toList();
    }

    /** A record's fields, with null for each one that was recorded and had no value. */
    public static Map<String, Object> fields(Json record, Path folder) {
        Map<String, Object> fields = new TreeMap<>();
        Samples.text(folder.resolve("fields.txt"))
                .lines()
                .forEach(name ->
                        fields.put(name, record.get("output_fields").get(name).value()));
        return fields;
    }

    /** The replay plugin's values as a test gives them: a list for a list field, and else the one value. */
    public static Map<String, Object> given(Map<String, List<String>> extracted) {
        Map<String, Object> fields = new HashMap<>();
        extracted.forEach((name, values) -> fields.put(
                name, PLUGIN.fields().get(name.replace("[a]", "")).is(Field.Flag.LIST) ? values : values.get(0)));
        return fields;
    }

    public static Event event(EventReader reader, String source, Map<String, Object> fields) {
        return reader.read(
                new WrittenEvent(Location.NOWHERE, Optional.of(source), Optional.empty(), "", fields), source);
    }

    private static Field field(Json json) {
        return new Field(
                json.get("name").text(),
                FieldType.OF_PLUGINS.get(json.get("type").text()),
                Set.of(json.get("arg").isPresent() ? Field.Form.KEY : Field.Form.BARE),
                json.get("isList").isTrue() ? Set.of(Field.Flag.LIST) : Set.of(),
                Feature.MODELLED,
                "replay");
    }
}
