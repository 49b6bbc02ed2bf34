package dev.fpub.publishing.startup;

import static java.util.stream.Collectors.joining;

import dev.fpub.base.problem.Finding;
import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.Location;
import dev.fpub.base.problem.Spelling;
import dev.fpub.lang.falco.BuiltIns;
import dev.fpub.lang.falco.ConfigKeys;
import dev.fpub.lang.falco.FalcoVersion;
import dev.fpub.lang.rules.Cause;
import dev.fpub.lang.rules.FalcoConfig;
import dev.fpub.lang.rules.Priority;
import dev.fpub.publishing.setup.Setting;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Reads the keys and the arguments that decide which of the loaded rules run, and what they print. */
record RuleSettings(
        Setting config, Arguments arguments, FalcoVersion release, LoadedPlugins plugins, Consumer<Finding> findings) {

    FalcoConfig read() {
        return new FalcoConfig(
                matchesAll(),
                threshold(),
                selections(),
                extraOutputs(),
                staticFields(),
                new FalcoConfig.Capture(closedSources(), droppedCalls()),
                Optional.of(plugins.names()));
    }

    /** A key that this release lacks has no value. */
    private Setting get(String key) {
        return ConfigKeys.having(key).contains(release) ? config.get(key) : config.field("");
    }

    private boolean matchesAll() {
        Setting matching = get("rule_matching");
        if (matching.is(Setting.Shape.TEXT) && !matching.text().matches("(?i)first|all")) {
            refuse(matching, "rule_matching is '" + matching.text() + "'", "Write first or all.");
        }
        return matching.text().equalsIgnoreCase("all");
    }

    private Optional<FalcoConfig.Threshold> threshold() {
        Setting priority = get("priority");
        Optional<Priority> lowest = Priority.named(priority.text());
        if (priority.is(Setting.Shape.TEXT) && lowest.isEmpty()) {
            refuse(
                    priority,
                    "it has no priority '" + priority.text() + "'",
                    Spelling.hintOrList(
                            priority.text(),
                            Stream.of(Priority.values())
                                    .map(known -> known.name().toLowerCase(Locale.ROOT))
                                    .toList()));
        }
        return lowest.map(known -> new FalcoConfig.Threshold(known, priority.location()));
    }

    /** Falco 0.38 also has arguments for this, which come first. */
    private List<FalcoConfig.Selection> selections() {
        List<FalcoConfig.Selection> selections = new ArrayList<>();
        arguments
                .of("D")
                .forEach(part ->
                        selections.add(new FalcoConfig.Selection(false, "*" + part.text() + "*", "", part.location())));
        arguments
                .of("T")
                .forEach(tag -> selections.add(new FalcoConfig.Selection(false, "", tag.text(), tag.location())));
        arguments.of("t").stream()
                .limit(1)
                .forEach(tag -> selections.add(new FalcoConfig.Selection(false, "*", "", tag.location())));
        arguments
                .of("t")
                .forEach(tag -> selections.add(new FalcoConfig.Selection(true, "", tag.text(), tag.location())));
        for (Setting entry : entries("rules")) {
            boolean enables = !entry.get("enable").is(Setting.Shape.ABSENT);
            Setting chosen = entry.get(enables ? "enable" : "disable");
            if ((chosen.get("rule").text() + chosen.get("tag").text()).isEmpty()
                    || isNested(chosen.get("rule"))
                    || isNested(chosen.get("tag"))) {
                refuse(
                        entry,
                        "this entry of `rules` does not name one rule or one tag",
                        "Write it as `- disable: {rule: NAME}` or `- enable: {tag: TAG}`, with an entry for each.");
            } else {
                selections.add(new FalcoConfig.Selection(
                        enables,
                        chosen.get("rule").text(),
                        chosen.get("tag").text(),
                        chosen.get(chosen.get("rule").isPresent() ? "rule" : "tag")
                                .location()));
            }
            if (enables && entry.get("disable").isPresent()) {
                ignore(
                        entry.get("disable"),
                        "Falco reads only `enable` of an entry that has both",
                        "Give `disable` an entry of its own, with '- ' before it.");
            }
        }
        return selections;
    }

    private static boolean isNested(Setting value) {
        return value.is(Setting.Shape.LIST) || value.is(Setting.Shape.MAP);
    }

    private List<Setting> entries(String key) {
        Setting list = get(key);
        if (list.is(Setting.Shape.MAP) && !list.fields().isEmpty()) {
            ignore(list, "`" + key + "` is not a list, so Falco passes over it", "Start each entry with '- '.");
        }
        return list.oneOrMany();
    }

    private List<FalcoConfig.ExtraOutput> extraOutputs() {
        List<FalcoConfig.ExtraOutput> outputs = new ArrayList<>();
        for (Setting entry : entries("append_output")) {
            Setting fields = entry.get("extra_fields");
            if (!entry.is(Setting.Shape.MAP)
                    || (fields.isPresent() && !fields.is(Setting.Shape.LIST))
                    || isNested(entry.get("extra_output"))) {
                refuse(
                        entry,
                        "this entry of append_output is malformed",
                        "Write it as `- extra_output: TEXT`, or as `- extra_fields: [FIELD]`.");
                continue;
            }
            String source = entry.get("match.source").text();
            String rule = entry.get("match.rule").text();
            List<String> tags =
                    entry.get("match.tags").items().stream().map(Setting::text).toList();
            Stream<Setting> formats = Stream.concat(
                    Stream.of(entry.get("extra_output")).filter(Setting::isPresent),
                    fields.items().stream()
                            .flatMap(field -> field.is(Setting.Shape.TEXT)
                                    ? Stream.of(field.saying("%" + field.text()))
                                    : field.fields().values().stream()));
            outputs.add(new FalcoConfig.ExtraOutput(
                    source,
                    rule,
                    tags,
                    entry.get("extra_output").text(),
                    formats.flatMap(format -> format.node().stream()).toList()));
            if (entry.get("suggested_output").isTrue()) {
                plugins.sources().stream()
                        .filter(each -> source.isEmpty() || source.equals(each))
                        .forEach(each ->
                                outputs.add(new FalcoConfig.ExtraOutput(each, rule, tags, suggested(each), List.of())));
            }
        }
        arguments.of("p").stream()
                .filter(text ->
                        !text.text().matches("c|container|k|kubernetes|cg|container-gvisor|kg|kubernetes-gvisor"))
                .forEach(text -> outputs.add(new FalcoConfig.ExtraOutput(
                        "", "", List.of(), text.text(), text.node().stream().toList())));
        return outputs;
    }

    private String suggested(String source) {
        return Stream.concat(staticFields().keySet().stream(), plugins.suggested(source).stream())
                .map(field -> field.replace('.', '_') + "=%" + field)
                .collect(joining(" "));
    }

    private Map<String, Optional<String>> staticFields() {
        Map<String, Optional<String>> fields = new TreeMap<>();
        get("static_fields")
                .fields()
                .forEach((name, value) ->
                        fields.put("static." + name, Optional.of(value.text()).filter(text -> !text.contains("${"))));
        return fields;
    }

    private Map<String, Cause> closedSources() {
        List<Setting> enabled = arguments.of("enable-source");
        List<Setting> disabled = arguments.of("disable-source");
        Map<String, Cause> closed = new HashMap<>();
        disabled.forEach(source -> closed.put(
                source.text(), new Cause(source.location(), "Falco runs without the source " + source.text())));
        if (!enabled.isEmpty()) {
            plugins.sources().stream()
                    .filter(source ->
                            enabled.stream().noneMatch(named -> named.text().equals(source)))
                    .forEach(source -> closed.put(
                            source, new Cause(enabled.get(0).location(), "Falco runs without the source " + source)));
        }
        List<Setting> named = Stream.concat(enabled.stream(), disabled.stream()).toList();
        if (!enabled.isEmpty() && !disabled.isEmpty()) {
            refuse(
                    enabled.get(0),
                    "it gets both --enable-source and --disable-source",
                    "Keep one. The chart disables syscall itself if driver.enabled is false.");
        } else if (plugins.areAllKnown()) {
            named.stream()
                    .filter(source -> !plugins.sources().contains(source.text()))
                    .forEach(source -> refuse(
                            source,
                            "no loaded plugin gives the source " + source.text(),
                            "Load that plugin, or remove the argument."));
            if (enabled.isEmpty() && closed.keySet().containsAll(plugins.sources())) {
                refuse(
                        named.get(0),
                        "it has no source of events: system calls are off, and no loaded plugin gives any",
                        "Load a plugin such as k8saudit, or enable the driver.");
            }
        }
        return closed;
    }

    private Map<String, Cause> droppedCalls() {
        Map<String, Cause> dropped = new HashMap<>();
        Setting all = get("base_syscalls.all");
        if (!all.isTrue() && arguments.of("A").isEmpty()) {
            String needed =
                    ConfigKeys.having("base_syscalls.all").contains(release) ? "base_syscalls.all" : "the argument -A";
            BuiltIns.COSTLY_CALLS.forEach(call -> dropped.put(
                    call,
                    new Cause(
                            all.isPresent() ? all.location() : Location.NOWHERE,
                            "Falco does not capture " + call + " without " + needed)));
        }
        get("base_syscalls.custom_set").oneOrMany().stream()
                .filter(call -> call.text().startsWith("!"))
                .forEach(call -> dropped.put(
                        call.text().substring(1),
                        new Cause(
                                call.location(),
                                "base_syscalls.custom_set keeps Falco from capturing "
                                        + call.text().substring(1))));
        return dropped;
    }

    private void refuse(Setting value, String reason, String fix) {
        findings.accept(FindingId.CONFIG_REFUSED.at(value.location(), "Falco exits, since " + reason, fix));
    }

    private void ignore(Setting value, String message, String fix) {
        findings.accept(FindingId.CONFIG_IGNORED.at(value.location(), message, fix));
    }
}
