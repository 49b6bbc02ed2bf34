package dev.fpub.publishing.follow;

import static java.util.stream.Collectors.joining;

import dev.fpub.base.problem.Finding;
import dev.fpub.base.problem.FindingId;
import dev.fpub.base.version.Dependency;
import dev.fpub.base.version.Need;
import dev.fpub.base.version.Version;
import dev.fpub.lang.diff.Bump;
import dev.fpub.lang.diff.Change;
import dev.fpub.lang.falco.FalcoVersions;
import dev.fpub.lang.falco.PluginOffer;
import dev.fpub.lang.loader.Base;
import dev.fpub.lang.loader.Deployment;
import dev.fpub.lang.loader.LoadedRules;
import dev.fpub.lang.loader.Plugins;
import dev.fpub.lang.rules.RulesFiles;
import dev.fpub.lang.source.RulesFile;
import dev.fpub.publishing.artifact.BaseRules;
import dev.fpub.publishing.index.OfficialArtifact;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * What a node has that installed one release of some rules. {@code falcoctl artifact follow} then replaces the rules,
 * and nothing else.
 *
 * @param base empty if nothing tells which it was
 * @param plugins each at the lowest version that the node may have
 * @param own the plugin that the rules are released with
 */
public record Install(
        RulesFiles rules, Optional<Base> base, List<BaseRules> baseNames, List<Need> plugins, Optional<OwnPlugin> own) {
    private static final String DEFAULT_RULES = "falco_rules.yaml";

    /** The version is empty if the release does not tell it, and the offer if the plugin's fields could not be read. */
    public record OwnPlugin(String name, Optional<Version> version, Supplier<Optional<PluginOffer>> offer) {}

    /** How other rules would fare on the node. {@code isCertain} is false if fpub could not tell that they load. */
    public record Trouble(String reason, boolean isCertain) {
        public Change asChange(Bump step, Version since) {
            return Change.of(
                    step,
                    "followers",
                    since.toString(),
                    "nodes that installed it could not load these rules: " + reason);
        }
    }

    /** A node has Falco's default rules too, whose release is known only if they are part of the base. */
    static Base baseOf(List<RulesFile> files) {
        return new Base(
                files, files.stream().anyMatch(file -> file.installedName().equals(DEFAULT_RULES)));
    }

    /** The plugins that falcoctl installs with the rules, and those that the node must have had for them to load. */
    static List<Need> pluginsOf(RulesFiles rules, List<Dependency> dependencies, List<RulesFile> base) {
        // Falco brings its own container plugin, whose version follows Falco's.
        Stream<Dependency> required = Stream.of(rules, RulesFiles.of(base))
                .flatMap(files -> files.dependencies().stream())
                .filter(entry -> !entry.need().isShipped());
        return Need.highest(Stream.concat(dependencies.stream(), required)
                .map(Dependency::need)
                .toList());
    }

    /** The releases of Falco on which such a node starts. */
    public FalcoVersions runsOn() {
        return load(rules, List.of()).loading();
    }

    /** What keeps the node from loading other rules, apart from what they also meet where they were checked. */
    public Optional<Trouble> troubleWith(LoadedRules checked) {
        RulesFiles next = checked.rules();
        if (texts(next).equals(texts(rules))) {
            return Optional.empty();
        }
        LoadedRules before = load(rules, List.of());
        return next.dependencies().stream()
                .flatMap(entry -> unmet(entry, before).stream())
                .findFirst()
                .map(reason -> new Trouble(reason, /* isCertain= */ true))
                .or(() -> onLoading(checked, before));
    }

    private Optional<String> unmet(Dependency required, LoadedRules before) {
        for (Need need : required.choices()) {
            Optional<Need> installed = plugins.stream()
                    .filter(plugin -> plugin.name().equals(need.name()))
                    .findFirst();
            if (installed.isPresent()) {
                return installed
                        .filter(plugin -> !plugin.meets(need))
                        .map(plugin -> "the rules require " + need + ", and such a node has " + plugin.version());
            }
        }
        boolean isThere = required.choices().stream()
                .anyMatch(need -> need.isShipped() || isOwn(need.name()) || before.usesUndeclared(need.name()));
        return isThere
                ? Optional.empty()
                : Optional.of("the rules require the plugin " + required.name() + ", which such a node lacks");
    }

    private Optional<Trouble> onLoading(LoadedRules checked, LoadedRules before) {
        Optional<PluginOffer> offer = own.flatMap(plugin -> checked.deployment().plugins().offers().stream()
                .filter(built -> built.name().equals(plugin.name())
                        && plugin.version().isPresent()
                        && Version.tolerant(built.version()).equals(plugin.version()))
                .findFirst()
                .or(plugin.offer));
        List<PluginOffer> offers = Stream.concat(
                        offer.stream(),
                        checked.deployment().plugins().offers().stream().filter(other -> !isOwn(other.name())))
                .map(PluginOffer::withoutVersion)
                .toList();
        LoadedRules there = load(checked.rules(), offers);
        // A Falco that fails on the rules wherever they are loaded is not the node's doing. One that only their new
        // base shuts out is.
        FalcoVersions lost = before.loading()
                .and(there.admitted())
                .without(checked.admitted().without(checked.loading()))
                .without(there.loading());
        if (!lost.isEmpty()) {
            Finding error = there.firstErrorOn(lost);
            return Optional.of(new Trouble(error.location().prefix() + error.message(), /* isCertain= */ true));
        }
        Map<String, Finding> missing = there.outsideNames();
        missing.keySet().removeAll(before.outsideNames().keySet());
        missing.keySet().removeAll(checked.outsideNames().keySet());
        // A node that needed other rules than those that are known may have these names too.
        return missing.values().stream()
                .findFirst()
                .map(name -> new Trouble(
                        name.location().prefix() + name.message() + " there",
                        base.isPresent() && before.outsideNames().isEmpty()))
                .or(() -> doubt(there, offer));
    }

    private Optional<Trouble> doubt(LoadedRules load, Optional<PluginOffer> offer) {
        if (base.isEmpty() && !load.standAlone()) {
            return Optional.of(new Trouble(
                    "that release does not record all of its base, and git does not have its commit here",
                    /* isCertain= */ false));
        }
        boolean usesUnknownFields =
                load.verdict().findings().stream().anyMatch(finding -> finding.id() == FindingId.RULES_UNCHECKED);
        return own.filter(any -> offer.isEmpty() && usesUnknownFields)
                .map(plugin -> new Trouble(
                        "the fields of that release of " + plugin.name() + " could not be read",
                        /* isCertain= */ false));
    }

    /** Loads rules as the node would, but without the fields of its own plugin unless those are among the offers. */
    public LoadedRules load(RulesFiles other, List<PluginOffer> offers) {
        return Deployment.of(other)
                .after(base.orElse(Base.UNKNOWN))
                .with(new Plugins(
                        offers,
                        Plugins.unversioned(own.stream().map(OwnPlugin::name)),
                        plugins.stream()
                                .filter(need -> OfficialArtifact.mayBePlugin(need.name()))
                                .toList()))
                .load();
    }

    private boolean isOwn(String plugin) {
        return own.filter(known -> known.name().equals(plugin)).isPresent();
    }

    private static List<String> texts(RulesFiles files) {
        return files.installed().stream().map(RulesFile::text).toList();
    }

    /** Such as "hello 1.0.0 and falco-rules 4.0.0", or empty text. */
    public String parts() {
        return Stream.concat(
                        own.stream()
                                .flatMap(plugin ->
                                        plugin.version().map(version -> plugin.name() + " " + version).stream()),
                        baseNames.stream().map(BaseRules::toString))
                .collect(joining(" and "));
    }
}
