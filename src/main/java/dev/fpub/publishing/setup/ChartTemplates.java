package dev.fpub.publishing.setup;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Finding;
import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.Location;
import dev.fpub.base.problem.Log;
import dev.fpub.base.version.Version;
import dev.fpub.lang.falco.BuiltIns;
import dev.fpub.lang.falco.FalcoChoice;
import dev.fpub.lang.rules.Cause;
import dev.fpub.lang.source.ChartKeys;
import dev.fpub.lang.source.Node;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Does with values what the templates of Falco's chart do, as far as that bears on the rules. */
final class ChartTemplates {
    private static final String INSTALL_REFS = "falcoctl.config.artifact.install.refs";
    private static final String ALLOWED_TYPES = "falcoctl.config.artifact.allowedTypes";
    private static final String LOAD_PLUGINS = "falco.load_plugins";
    private static final String PLUGINS = "falco.plugins";
    private static final int FIRST_WITH_FALCOCTL = 3;

    private final HelmRelease release;
    private final Location location;
    private final List<Finding> findings = new ArrayList<>();
    private Setting values;

    private ChartTemplates(HelmRelease release) {
        this.release = release;
        this.location = Location.of(release.source().file().yaml().name());
        this.findings.addAll(release.findings());
        this.values = release.values().stream()
                .reduce(Setting.ofData(Map.of(), location), (earlier, later) -> later.over(earlier));
    }

    static Setup render(HelmRelease release, SetupReader.Flags flags, Cluster cluster, Log log) {
        return new ChartTemplates(release).render(flags, cluster, log);
    }

    /** Whether a value that fpub cannot see could change which rules run. An output's address cannot. */
    static boolean bearsOnRules(String path) {
        return path.matches(
                "(customRules|falcoctl\\.config|driver\\.enabled|collectors|extra\\.args|image\\.tag|falco\\.(rule|priority|append_output|static_fields|base_syscalls|load_plugins)).*");
    }

    private Setup render(SetupReader.Flags flags, Cluster cluster, Log log) {
        Optional<FalcoChoice> named = flags.falco().isEmpty()
                ? Container.falco(values.get("image.tag"), findings::add)
                : Optional.of(flags.falco());
        Chart chart = flags.chart()
                .map(version -> Setting.ofData(version, location))
                .or(release::chart)
                .map(this::chart)
                .orElseGet(() -> assumed(named, log));
        FalcoChoice falco = named.orElseGet(() -> FalcoChoice.parse(chart.falco()));
        Setting defaults = Setting.ofData(chart.defaults(), location);
        values = values.over(defaults);
        ValuesCheck check = new ValuesCheck(values, chart, findings::add);
        if (!check.run()) {
            // What else is wrong is judged as it will be once those lines are gone.
            values = release.values().stream()
                    .reduce(defaults, (earlier, later) -> withoutNulls(later).over(earlier));
        }
        addPlugins(chart, new ValuesCheck(values, chart, findings::add));

        Container container = new Container(location);
        Optional<Installer.Falcoctl> falcoctl = falcoctl(container);
        mount(container, chart, cluster);
        return new Setup(
                location,
                falco,
                container.disk(),
                arguments(),
                Container.variables(values.get("extra.env")),
                new Installer(falcoctl, container.imageRules(falco)),
                Optional.of(values.get("controller.kind"))
                        .filter(kind -> kind.text().equals("daemonset"))
                        .map(Setting::location),
                findings);
    }

    private static Setting withoutNulls(Setting setting) {
        Map<String, Setting> fields = new LinkedHashMap<>();
        setting.fields().forEach((key, value) -> {
            if (value.isPresent()) {
                fields.put(key, withoutNulls(value));
            }
        });
        return new Setting(
                setting.shape(), setting.text(), setting.items(), fields, setting.location(), setting.node());
    }

    private Chart chart(Setting version) {
        return Chart.matching(version.text()).orElseGet(() -> {
            Optional<Version> older =
                    Version.tolerant(version.text()).filter(Chart.oldest().version()::isAbove);
            if (older.filter(named -> named.major() < FIRST_WITH_FALCOCTL).isPresent()) {
                throw Failure.usage(
                        version.location(),
                        "the chart " + version.text()
                                + " is from before falcoctl, and fpub cannot tell what its values mean",
                        "Give fpub what `helm template` prints. To see what an upgrade would do, add --chart "
                                + Chart.newest() + ".");
            }
            Chart nearest = older.isPresent() ? Chart.oldest() : Chart.newest();
            findings.add(FindingId.DEPLOYMENT_UNCHECKED.at(
                    version.location(),
                    "fpub knows the charts from " + Chart.oldest() + " to " + Chart.newest() + ", and not '"
                            + version.text() + "', so it judged the values on " + nearest,
                    "Give fpub what `helm template` prints, which it reads exactly."));
            return nearest;
        });
    }

    private Chart assumed(Optional<FalcoChoice> falco, Log log) {
        Chart chart = falco.map(Setup::release).flatMap(Chart::newestWith).orElseGet(Chart::newest);
        log.notice(location.prefix() + "nothing names the chart's version, so the values are judged on " + chart
                + ", the newest with Falco " + chart.falco()
                + "; name yours with --chart, or with `chart` in fpub.yaml");
        return chart;
    }

    private void addPlugins(Chart chart, ValuesCheck check) {
        Setting driver = values.get("driver.enabled");
        if (driver.isTruthy() && values.get("collectors.kubernetes.enabled").isTruthy()) {
            addPlugin("k8smeta", values.get("collectors.kubernetes"), check);
        }
        if (chart.container().isEmpty()) {
            return;
        }
        Setting engine = values.get("collectors.containerEngine");
        boolean hasLegacy = !chart.isAtLeast("7.0.0")
                && Stream.of("docker", "containerd", "crio")
                        .anyMatch(name ->
                                values.get("collectors." + name + ".enabled").isTruthy());
        Optional<Setting> off = Stream.concat(
                        Stream.of(driver, values.get("collectors.enabled")),
                        hasLegacy ? Stream.empty() : Stream.of(engine.get("enabled")))
                .filter(enabled -> !enabled.isTruthy())
                .findFirst();
        if (off.isPresent()) {
            // Rules that need the plugin are then reported on the line that took it away.
            Setting loaded = values.get(LOAD_PLUGINS);
            values = loaded.isWritten()
                    ? values
                    : values.with(LOAD_PLUGINS, off.get().withItems(loaded.items()));
            return;
        }
        if (hasLegacy && engine.get("enabled").isTruthy()) {
            check.refuse(
                    engine.isWritten() ? engine : values.get("collectors"),
                    "the chart " + chart
                            + " refuses collectors.containerEngine beside collectors.docker, .containerd or .crio",
                    "Set `enabled: false` under those three.");
        }
        addPlugin(BuiltIns.CONTAINER_PLUGIN, engine, check);
    }

    /** The chart does not load a plugin that the values describe themselves. */
    private void addPlugin(String name, Setting collector, ValuesCheck check) {
        if (values.get(PLUGINS).named(name).isEmpty()) {
            append(PLUGINS, Setting.ofData(Chart.plugin(name), collector.location()), check);
            append(LOAD_PLUGINS, Setting.ofData(name, collector.location()), check);
        }
        append(INSTALL_REFS, collector.get("pluginRef"), check);
        append(ALLOWED_TYPES, Setting.ofData("plugin", collector.location()), check);
    }

    private void append(String path, Setting item, ValuesCheck check) {
        check.needsList(path);
        Setting list = values.get(path);
        Set<String> seen = new HashSet<>();
        values = values.with(
                path,
                list.withItems(Stream.concat(list.oneOrMany().stream(), Stream.of(item))
                        .filter(each -> each.text().isEmpty() || seen.add(each.text()))
                        .toList()));
    }

    /** While falcoctl runs, its empty volumes hide the image's rules and plugins. */
    private Optional<Installer.Falcoctl> falcoctl(Container container) {
        boolean installs = values.get("falcoctl.artifact.install.enabled").isTruthy();
        boolean follows = values.get("falcoctl.artifact.follow.enabled").isTruthy();
        if (!installs && !follows) {
            return Optional.empty();
        }
        List<String> types = values.get(ALLOWED_TYPES).texts();
        Optional<String> rulesFolder = types.contains("rulesfile") ? Optional.of(Setup.FOLDER) : Optional.empty();
        Optional<String> pluginsFolder =
                types.contains("plugin") ? Optional.of(Setup.PLUGINS_FOLDER) : Optional.empty();
        rulesFolder.ifPresent(container::mountEmpty);
        pluginsFolder.ifPresent(container::mountEmpty);
        for (Setting other : values.get("extra.initContainers").items()) {
            Cause cause = new Cause(
                    other.location(), "the init container " + other.get("name").text() + " may write there");
            other.get("volumeMounts")
                    .named("rulesfiles-install-dir")
                    .flatMap(mount -> rulesFolder)
                    .ifPresent(folder -> container.disk().obscure(folder, cause));
            other.get("volumeMounts")
                    .named("plugins-install-dir")
                    .flatMap(mount -> pluginsFolder)
                    .ifPresent(folder -> container.disk().obscure(folder, cause));
        }
        return Optional.of(Installer.Falcoctl.of(
                values.get("falcoctl.config"),
                installs ? Optional.of(values.get("falcoctl.artifact.install")) : Optional.empty(),
                follows ? Optional.of(values.get("falcoctl.artifact.follow")) : Optional.empty(),
                rulesFolder,
                pluginsFolder));
    }

    private void mount(Container container, Chart chart, Cluster cluster) {
        container.disk().put(Setup.CONFIG_FILE, new Disk.Config(falcoYaml(chart), location));
        Setting custom = values.get(ChartKeys.CUSTOM_RULES);
        if (custom.isTruthy()) {
            container.mountEmpty(Setup.RULES_FOLDER);
        }
        custom.fields().forEach((name, text) -> {
            if (text.is(Setting.Shape.TEXT)) {
                container
                        .disk()
                        .put(
                                Setup.RULES_FOLDER + "/" + name.replace('/', '_'),
                                Disk.Text.of(text.asFile(name), Node.Origin.OWN, text.location()));
            }
        });
        values.get("mounts.volumeMounts").items().stream()
                .sorted(Comparator.comparing(mount -> mount.get("mountPath").text()))
                .forEach(mount -> container.mount(
                        mount,
                        values.get("mounts.volumes")
                                .named(mount.get("name").text())
                                .orElse(mount.field("")),
                        cluster,
                        release.source()));
    }

    /** A null has removed its key, and the keys that belong to the chart have their own finding. */
    private Setting falcoYaml(Chart chart) {
        Setting falco = withoutNulls(values.get("falco"));
        Map<String, Setting> fields = new LinkedHashMap<>(falco.fields());
        fields.keySet().removeIf(key -> ValuesCheck.isMisplaced(key) || key.equals("podHostname"));
        // With a driver, the chart writes its own engine.
        fields.keySet()
                .removeIf(key ->
                        key.equals("engine") && values.get("driver.enabled").isTruthy());
        // A null stays where the chart has no default to remove, and Falco then has both spellings.
        Stream.of("rules_files", "rules_file")
                .filter(key -> !key.equals(chart.rulesKey())
                        && values.get("falco").field(key).is(Setting.Shape.NULL))
                .forEach(key -> fields.put(key, values.get("falco").field(key)));
        Setting config = new Setting(falco.shape(), "", List.of(), fields, falco.location(), falco.node());
        return values.get("falcosidekick.enabled").isTruthy()
                ? Setting.ofData(
                                Map.of("http_output", Map.of("enabled", true, "url", "http://falcosidekick")), location)
                        .over(config)
                : config;
    }

    private List<Setting> arguments() {
        Setting driver = values.get("driver.enabled");
        List<Setting> own =
                driver.isTruthy() ? List.of() : List.of(driver.saying("--disable-source=" + BuiltIns.SYSCALL));
        return Stream.concat(own.stream(), values.get("extra.args").items().stream())
                .toList();
    }
}
