package dev.fpub.lang.rules;

import dev.fpub.base.problem.FindingId;
import dev.fpub.base.version.Dependency;
import dev.fpub.base.version.Need;
import dev.fpub.base.version.Version;
import dev.fpub.lang.falco.Triple;
import dev.fpub.lang.source.Diagnostic;
import dev.fpub.lang.source.Node;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * What one rules file requires of Falco's engine and of plugins.
 *
 * @param unreadable the errors that leave an artifact's metadata incomplete. Falco refuses more than these
 */
public record Requirements(List<Engine> engines, List<Plugin> plugins, List<Diagnostic> unreadable) {
    public static final String ENGINE_KEY = "required_engine_version";
    public static final String PLUGINS_KEY = "required_plugin_versions";
    private static final String EXAMPLE = "Write '- name: json' with 'version: 0.7.0' below it, for example.";

    /** The value of {@code required_engine_version}, as Falco reads it and as an artifact's config states it. */
    public record Engine(Node node, Triple version, Need need) {}

    /** An entry of {@code required_plugin_versions}. */
    public record Plugin(Node node, Dependency dependency) {}

    static Requirements read(List<Node> items, Consumer<Diagnostic> diagnostics) {
        Requirements read = new Requirements(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
        for (Node item : items) {
            item.ownedBy(ENGINE_KEY).get(ENGINE_KEY).ifPresent(read::addEngine);
            item.ownedBy(PLUGINS_KEY).get(PLUGINS_KEY).ifPresent(value -> read.addPlugins(value, diagnostics));
            checkOtherKeys(item, item.has(ENGINE_KEY) ? ENGINE_KEY : PLUGINS_KEY, diagnostics);
        }
        read.unreadable.forEach(diagnostics);
        return new Requirements(List.copyOf(read.engines), List.copyOf(read.plugins), List.copyOf(read.unreadable));
    }

    private void addEngine(Node value) {
        String text = value.text().strip();
        // Engine versions used to be whole numbers; Falco reads 15 as 0.15.0.
        Optional<Triple> engine =
                Keys.wholeNumber(text).map(minor -> new Triple(0, minor, 0)).or(() -> Triple.leading(text));
        boolean isSemantic =
                Version.ofTag(text.replaceFirst("\\+[\\w.-]+$", "")).isPresent();
        engine.ifPresentOrElse(
                version -> engines.add(
                        new Engine(value, version, new Need(Need.ENGINE, isSemantic ? text : version.toString()))),
                () -> unreadable.add(value.diagnostic(
                        FindingId.RULES_BAD_ENGINE_VERSION,
                        "is " + value.shape() + ", which is neither X.Y.Z nor a whole number",
                        "Write it as 0.31.0, for example.")));
    }

    private void addPlugins(Node value, Consumer<Diagnostic> diagnostics) {
        if (!value.isList()) {
            Consumer<Diagnostic> sink = value.yaml().isPresent() ? unreadable::add : diagnostics;
            sink.accept(value.diagnostic(
                    FindingId.RULES_BAD_PLUGIN_REQUIREMENT,
                    "is " + value.shape() + ", where Falco wants a list",
                    EXAMPLE));
        }
        value.items().forEach(entry -> addPlugin(entry, diagnostics));
    }

    private void addPlugin(Node entry, Consumer<Diagnostic> diagnostics) {
        List<Node> choices = new ArrayList<>(List.of(entry));
        entry.get("alternatives").ifPresent(alternatives -> {
            choices.addAll(alternatives.items());
            if (!alternatives.isList()) {
                diagnostics.accept(alternatives.diagnostic(
                        FindingId.RULES_BAD_PLUGIN_REQUIREMENT,
                        "has 'alternatives' that are " + alternatives.shape() + ", where Falco wants a list",
                        EXAMPLE));
            }
        });
        List<Need> needs = new ArrayList<>();
        int unreadableBefore = unreadable.size();
        for (Node choice : choices) {
            Need need = new Need(
                    choice.get("name").map(Node::text).orElse(""),
                    choice.get("version").map(Node::text).orElse(""));
            Optional<Triple> version = Triple.leading(need.version());
            // falcoctl reads versions such as 0.1 and v0.1.0, which Falco refuses.
            boolean isReadable = !need.name().isEmpty()
                    && (version.isPresent() || need.semantic().isPresent());
            if (need.name().isEmpty() || version.isEmpty()) {
                Consumer<Diagnostic> sink = isReadable || !choice.yaml().isPresent() ? diagnostics : unreadable::add;
                sink.accept(entry.diagnostic(
                        FindingId.RULES_BAD_PLUGIN_REQUIREMENT,
                        "has the entry '" + need + "', but Falco wants a name and a version of three numbers",
                        EXAMPLE));
            } else if (needs.stream().anyMatch(earlier -> earlier.name().equals(need.name()))) {
                diagnostics.accept(choice.diagnostic(
                        FindingId.RULES_BAD_PLUGIN_REQUIREMENT,
                        "names " + need.name() + " as an alternative to itself",
                        "Name each plugin once in an entry."));
            }
            if (isReadable) {
                needs.add(
                        need.semantic().isPresent()
                                ? need
                                : new Need(need.name(), version.orElseThrow().toString()));
            }
            new Keys(choice, diagnostics).warnOfIgnored(List.of("name", "version", "alternatives"));
        }
        if (!needs.isEmpty() && unreadable.size() == unreadableBefore) {
            plugins.add(new Plugin(entry, new Dependency(needs.get(0), List.copyOf(needs.subList(1, needs.size())))));
        }
    }

    private static void checkOtherKeys(Node item, String key, Consumer<Diagnostic> diagnostics) {
        Optional<String> swallowed = item.keys().stream()
                .map(Node::text)
                .filter(other -> !other.equals(key) && Outline.KINDS.contains(other))
                .findFirst();
        if (swallowed.isPresent()) {
            String kind = swallowed.get();
            diagnostics.accept(item.keys().stream()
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
}
