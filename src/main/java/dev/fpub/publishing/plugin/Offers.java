package dev.fpub.publishing.plugin;

import static java.util.stream.Collectors.toSet;

import dev.fpub.lang.falco.Feature;
import dev.fpub.lang.falco.Field;
import dev.fpub.lang.falco.FieldType;
import dev.fpub.lang.falco.PluginOffer;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Turns a plugin's answers into what it offers to rules. */
public final class Offers {
    /** All that an offer is made from. If one of them is exported but unanswered, there is no offer. */
    static final List<String> GETTERS = List.of(
            "get_name",
            "get_version",
            "get_event_source",
            "get_fields",
            "get_extract_event_sources",
            "get_async_events");

    private Offers() {}

    /** From the build that was loaded, or else from one whose getters are constant. */
    public static Optional<PluginOffer> of(List<Binary> builds) {
        return builds.stream()
                .sorted(Comparator.comparing(binary -> binary.info().isEmpty()))
                .flatMap(binary ->
                        binary
                                .answers(GETTERS)
                                .filter(PluginInfo::hasReadableFields)
                                .map(info -> of(info, binary))
                                .stream())
                .findFirst();
    }

    private static PluginOffer of(PluginInfo info, Binary binary) {
        Map<String, Field> fields = new LinkedHashMap<>();
        Set<String> suggested = info.json("get_fields").items().stream()
                .filter(field -> field.get("addOutput").isTrue())
                .map(field -> field.get("name").text())
                .collect(toSet());
        for (PluginInfo.Field field : binary.has(Capability.EXTRACTION) ? info.fields() : List.<PluginInfo.Field>of()) {

            Set<Field.Flag> flags = EnumSet.noneOf(Field.Flag.class);
            if (field.list()) {
                flags.add(Field.Flag.LIST);
            }
            if (suggested.contains(field.name())) {
                flags.add(Field.Flag.SUGGESTED);
            }
            fields.putIfAbsent(
                    field.name(),
                    new Field(
                            field.name(),
                            FieldType.OF_PLUGINS.getOrDefault(field.type(), FieldType.CHARBUF),
                            field.forms(),
                            flags,
                            Feature.MODELLED,
                            info.name()));
        }
        return new PluginOffer(
                info.name(),
                info.version(),
                binary.has(Capability.SOURCING) ? info.eventSource() : "",
                Set.copyOf(info.extractSources()),
                fields,
                Set.copyOf(binary.has(Capability.ASYNC) ? info.asyncEvents() : List.of()));
    }
}
