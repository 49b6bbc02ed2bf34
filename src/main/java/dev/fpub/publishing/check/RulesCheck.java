package dev.fpub.publishing.check;

import dev.fpub.base.problem.Finding;
import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.Location;
import dev.fpub.base.version.Version;
import dev.fpub.lang.rules.Item;
import dev.fpub.lang.rules.RulesFiles;
import dev.fpub.publishing.plugin.Binary;
import dev.fpub.publishing.plugin.Capability;
import dev.fpub.publishing.plugin.PluginInfo;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Checks rules: the loader's verdict, what fpub needs for their metadata, and how they fit the plugin that they are
 * for.
 */
final class RulesCheck {
    private RulesCheck() {}

    static List<Finding> findings(Subject.Rulesfile subject) {
        RulesFiles rules = subject.load().rules();
        List<Finding> own = new ArrayList<>(rules.findings());
        boolean unreadable = own.stream()
                .anyMatch(finding -> finding.id() == FindingId.RULES_INVALID_YAML
                        || finding.id() == FindingId.RULES_BAD_ENGINE_VERSION);
        if (rules.engineVersions().isEmpty() && !unreadable) {
            own.add(FindingId.RULES_NO_ENGINE_VERSION.at(
                    subject.location(),
                    "the rules state no engine version, so `falcoctl artifact follow` gives them to any Falco",
                    "Add '- required_engine_version: X.Y.Z'; `falco --version` shows yours."));
        }
        // Falco compares the ending letter for letter.
        rules.files().stream()
                .filter(file -> !file.installedName().endsWith(".yaml")
                        && !file.installedName().endsWith(".yml"))
                .forEach(file -> own.add(FindingId.RULES_FILE_NAME.at(
                        Location.of(file.yaml().name()),
                        "the file is installed as " + file.installedName()
                                + ", and from a folder Falco loads only *.yaml and *.yml",
                        "Rename it, or set install-as in fpub.yaml.")));
        for (Subject.OwnPlugin plugin : subject.plugins()) {
            plugin.name()
                    .ifPresent(name ->
                            plugin.effectiveVersion().ifPresent(version -> own.addAll(needs(rules, name, version))));
            plugin.contents()
                    .ifPresent(contents ->
                            contents.info().ifPresent(info -> own.addAll(sources(rules, info, contents.binaries()))));
        }
        // The loader meets some of the same faults. It has them only for its verdict.
        Set<List<Object>> told = own.stream().map(RulesCheck::identity).collect(Collectors.toSet());
        return Stream.concat(
                        own.stream(),
                        subject.load().verdict().findings().stream()
                                .filter(finding -> !told.contains(identity(finding))))
                .toList();
    }

    private static List<Object> identity(Finding finding) {
        return List.of(
                finding.id() == FindingId.RULES_UNKNOWN_SOURCE ? FindingId.RULES_FOREIGN_SOURCE : finding.id(),
                finding.location());
    }

    /**
     * Checks the version that the rules ask of their plugin. That needs only its name and version, so it works when
     * nothing was loaded.
     */
    private static List<Finding> needs(RulesFiles rules, String plugin, Version version) {
        List<Finding> findings = new ArrayList<>();
        for (RulesFiles.Declared declared : rules.declared()) {
            declared.dependency().choices().stream()
                    .filter(need -> need.name().equals(plugin)
                            && need.semantic().filter(version::meets).isEmpty())
                    .forEach(need -> findings.add(FindingId.RULES_UNMET_NEED.at(
                            declared.location(),
                            "the rules need " + need + ", which this release of the plugin, " + version
                                    + ", does not meet",
                            "Name a version with the same major that is no higher than " + version.core() + ".")));
        }
        return findings;
    }

    private static List<Finding> sources(RulesFiles rules, PluginInfo plugin, List<Binary> builds) {
        Set<String> own = new TreeSet<>(plugin.extractSources());
        if (builds.stream().anyMatch(binary -> binary.has(Capability.SOURCING))) {
            own.add(plugin.eventSource().isEmpty() ? "syscall" : plugin.eventSource());
        }
        return rules.items().stream()
                .filter(item -> item.kind() == Item.Kind.RULE
                        && !item.isAmendment()
                        && !own.isEmpty()
                        && !own.contains(item.source()))
                .map(item -> FindingId.RULES_FOREIGN_SOURCE.at(
                        item.location(item.node().get("source")),
                        "the " + item + " is for the source '" + item.source() + "', which is not " + plugin.name()
                                + "'s",
                        "Write 'source: " + own.iterator().next() + "', unless the rule is for another plugin."))
                .toList();
    }
}
