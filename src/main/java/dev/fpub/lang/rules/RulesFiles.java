package dev.fpub.lang.rules;

import dev.fpub.base.files.PackedFile;
import dev.fpub.base.problem.Finding;
import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.Location;
import dev.fpub.base.problem.Spelling;
import dev.fpub.base.version.Dependency;
import dev.fpub.base.version.Need;
import dev.fpub.base.version.Version;
import dev.fpub.base.yaml.Yaml;
import dev.fpub.base.yaml.YamlFile;
import dev.fpub.lang.source.JoinedRules;
import dev.fpub.lang.source.RulesFile;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The content of one or more rules files, in order. {@code findings} are the faults met while reading; whether the
 * items are sound is for the loader to say.
 *
 * @param joined the one file that Falco gets in place of {@code files}, if they are published as one
 */
public record RulesFiles(
        List<RulesFile> files,
        List<Item> items,
        List<Need> engineVersions,
        List<Declared> declared,
        List<Finding> findings,
        Optional<JoinedRules> joined) {
    public static final String ENGINE_KEY = "required_engine_version";
    public static final String PLUGINS_KEY = "required_plugin_versions";
    private static final List<String> KINDS = List.of("rule", "macro", "list", ENGINE_KEY, PLUGINS_KEY);

    /** An item of {@code required_plugin_versions}. */
    public record Declared(Dependency dependency, Location location) {}

    /**
     * Reads the files of one artifact. Falco finds them in a folder, and so loads them by name, however they are
     * packed.
     */
    public static RulesFiles read(List<PackedFile> files) {
        RulesFiles packed = of(files.stream().map(RulesFile::parse).toList());
        return new RulesFiles(
                packed.files.stream()
                        .sorted(Comparator.comparing(RulesFile::installedName))
                        .toList(),
                packed.items,
                packed.engineVersions,
                packed.declared,
                packed.findings,
                Optional.empty());
    }

    /** Reads files that are published as one of the given name, in their order. Findings name the files themselves. */
    public static RulesFiles joining(List<PackedFile> parts, String name) {
        RulesFiles each =
                of(parts.stream().map(part -> RulesFile.parse(part.named(name))).toList());
        JoinedRules joined = JoinedRules.of(
                name, each.files, parts.stream().map(PackedFile::baseName).toList());
        return new RulesFiles(
                each.files, each.items, each.engineVersions, each.declared, each.findings, Optional.of(joined));
    }

    public static RulesFiles of(List<RulesFile> files) {
        RulesFiles rules = new RulesFiles(
                files, new ArrayList<>(), new ArrayList<>(), new ArrayList<>(), new ArrayList<>(), Optional.empty());
        files.forEach(rules::add);
        return rules;
    }

    /** Reads an archive's rules. It may carry a README or a licence beside them. */
    public static RulesFiles readArchived(List<PackedFile> files) {
        return read(
                files.size() == 1
                        ? files
                        : files.stream().filter(PackedFile::isYaml).toList());
    }

    /** The files as Falco gets them. */
    public List<RulesFile> installed() {
        return joined.map(whole -> List.of(whole.parsed())).orElse(files);
    }

    /** Where the author wrote a line of one of the {@link #installed} files. */
    public Location origin(Location installed) {
        return joined.filter(whole -> whole.file().name().equals(installed.file()))
                .map(whole -> whole.origin(installed.line()))
                .orElse(installed);
    }

    public List<Need> requirements() {
        return Need.highest(engineVersions);
    }

    public List<Dependency> dependencies() {
        return Dependency.highest(declared.stream().map(Declared::dependency).toList());
    }

    private void add(RulesFile file) {
        file.syntaxError().ifPresent(findings::add);
        YamlFile yaml = file.yaml();
        for (Yaml document : yaml.documents()) {
            if (!(document instanceof Yaml.Sequence)) {
                findings.add(FindingId.RULES_INVALID_YAML.at(
                        yaml.location(document.line()),
                        "a rules file is a list, but this is not",
                        "Start each rule, macro and list with '- '."));
            }
        }
        yaml.items().stream().filter(Yaml::isPresent).forEach(node -> add(node, yaml));
    }

    private void add(Yaml node, YamlFile file) {
        Map<String, Yaml.Field> fields = node.fields();
        Item.of(node, file.name()).ifPresent(items::add);
        if (fields.containsKey(ENGINE_KEY)) {
            addEngineVersion(node.get(ENGINE_KEY), file);
        }
        if (fields.containsKey(PLUGINS_KEY)) {
            addPlugins(node.get(PLUGINS_KEY), file);
        }
        if (!(node instanceof Yaml.Mapping)) {
            findings.add(FindingId.RULES_INVALID_YAML.at(
                    file.location(node.line()),
                    "an item of a rules file has keys and values, but this has none",
                    "Write it as '- rule: NAME' with its keys below, or remove it."));
        } else if (KINDS.stream().noneMatch(fields::containsKey)) {
            String key = fields.keySet().stream().findFirst().orElse("");
            findings.add(FindingId.RULES_UNKNOWN_ITEM.at(
                    file.location(node.line()),
                    "Falco ignores the unknown kind of item '" + key + "'",
                    Spelling.hintOrList(key, KINDS)));
        }
    }

    private void addEngineVersion(Yaml value, YamlFile file) {
        String text = value.text().strip();
        // Engine versions used to be whole numbers; Falco reads 15 as 0.15.0.
        String version = text.matches("\\d{1,9}") ? "0." + Integer.parseInt(text) + ".0" : text;
        if (!version.startsWith("v")
                && Version.ofTag(version.replaceFirst("\\+[\\w.-]+$", "")).isPresent()) {
            engineVersions.add(new Need(Need.ENGINE, version));
        } else {
            findings.add(FindingId.RULES_BAD_ENGINE_VERSION.at(
                    file.location(value.line()),
                    ENGINE_KEY + " is '" + text + "', which is neither X.Y.Z nor a whole number",
                    "Write it as 0.31.0, for example."));
        }
    }

    private void addPlugins(Yaml value, YamlFile file) {
        List<Yaml> entries = value instanceof Yaml.Sequence || !value.isPresent()
                ? value.items()
                : List.of(new Yaml.Scalar("", Yaml.Style.PLAIN, value.line(), 0));
        for (Yaml entry : entries.stream().filter(Yaml::isPresent).toList()) {
            Dependency dependency = new Dependency(
                    need(entry),
                    entry.get("alternatives").items().stream()
                            .filter(Yaml::isPresent)
                            .map(RulesFiles::need)
                            .toList());
            if (dependency.choices().stream()
                    .allMatch(need -> !need.name().isEmpty() && need.semantic().isPresent())) {
                declared.add(new Declared(dependency, file.location(entry.line())));
            } else {
                findings.add(FindingId.RULES_BAD_PLUGIN_REQUIREMENT.at(
                        file.location(entry.line()),
                        PLUGINS_KEY
                                + " is a list in which each plugin and alternative has a name and a version, but this is '"
                                + dependency + "'",
                        "Write '- name: json' with 'version: 0.7.0' below it, for example."));
            }
        }
    }

    private static Need need(Yaml node) {
        return new Need(node.get("name").text(), node.get("version").text());
    }
}
