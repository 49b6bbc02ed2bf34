package dev.fpub.lang.loader;

import dev.fpub.base.problem.FindingId;
import dev.fpub.lang.falco.BuiltIns;
import dev.fpub.lang.falco.FalcoVersion;
import dev.fpub.lang.falco.FalcoVersions;
import dev.fpub.lang.falco.Feature;
import dev.fpub.lang.falco.PluginOffer;
import dev.fpub.lang.falco.Triple;
import dev.fpub.lang.rules.RulesFiles;
import dev.fpub.lang.source.Node;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Reads what rules require of the engine and of plugins. */
final class Requirements {
    private static final String EXAMPLE = "Write '- name: json' with 'version: 0.7.0' below it, for example.";

    private final List<PluginOffer> plugins;
    private final Diagnostics diagnostics;
    private FalcoVersions admitted = FalcoVersions.KNOWN;

    Requirements(List<PluginOffer> plugins, Diagnostics diagnostics) {
        this.plugins = plugins;
        this.diagnostics = diagnostics;
    }

    /** The releases whose engine is what every file asks for. */
    FalcoVersions admitted() {
        return admitted;
    }

    void read(Node item, String key) {
        Node value = item.ownedBy(key).get(key).orElseThrow();
        if (key.equals(RulesFiles.ENGINE_KEY)) {
            readEngine(value);
        } else if (value.isList()) {
            value.items().forEach(this::readPlugin);
        } else {
            diagnostics.add(value.diagnostic(
                    FindingId.RULES_BAD_PLUGIN_REQUIREMENT,
                    "is " + value.shape() + ", where Falco wants a list",
                    EXAMPLE));
        }
        Optional<Node> swallowed = item.keys().stream()
                .filter(other -> !other.text().equals(key) && ItemReader.KINDS.contains(other.text()))
                .findFirst();
        if (swallowed.isPresent()) {
            String kind = swallowed.get().text();
            diagnostics.add(item.keys().stream()
                    .filter(other -> other.text().equals(key))
                    .findFirst()
                    .orElseThrow()
                    .ownedBy(key)
                    .diagnostic(
                            FindingId.RULES_MISPLACED_KEY,
                            "is in one item with "
                                    + (kind + " " + item.get(kind).orElseThrow().text()).strip()
                                    + ", so Falco reads nothing else of that item",
                            "Make it an item of its own, with '- ' before it."));
        } else {
            new Keys(item.ownedBy("the item " + key), diagnostics).warnOfIgnored(List.of(key));
        }
    }

    private void readEngine(Node value) {
        // Engine versions used to be whole numbers; Falco reads 15 as 0.15.0.
        Optional<Triple> engine = Keys.wholeNumber(value.text())
                .map(minor -> new Triple(0, minor, 0))
                .or(() -> Triple.leading(value.text()));
        if (engine.isEmpty()) {
            diagnostics.add(value.diagnostic(
                    FindingId.RULES_BAD_ENGINE_VERSION,
                    "is " + value.shape() + ", which is neither X.Y.Z nor a whole number",
                    "Write it as 0.31.0, for example."));
            return;
        }
        FalcoVersions having = FalcoVersions.withEngineFor(engine.get());
        admitted = admitted.and(having);
        diagnostics.add(value.diagnostic(
                        FindingId.RULES_ENGINE_UNMET,
                        "is " + engine.get() + ", which "
                                + (having.isEmpty()
                                        ? "is above the "
                                                + FalcoVersion.newest().engine() + " of Falco " + FalcoVersion.newest()
                                        : "came with Falco " + having.list().get(0)),
                        "Ask for a later Falco, or state a lower version if the rules load there.")
                .on(FalcoVersions.KNOWN.without(having)));
    }

    private void readPlugin(Node entry) {
        List<Node> choices = new ArrayList<>(List.of(entry));
        entry.get("alternatives").ifPresent(alternatives -> {
            choices.addAll(alternatives.items());
            if (!alternatives.isList()) {
                diagnostics.add(alternatives.diagnostic(
                        FindingId.RULES_BAD_PLUGIN_REQUIREMENT,
                        "has 'alternatives' that are " + alternatives.shape() + ", where Falco wants a list",
                        EXAMPLE));
            }
        });
        Set<String> names = new HashSet<>();
        for (Node choice : choices) {
            String name = choice.get("name").map(Node::text).orElse("");
            String version = choice.get("version").map(Node::text).orElse("");
            if (name.isEmpty() || Triple.leading(version).isEmpty()) {
                diagnostics.add(entry.diagnostic(
                        FindingId.RULES_BAD_PLUGIN_REQUIREMENT,
                        "has the entry '" + name + ":" + version
                                + "', but Falco wants a name and a version of three numbers",
                        EXAMPLE));
            } else if (!names.add(name)) {
                diagnostics.add(choice.diagnostic(
                        FindingId.RULES_BAD_PLUGIN_REQUIREMENT,
                        "names " + name + " as an alternative to itself",
                        "Name each plugin once in an entry."));
            } else {
                checkVersion(entry, name, Triple.leading(version).orElseThrow());
            }
            new Keys(choice, diagnostics).warnOfIgnored(List.of("name", "version", "alternatives"));
        }
        if (names.equals(Set.of(BuiltIns.CONTAINER_PLUGIN))) {
            diagnostics.add(entry.diagnostic(
                            FindingId.RULES_UNMET_NEED,
                            "names the container plugin, which came with Falco "
                                    + Feature.CONTAINER_PLUGIN.having().list().get(0),
                            "Remove the entry.")
                    .on(Feature.CONTAINER_PLUGIN.lacking()));
        }
    }

    private void checkVersion(Node entry, String name, Triple needed) {
        plugins.stream()
                .filter(plugin -> plugin.name().equals(name)
                        && Triple.leading(plugin.version())
                                .filter(version -> !version.meets(needed))
                                .isPresent())
                .forEach(plugin -> diagnostics.add(entry.diagnostic(
                        FindingId.RULES_UNMET_NEED,
                        "asks for " + name + " " + needed + ", which the plugin's version " + plugin.version()
                                + " does not meet",
                        "Name a version with the same major that is no higher.")));
    }
}
