package dev.fpub.publishing.check;

import static java.util.stream.Collectors.toSet;

import dev.fpub.base.problem.Finding;
import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.Location;
import dev.fpub.base.version.Dependency;
import dev.fpub.base.version.Need;
import dev.fpub.base.version.Version;
import dev.fpub.lang.falco.FalcoVersion;
import dev.fpub.lang.falco.KnownPlugins;
import dev.fpub.lang.falco.PluginOffer;
import dev.fpub.lang.loader.LoadedRules;
import dev.fpub.lang.rules.RulesFiles;
import dev.fpub.publishing.artifact.BaseRules;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Checks rules: the loader's verdict, and what they need besides to be installed well. */
public record RulesCheck(String name, LoadedRules load, List<BaseRules> base, Location location) implements Subject {
    @Override
    public List<Finding> findings() {
        if (load.deployment().config().isWhole()) {
            return load.verdict().findings();
        }
        RulesFiles rules = load.rules();
        List<Finding> findings = new ArrayList<>();
        // falcoctl never delivers the rules of a ConfigMap.
        if (rules.requirements().isEmpty()
                && rules.files().stream().anyMatch(file -> file.embedding().isEmpty())
                && rules.unreadable().stream()
                        .allMatch(finding -> finding.id() == FindingId.RULES_BAD_PLUGIN_REQUIREMENT)) {
            FalcoVersion oldest =
                    load.loadingOnceFixed().list().stream().findFirst().orElse(FalcoVersion.newest());
            findings.add(FindingId.RULES_NO_ENGINE_VERSION.at(
                    location,
                    "the rules state no engine version, so `falcoctl artifact follow` gives them to any Falco",
                    "Add '- required_engine_version: " + oldest.engine() + "', which stands for Falco " + oldest
                            + " and later."));
        }
        // Falco compares the ending letter for letter.
        rules.files().stream()
                .filter(file -> !file.installedName().endsWith(".yaml")
                        && !file.installedName().endsWith(".yml"))
                .forEach(file -> findings.add(FindingId.RULES_FILE_NAME.at(
                        file.embedding().isPresent()
                                ? file.location(1)
                                : Location.of(file.yaml().name()),
                        "the file is installed as " + file.installedName()
                                + ", and from a folder Falco loads only *.yaml and *.yml",
                        file.embedding().isPresent() ? "Rename it." : "Rename it, or set install-as in fpub.yaml.")));
        engineOfBase().ifPresent(findings::add);
        findings.addAll(FieldClashes.among(loadedTogether(), location));
        findings.addAll(load.verdict().findings());
        return findings;
    }

    /** The plugins at hand and the official ones that the rules require. Of alternatives, users load one. */
    private List<PluginOffer> loadedTogether() {
        List<PluginOffer> atHand = load.deployment().plugins().offers();
        List<String> names = atHand.stream().map(PluginOffer::name).toList();
        List<Dependency> required = load.rules().dependencies();
        Set<String> spare = required.stream()
                .flatMap(entry -> entry.choices().stream()
                        .map(Need::name)
                        .filter(names::contains)
                        .skip(1))
                .collect(toSet());
        return Stream.concat(
                        atHand.stream().filter(plugin -> !spare.contains(plugin.name())),
                        required.stream()
                                .filter(entry -> !entry.need().isShipped()
                                        && entry.choices().stream().noneMatch(need -> names.contains(need.name())))
                                .flatMap(entry -> KnownPlugins.named(entry.name()).stream()))
                .toList();
    }

    /** A locked base is part of the release, so falcoctl must not give the rules to a Falco that cannot load it. */
    private Optional<Finding> engineOfBase() {
        if (base.stream().noneMatch(each -> each.pin().isPresent())) {
            return Optional.empty();
        }
        return engine(load.rules())
                .flatMap(declared -> engine(
                                RulesFiles.of(load.deployment().base().files()))
                        .filter(needed -> needed.isAbove(declared))
                        .map(needed -> FindingId.BASE_ENGINE_NEWER.at(
                                location,
                                "the base needs the engine " + needed + ", but the rules declare " + declared
                                        + ", so `falcoctl artifact follow` gives them to a Falco that cannot load their base",
                                "Write '- required_engine_version: " + needed + "'.")));
    }

    private static Optional<Version> engine(RulesFiles rules) {
        return rules.requirements().stream()
                .flatMap(need -> Version.tolerant(need.engine()).stream())
                .max(Comparator.naturalOrder());
    }
}
