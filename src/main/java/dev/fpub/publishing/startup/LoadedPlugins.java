package dev.fpub.publishing.startup;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toSet;

import dev.fpub.base.problem.Finding;
import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.Location;
import dev.fpub.base.version.Dependency;
import dev.fpub.base.version.Need;
import dev.fpub.base.version.Version;
import dev.fpub.lang.falco.BuiltIns;
import dev.fpub.lang.falco.Field;
import dev.fpub.lang.falco.KnownPlugins;
import dev.fpub.lang.falco.PluginOffer;
import dev.fpub.lang.rules.Cause;
import dev.fpub.publishing.host.HostedPlugin;
import dev.fpub.publishing.plugin.PluginSetup;
import dev.fpub.publishing.setup.Disk;
import dev.fpub.publishing.setup.Setting;
import dev.fpub.publishing.setup.Setup;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** The plugins that Falco loads. One that is missing is reported, and then counts as loaded, so that its fields raise no more errors. */
final class LoadedPlugins {
    private final Map<String, Plugin> byName = new LinkedHashMap<>();
    private final Setting config;
    private final List<HostedPlugin> atHand;
    private final Consumer<Finding> findings;
    private boolean isListKnown = true;

    private record Plugin(
            Optional<Version> version, Optional<HostedPlugin> hosted, Optional<PluginOffer> offer, Location location) {}

    /** {@code atHand} are the builds that flags and the project give, which tell the fields of the plugins of those names. */
    LoadedPlugins(Setting config, List<HostedPlugin> atHand, Consumer<Finding> findings) {
        this.config = config;
        this.atHand = atHand;
        this.findings = findings;
    }

    /** {@code mayLackLibraries} says that fpub does not know all that was installed. */
    void load(Disk disk, boolean mayLackLibraries) {
        Setting described = config.get("plugins");
        for (Setting entry : described.oneOrMany()) {
            if (!entry.get("name").isPresent() || !entry.get("library_path").isPresent()) {
                findings.accept(FindingId.CONFIG_REFUSED.at(
                        entry.location(),
                        "Falco exits, since this entry of `plugins` lacks a name or a library_path",
                        "Give it both."));
            }
        }
        Setting wanted = config.get("load_plugins");
        List<Setting> names = wanted.is(Setting.Shape.ABSENT)
                ? described.items().stream().map(entry -> entry.get("name")).toList()
                : wanted.oneOrMany();
        for (Setting name : names) {
            Optional<Setting> entry = described.named(name.text());
            if (entry.isEmpty()) {
                findings.accept(FindingId.PLUGIN_MISSING.at(
                        name.location(),
                        "Falco exits, since load_plugins names " + name.text() + ", and `plugins` does not describe it",
                        "Add `- {name: " + name.text() + ", library_path: lib" + name.text()
                                + ".so}` under `plugins`."));
            }
            Optional<Disk.Library> library = entry.map(known -> known.get("library_path"))
                    .filter(Setting::isPresent)
                    .flatMap(path -> library(path, name, disk, mayLackLibraries));
            Disk.Library loaded =
                    library.orElse(new Disk.Library(name.text(), Optional.empty(), List.of(), name.location()));
            if (byName.containsKey(loaded.name())) {
                findings.accept(FindingId.CONFIG_REFUSED.at(
                        name.location(),
                        "Falco exits, since it is to load the plugin " + loaded.name() + " twice",
                        "Name it once. The lists of the files in config_files add up."));
            }
            add(loaded, name.location());
        }
    }

    private Optional<Disk.Library> library(Setting written, Setting name, Disk disk, boolean mayLackLibraries) {
        String path = written.text().startsWith("/") ? written.text() : Setup.PLUGINS_FOLDER + "/" + written.text();
        Optional<Disk.Library> library =
                disk.file(path).filter(Disk.Library.class::isInstance).map(Disk.Library.class::cast);
        Optional<Cause> unseen = path.contains("${")
                ? Optional.of(new Cause(written.location(), "its path has a variable"))
                : disk.unseenAt(path);
        if (library.isEmpty() && unseen.isPresent()) {
            findings.accept(FindingId.DEPLOYMENT_UNCHECKED.at(
                    unseen.get().location(),
                    "fpub cannot see whether the plugin " + name.text() + " is there, since "
                            + unseen.get().reason(),
                    "Have it installed from a registry, or for a host give its files with --root DIR."));
        } else if (library.isEmpty() && !mayLackLibraries) {
            findings.accept(FindingId.PLUGIN_MISSING.at(
                    (written.isWritten() ? written : name).location(),
                    "Falco exits, since nothing installs " + path + ", the library of the plugin " + name.text(),
                    "Add the plugin to falcoctl's install.refs, or correct its library_path."));
        }
        return library;
    }

    private void add(Disk.Library library, Location location) {
        Optional<HostedPlugin> given = atHand.stream()
                .filter(plugin -> plugin.name().equals(library.name()))
                .findFirst();
        HostedPlugin installed =
                new HostedPlugin(library.name(), library.builds(), PluginSetup.NONE, /* isOwn= */ false);
        Optional<HostedPlugin> hosted = installed.offer().isPresent()
                ? Optional.of(given.map(
                                other -> new HostedPlugin(other.name(), library.builds(), other.setup(), other.isOwn()))
                        .orElse(installed))
                : given;
        byName.put(
                library.name(), new Plugin(library.version(), hosted, hosted.flatMap(HostedPlugin::offer), location));
    }

    /** For a deployment of which fpub has seen only a part: any official plugin may be loaded too. */
    void assumeMore() {
        isListKnown = false;
    }

    /** Compares the plugins with what the loaded files require. */
    void meet(List<Dependency> required) {
        Location list = config.get("load_plugins").location();
        for (Dependency entry : required) {
            List<Need> loaded = entry.choices().stream()
                    .filter(need -> byName.containsKey(need.name()))
                    .toList();
            if (loaded.isEmpty()) {
                String lack = "the rules require the plugin " + entry.name() + " "
                        + entry.need().version();
                findings.accept(
                        isListKnown
                                ? FindingId.PLUGIN_MISSING.at(
                                        list,
                                        "Falco exits, since " + lack + ", which it does not load",
                                        KnownPlugins.howToLoad(entry.name()))
                                : FindingId.DEPLOYMENT_UNCHECKED.at(
                                        list,
                                        lack + ", and fpub cannot see whether Falco loads it",
                                        "Give fpub all of the deployment's files, with the one that sets up this plugin."));
                add(new Disk.Library(entry.name(), Optional.empty(), List.of(), list), Location.NOWHERE);
            } else if (loaded.stream().noneMatch(this::isMet)) {
                Plugin plugin = requireNonNull(byName.get(loaded.get(0).name()));
                findings.accept(FindingId.RULES_UNMET_NEED.at(
                        plugin.location,
                        "Falco exits, since the rules require " + loaded.get(0) + ", and it loads version "
                                + Delivered.shown(plugin.version.orElseThrow()),
                        "Install a version of the plugin with the same major that is no lower."));
            }
        }
    }

    private boolean isMet(Need need) {
        return requireNonNull(byName.get(need.name()))
                .version
                .map(version -> need.semantic().map(version::meets).orElse(true))
                .orElse(true);
    }

    Set<String> names() {
        Stream<String> assumed = isListKnown
                ? Stream.empty()
                : KnownPlugins.all().stream().map(PluginOffer::name).filter(KnownPlugins::hasFields);
        return Stream.concat(byName.keySet().stream(), assumed).collect(toSet());
    }

    /** Without versions, which {@link #meet} has compared. */
    List<PluginOffer> offers() {
        return byName.values().stream()
                .flatMap(plugin -> plugin.offer.stream())
                .map(PluginOffer::withoutVersion)
                .toList();
    }

    List<HostedPlugin> hosted() {
        return byName.values().stream()
                .flatMap(plugin -> plugin.hosted.stream())
                .toList();
    }

    private Optional<PluginOffer> described(String name) {
        return Optional.ofNullable(byName.get(name)).flatMap(Plugin::offer).or(() -> KnownPlugins.named(name));
    }

    /** Whether fpub can tell the source of each, if it gives one. */
    boolean areAllKnown() {
        return isListKnown
                && byName.keySet().stream().allMatch(name -> described(name).isPresent());
    }

    /** System calls, and the source of each plugin that gives one. */
    List<String> sources() {
        return Stream.concat(
                        Stream.of(BuiltIns.SYSCALL),
                        byName.keySet().stream()
                                .flatMap(name -> described(name).stream())
                                .map(PluginOffer::source)
                                .filter(source -> !source.isEmpty()))
                .distinct()
                .toList();
    }

    /** The fields that the plugins suggest for the alerts of a source. */
    List<String> suggested(String source) {
        return byName.keySet().stream()
                .flatMap(name -> described(name).stream())
                .filter(plugin -> plugin.serves(source))
                .flatMap(plugin -> Stream.concat(
                                KnownPlugins.suggestedBy(plugin.name()).stream(),
                                plugin.fields().values().stream()
                                        .filter(field -> field.is(Field.Flag.SUGGESTED))
                                        .map(Field::name))
                        .distinct())
                .toList();
    }

    void warnOfSourcesOnEveryNode() {
        byName.forEach(
                (name, plugin) -> described(name)
                        .filter(offer -> !offer.source().isEmpty() && !plugin.location.equals(Location.NOWHERE))
                        .ifPresent(
                                offer -> findings.accept(
                                        FindingId.SOURCE_IN_DAEMONSET.at(
                                                plugin.location,
                                                "Falco runs on every node, so every node opens the source of " + name
                                                        + ", and may alert on the same events",
                                                "Run the plugin in a Falco of its own, with `controller: {kind: deployment}`. If each node has its own events, waive this."))));
    }
}
