package dev.fpub.lang.loader;

import dev.fpub.base.problem.FindingId;
import dev.fpub.lang.falco.BuiltIns;
import dev.fpub.lang.falco.FalcoRelease;
import dev.fpub.lang.falco.PluginOffer;
import dev.fpub.lang.falco.Releases;
import dev.fpub.lang.falco.Trait;
import dev.fpub.lang.falco.Triple;
import dev.fpub.lang.rules.Rules;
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
    private final Faults faults;
    private Releases admitted = Releases.KNOWN;

    Requirements(List<PluginOffer> plugins, Faults faults) {
        this.plugins = plugins;
        this.faults = faults;
    }

    /** The releases whose engine is what every file asks for. */
    Releases admitted() {
        return admitted;
    }

    void read(Node item, String key) {
        Node value = item.ownedBy(key).get(key).orElseThrow();
        if (key.equals(Rules.ENGINE_KEY)) {
            readEngine(value);
        } else if (value.isList()) {
            value.items().forEach(this::readPlugin);
        } else {
            faults.add(value.fault(
                    FindingId.RULES_BAD_PLUGIN_REQUIREMENT,
                    "is " + value.shape() + ", where Falco wants a list",
                    EXAMPLE));
        }
        Optional<Node> swallowed = item.keys().stream()
                .filter(other -> !other.text().equals(key) && ItemReader.KINDS.contains(other.text()))
                .findFirst();
        if (swallowed.isPresent()) {
            String kind = swallowed.get().text();
            faults.add(item.keys().stream()
                    .filter(other -> other.text().equals(key))
                    .findFirst()
                    .orElseThrow()
                    .ownedBy(key)
                    .fault(
                            FindingId.RULES_MISPLACED_KEY,
                            "is in one item with "
                                    + (kind + " " + item.get(kind).orElseThrow().text()).strip()
                                    + ", so Falco reads nothing else of that item",
                            "Make it an item of its own, with '- ' before it."));
        } else {
            new Keys(item.ownedBy("the item " + key), faults).warnOfIgnored(List.of(key));
        }
    }

    private void readEngine(Node value) {
        // Engine versions used to be whole numbers; Falco reads 15 as 0.15.0.
        Optional<Triple> engine = Keys.wholeNumber(value.text())
                .map(minor -> new Triple(0, minor, 0))
                .or(() -> Triple.leading(value.text()));
        if (engine.isEmpty()) {
            faults.add(value.fault(
                    FindingId.RULES_BAD_ENGINE_VERSION,
                    "is " + value.shape() + ", which is neither X.Y.Z nor a whole number",
                    "Write it as 0.31.0, for example."));
            return;
        }
        Releases having = Releases.withEngineFor(engine.get());
        admitted = admitted.and(having);
        faults.add(value.fault(
                        FindingId.RULES_ENGINE_UNMET,
                        "is " + engine.get() + ", which "
                                + (having.isEmpty()
                                        ? "is above the "
                                                + FalcoRelease.newest().engine() + " of Falco " + FalcoRelease.newest()
                                        : "came with Falco " + having.list().get(0)),
                        "Ask for a later Falco, or state a lower version if the rules load there.")
                .on(Releases.KNOWN.without(having)));
    }

    private void readPlugin(Node entry) {
        List<Node> choices = new ArrayList<>(List.of(entry));
        entry.get("alternatives").ifPresent(alternatives -> {
            choices.addAll(alternatives.items());
            if (!alternatives.isList()) {
                faults.add(alternatives.fault(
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
                faults.add(entry.fault(
                        FindingId.RULES_BAD_PLUGIN_REQUIREMENT,
                        "has the entry '" + name + ":" + version
                                + "', but Falco wants a name and a version of three numbers",
                        EXAMPLE));
            } else if (!names.add(name)) {
                faults.add(choice.fault(
                        FindingId.RULES_BAD_PLUGIN_REQUIREMENT,
                        "names " + name + " as an alternative to itself",
                        "Name each plugin once in an entry."));
            } else {
                checkVersion(entry, name, Triple.leading(version).orElseThrow());
            }
            new Keys(choice, faults).warnOfIgnored(List.of("name", "version", "alternatives"));
        }
        if (names.equals(Set.of(BuiltIns.CONTAINER_PLUGIN))) {
            faults.add(entry.fault(
                            FindingId.RULES_UNMET_NEED,
                            "names the container plugin, which came with Falco "
                                    + Trait.CONTAINER_PLUGIN.having().list().get(0),
                            "Remove the entry.")
                    .on(Trait.CONTAINER_PLUGIN.lacking()));
        }
    }

    private void checkVersion(Node entry, String name, Triple needed) {
        plugins.stream()
                .filter(plugin -> plugin.name().equals(name)
                        && Triple.leading(plugin.version())
                                .filter(version -> !version.meets(needed))
                                .isPresent())
                .forEach(plugin -> faults.add(entry.fault(
                        FindingId.RULES_UNMET_NEED,
                        "asks for " + name + " " + needed + ", which the plugin's version " + plugin.version()
                                + " does not meet",
                        "Name a version with the same major that is no higher.")));
    }
}
