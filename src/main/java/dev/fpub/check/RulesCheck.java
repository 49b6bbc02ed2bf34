package dev.fpub.check;

import dev.fpub.artifact.Version;
import dev.fpub.contents.Contents;
import dev.fpub.plugin.Binary;
import dev.fpub.plugin.Capability;
import dev.fpub.plugin.PluginInfo;
import dev.fpub.problem.Finding;
import dev.fpub.problem.FindingId;
import dev.fpub.problem.Location;
import dev.fpub.problem.Spelling;
import dev.fpub.rules.FieldUse;
import dev.fpub.rules.Item;
import dev.fpub.rules.Priority;
import dev.fpub.rules.Rules;
import dev.fpub.yaml.Yaml;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Checks rules for what Falco would reject, alone or beside the plugin that they are for. */
final class RulesCheck {
    /** The prefixes of fields that Falco offers too, so that one plugin's list of them is not the whole list. */
    private static final Set<String> SHARED_PREFIXES = Set.of(
            "evt.",
            "evtin.",
            "proc.",
            "thread.",
            "fd.",
            "fdlist.",
            "fs.",
            "user.",
            "group.",
            "container.",
            "k8s.",
            "syslog.",
            "syscall.");

    private RulesCheck() {}

    static List<Finding> findings(Subject.Rulesfile subject) {
        List<Finding> findings = alone(subject.rules(), subject.location());
        for (Subject.OwnPlugin plugin : subject.plugins()) {
            plugin.name()
                    .ifPresent(name -> plugin.effectiveVersion()
                            .ifPresent(version -> findings.addAll(needs(subject.rules(), name, version))));
            plugin.contents().ifPresent(contents -> findings.addAll(against(subject.rules(), contents)));
        }
        return findings;
    }

    private static List<Finding> alone(Rules rules, Location location) {
        List<Finding> findings = new ArrayList<>(rules.findings());
        boolean unreadable = findings.stream()
                .anyMatch(finding -> finding.id() == FindingId.RULES_INVALID_YAML
                        || finding.id() == FindingId.RULES_BAD_ENGINE_VERSION);
        if (rules.engineVersions().isEmpty() && !unreadable) {
            findings.add(FindingId.RULES_NO_ENGINE_VERSION.at(
                    location,
                    "the rules state no engine version, so `falcoctl artifact follow` gives them to any Falco",
                    "Add '- required_engine_version: X.Y.Z'; `falco --version` shows yours."));
        }
        for (Item item : rules.items()) {
            List<String> missing = Stream.concat(
                            Stream.of(item.kind().key()),
                            item.isAmendment() ? Stream.empty() : item.kind().requiredKeys().stream())
                    .filter(key -> !item.node().get(key).isPresent())
                    .toList();
            if (!missing.isEmpty()) {
                findings.add(FindingId.RULES_MISSING_KEY.at(
                        item.location(item.node()),
                        "the " + item + " has no " + String.join(", ", missing),
                        "Add what is missing, or `override` if it changes a "
                                + item.kind().key() + " that is defined elsewhere."));
            }
            Yaml priority = item.node().get("priority");
            if (item.kind() == Item.Kind.RULE
                    && priority.isPresent()
                    && Priority.named(priority.text()).isEmpty()) {
                List<String> known = Stream.of(Priority.values())
                        .map(each -> each.name().toLowerCase(Locale.ROOT))
                        .toList();
                findings.add(FindingId.RULES_UNKNOWN_PRIORITY.at(
                        item.location(priority),
                        "the " + item + " has the unknown priority '" + priority.text() + "'",
                        Spelling.hintOrList(priority.text(), known)));
            }
        }
        return findings;
    }

    /**
     * Checks the version that the rules ask of their plugin. That needs only its name and version, so it works when
     * nothing was loaded.
     */
    private static List<Finding> needs(Rules rules, String plugin, Version version) {
        List<Finding> findings = new ArrayList<>();
        for (Rules.Declared declared : rules.declared()) {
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

    private static List<Finding> against(Rules rules, Contents plugin) {
        List<Finding> findings = new ArrayList<>();
        plugin.info().ifPresent(info -> {
            findings.addAll(fields(rules, info));
            findings.addAll(sources(rules, info, plugin.binaries()));
        });
        return findings;
    }

    private static List<Finding> fields(Rules rules, PluginInfo plugin) {
        Set<String> offered =
                plugin.fields().stream().map(PluginInfo.Field::name).collect(Collectors.toCollection(TreeSet::new));
        Set<String> prefixes = offered.stream()
                .map(FieldUse::prefixOf)
                .filter(prefix -> !SHARED_PREFIXES.contains(prefix))
                .collect(Collectors.toSet());
        return rules.items().stream()
                .flatMap(item -> FieldUse.in(item).stream()
                        .filter(use ->
                                prefixes.contains(FieldUse.prefixOf(use.field())) && !offered.contains(use.field()))
                        .map(use -> FindingId.RULES_UNKNOWN_FIELD.at(
                                use.location(),
                                "the " + item + " uses the field " + use.field() + ", which " + plugin.name()
                                        + " does not offer",
                                Spelling.hint(use.field(), offered).orElse("`fpub fields` lists those that it does."))))
                .toList();
    }

    private static List<Finding> sources(Rules rules, PluginInfo plugin, List<Binary> builds) {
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
