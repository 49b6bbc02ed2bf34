package dev.fpub.publishing.index;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Words;
import dev.fpub.base.yaml.Yaml;
import dev.fpub.base.yaml.YamlText;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** A plugin's entry for Falco's registry.yaml, and how to add it to that file. */
public record RegistryEntry(
        String name,
        Metadata metadata,
        String contact,
        String rulesUrl,
        Optional<Sourcing> sourcing,
        Optional<Extraction> extraction) {
    /** The capability to produce events. The id is 0 for a plugin that produces system calls. */
    public record Sourcing(long id, String source) {}

    /** The capability to extract fields, from the given sources or from any if none is given. */
    public record Extraction(List<String> sources) {}

    public long id() {
        return sourcing.map(Sourcing::id).orElse(0L);
    }

    public String source() {
        return sourcing.map(Sourcing::source).orElse("");
    }

    /** This entry as YAML, in the shape that the catalogue uses. */
    public String text(Catalogue catalogue) {
        return Lines.join(YamlText.item(data(isFlat(catalogue))));
    }

    /** The catalogue's text with this entry after the last of its kind, and every other line as it was. */
    public String addedTo(Catalogue catalogue, String text) {
        Yaml.Mapping root = catalogue.yaml().mapping();
        boolean flat = isFlat(catalogue);
        String key = !flat ? "plugins" : sourcing.isPresent() ? "source" : "extractor";
        Yaml.Field list = (flat ? root.get("plugins") : root).fields().get(key);
        Yaml.Field parent = requireNonNull(root.fields().get("plugins"));
        Lines lines = Lines.of(text);
        List<String> out = new ArrayList<>(lines.all());
        if (list == null) {
            int column = parent.value().fields().values().iterator().next().column();
            out.addAll(parent.lastLine(), YamlText.indent(YamlText.field(key, List.of(data(flat))), column));
        } else if (list.value().items().isEmpty()) {
            out.set(list.line() - 1, lines.get(list.line()).replaceFirst(":\\s*(\\[\\s*]|null|~)", ":"));
            out.addAll(list.lastLine(), YamlText.indent(YamlText.item(data(flat)), list.column() + 2));
        } else {
            int depth =
                    Lines.indentOf(lines.get(lines.dashOf(list.value().items().get(0))));
            out.addAll(list.lastLine(), YamlText.indent(YamlText.item(data(flat)), depth));
        }
        return verified(catalogue, Lines.join(out));
    }

    private String verified(Catalogue before, String text) {
        Failure refusal = Failure.refused(
                before.yaml().name() + " is laid out in a way that fpub cannot add to",
                "Run without --write and paste the entry in.");
        try {
            if (Catalogue.parse(before.yaml().name(), text.getBytes(UTF_8))
                            .plugins()
                            .size()
                    == before.plugins().size() + 1) {
                return text;
            }
        } catch (Failure unreadable) {
            throw refusal.causedBy(unreadable);
        }
        throw refusal;
    }

    /** Whether it has the Falco guide's older lists of sources and extractors, and not one list with capabilities. */
    private static boolean isFlat(Catalogue catalogue) {
        return catalogue.yaml().mapping().get("plugins") instanceof Yaml.Mapping;
    }

    private Map<String, Object> data(boolean flat) {
        Map<String, Object> entry = new LinkedHashMap<>();
        if (flat && sourcing.isPresent()) {
            entry.put("id", id());
            entry.put("source", source());
        }
        entry.put("name", name);
        entry.put("description", metadata.description());
        entry.put("authors", Words.list(metadata.maintainers(), Maintainer::name));
        entry.put("contact", contact);
        entry.put(
                "maintainers",
                metadata.maintainers().stream().map(Maintainer::data).toList());
        entry.put("keywords", metadata.keywords());
        entry.put("url", metadata.home());
        entry.put("rules_url", rulesUrl);
        entry.put("license", metadata.license());
        if (!flat) {
            entry.put("capabilities", capabilities());
        } else if (sourcing.isEmpty()) {
            entry.put("sources", extraction.map(Extraction::sources).orElse(List.of()));
        }
        entry.values().removeIf(EntryEdit::isGap);
        return entry;
    }

    private Map<String, Object> capabilities() {
        Map<String, Object> capabilities = new LinkedHashMap<>();
        sourcing.ifPresent(own -> capabilities.put(
                "sourcing", supported(own.id() == 0 ? Map.of() : Map.of("id", own.id(), "source", own.source()))));
        extraction
                .map(Extraction::sources)
                .ifPresent(sources -> capabilities.put(
                        "extraction", supported(sources.isEmpty() ? Map.of() : Map.of("sources", sources))));
        return capabilities;
    }

    private static Map<String, Object> supported(Map<String, Object> details) {
        Map<String, Object> capability = new LinkedHashMap<>(Map.of("supported", true));
        capability.putAll(new TreeMap<>(details));
        return capability;
    }
}
