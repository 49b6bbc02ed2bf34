package dev.fpub.publishing.deployment;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Finding;
import dev.fpub.base.problem.Location;
import dev.fpub.base.problem.Log;
import dev.fpub.base.tasks.Memo;
import dev.fpub.base.tasks.Parallel;
import dev.fpub.base.version.Dependency;
import dev.fpub.base.version.Version;
import dev.fpub.lang.falco.FalcoChoice;
import dev.fpub.lang.falco.PluginOffer;
import dev.fpub.lang.loader.Base;
import dev.fpub.lang.loader.Deployment;
import dev.fpub.lang.loader.LoadedRules;
import dev.fpub.lang.loader.Plugins;
import dev.fpub.lang.rules.EditedFile;
import dev.fpub.lang.rules.FalcoConfig;
import dev.fpub.lang.rules.RulesFiles;
import dev.fpub.lang.source.RulesFile;
import dev.fpub.publishing.artifact.BaseRules;
import dev.fpub.publishing.contents.ContentReader;
import dev.fpub.publishing.contents.Contents;
import dev.fpub.publishing.host.HostSettings;
import dev.fpub.publishing.host.HostedPlugin;
import dev.fpub.publishing.host.PluginHost;
import dev.fpub.publishing.index.OfficialArtifact;
import dev.fpub.publishing.plugin.Binary;
import dev.fpub.publishing.plugin.Offers;
import dev.fpub.publishing.plugin.PluginLoader;
import dev.fpub.publishing.plugin.PluginSetup;
import dev.fpub.publishing.project.DeploymentSettings;
import dev.fpub.publishing.project.LockFile;
import dev.fpub.publishing.remote.BaseReader;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Makes a {@link Deployment} of what a command's flags and fpub.yaml name, and asks a real Falco about it if one is given. */
public final class DeploymentReader {
    private final DeploymentSettings flags;
    private final Optional<FalcoProgram> program;
    private final BaseReader bases;
    private final Memo<String, Contents> pluginFiles;
    private final HostSettings hosting;
    private final ConfigFlags configs;
    private final ContentReader reader;
    private final Log log;
    private final Optional<EditedFile> edit;

    /**
     * Where rules come from, and what comes with them.
     *
     * @param settings what fpub.yaml says
     * @param dependencies what the release depends on, besides what its rules state
     * @param loginHost the registry that the release is for, or empty text
     */
    record Origin(
            DeploymentSettings settings, List<OwnPlugin> plugins, List<Dependency> dependencies, String loginHost) {}

    public DeploymentReader(
            DeploymentSettings flags,
            Optional<FalcoProgram> program,
            BaseReader bases,
            ContentReader reader,
            HostSettings hosting,
            ConfigFlags configs) {
        this(flags, program, bases, reader, hosting, configs, Optional.empty());
    }

    private DeploymentReader(
            DeploymentSettings flags,
            Optional<FalcoProgram> program,
            BaseReader bases,
            ContentReader reader,
            HostSettings hosting,
            ConfigFlags configs,
            Optional<EditedFile> edit) {
        this.edit = edit;
        this.flags = flags;
        this.hosting = hosting;
        this.configs = configs;
        this.program = program;
        this.bases = bases;
        this.reader = reader;
        this.log = reader.log();
        this.pluginFiles = new Memo<>(name -> readPlugin(bases.directory().resolve(name), reader));
    }

    public Log log() {
        return log;
    }

    public Optional<PluginLoader> loader() {
        return reader.loader();
    }

    public BaseReader bases() {
        return bases;
    }

    /** The same with other releases of the bases. */
    public DeploymentReader under(Optional<LockFile> lock) {
        return new DeploymentReader(flags, program, bases.under(lock), reader, hosting, configs, edit);
    }

    /** The same as if a file had been edited. */
    DeploymentReader after(EditedFile edited) {
        return new DeploymentReader(flags, program, bases, reader, hosting, configs, Optional.of(edited));
    }

    RulesFile edited(RulesFile file) {
        return edit.map(known -> known.insteadOf(file)).orElse(file);
    }

    RulesFiles edited(RulesFiles rules) {
        return edit.map(known -> known.insteadOf(rules)).orElse(rules);
    }

    /** The releases of the base that rules for this registry are checked on, whether or not a lock has them. */
    public List<BaseRules> checkedBase(DeploymentSettings settings, String loginHost) {
        return bases.resolved(base(settings), loginHost);
    }

    /** The base that the flags or the settings name. */
    public List<BaseRules> base(DeploymentSettings settings) {
        return bases.pinned(flags.or(settings).base().orElse(List.of()));
    }

    public FalcoChoice falco(DeploymentSettings settings) {
        return flags.falco().or(settings.falco());
    }

    public HostSettings hosting() {
        return hosting;
    }

    /** Rules outside a project, beside the plugins that were given with them. */
    public DeployedRules ofFiles(String name, RulesFiles rules, Location location, List<OwnPlugin> plugins) {
        return load(name, rules, location, new Origin(DeploymentSettings.NONE, plugins, List.of(), ""));
    }

    /** Rules outside a project that are about to be published to the host. */
    public DeployedRules ofRelease(
            String name, RulesFiles rules, Location location, List<Dependency> dependencies, String host) {
        return load(name, rules, location, new Origin(DeploymentSettings.NONE, List.of(), dependencies, host));
    }

    DeployedRules load(String name, RulesFiles rules, Location location, Origin origin) {
        DeploymentSettings settings = flags.or(origin.settings());
        origin.plugins().stream()
                .filter(OwnPlugin::awaitsVersion)
                .flatMap(plugin -> plugin.contents().flatMap(Contents::info).stream())
                .forEach(info -> log.notice(info.name() + " reports " + info.version() + ", so the version of it that "
                        + name + " needs is checked only with a tag or --version"));
        Plugins plugins = plugins(origin);
        Deployment deployment = Deployment.of(edited(rules))
                .after(readBase(settings, rules.files(), origin.loginHost()))
                .with(plugins)
                .on(settings.falco())
                .with(FalcoConfig.matching(settings.matchesAll()));
        List<BaseRules> base = base(settings);
        LoadedRules loaded = deployment.load(location).besides(bases.lockFindings(base, origin.loginHost()));
        return new DeployedRules(
                name,
                answered(loaded, () -> atHand(origin), location),
                base,
                location,
                () -> new PluginHost(atHand(origin), hosting));
    }

    /** The files of the base that the flags or the settings name, without those that are among {@code own}. */
    public Base readBase(DeploymentSettings settings, List<RulesFile> own, String loginHost) {
        return bases.read(
                flags.or(settings).base(),
                namesBase() ? BaseReader.NamedBy.FLAG : BaseReader.NamedBy.PROJECT,
                own,
                loginHost);
    }

    public boolean namesBase() {
        return flags.base().isPresent();
    }

    /** The plugins that the flags and the settings name. */
    public Plugins plugins(DeploymentSettings settings) {
        return plugins(new Origin(settings, List.of(), List.of(), ""));
    }

    Plugins plugins(Origin origin) {
        List<Contents> given =
                Parallel.map(flags.or(origin.settings()).pluginFiles(), file -> pluginFiles.get(file.path()));
        Map<String, PluginOffer> offers = new LinkedHashMap<>();
        Map<String, Optional<Version>> own = new TreeMap<>();
        for (OwnPlugin plugin : origin.plugins()) {
            plugin.name().ifPresent(known -> own.put(known, plugin.effectiveVersion()));
        }
        Stream<Contents> built = origin.plugins().stream().flatMap(plugin -> plugin.contents().stream());
        for (Contents plugin : Stream.concat(built, given.stream()).toList()) {
            Optional<PluginOffer> offer = Offers.of(plugin.binaries());
            offer.ifPresent(known -> offers.putIfAbsent(known.name(), known));
            if (offer.isEmpty() && (given.contains(plugin) || own.isEmpty())) {
                own.putIfAbsent(plugin.binaries().get(0).file().name().replaceAll("^lib|\\.so$", ""), Optional.empty());
            }
        }
        origin.plugins().stream()
                .filter(OwnPlugin::awaitsVersion)
                .flatMap(plugin -> plugin.contents().flatMap(Contents::info).stream())
                .forEach(info -> offers.computeIfPresent(info.name(), (any, offer) -> offer.withoutVersion()));
        return new Plugins(
                List.copyOf(offers.values()),
                own,
                Dependency.choicesOf(origin.dependencies())
                        .filter(need -> OfficialArtifact.mayBePlugin(need.name()))
                        .toList());
    }

    /** What the real Falco says to a plugin on its own, if one is given. */
    public List<Finding> answerOn(HostedPlugin plugin) {
        return program.map(falco -> falco.answerOn(plugin)).orElse(List.of());
    }

    /** With the answer of the real Falco, if one is given. */
    LoadedRules answered(LoadedRules loaded, Supplier<List<HostedPlugin>> plugins, Location location) {
        return program.map(falco -> loaded.answeredBy(falco.answerOn(loaded, plugins.get(), location)))
                .orElse(loaded);
    }

    /** Starts to load the plugins that flags name, for a caller that has rules to read first. */
    void preparePlugins() {
        flags.pluginFiles().forEach(file -> pluginFiles.prepare(file.path()));
    }

    /** Whether a flag names a plugin. */
    boolean namesPlugin() {
        return !flags.pluginFiles().isEmpty();
    }

    /** Of several plugins with one name, the author's own counts, and then the flag's. */
    List<HostedPlugin> atHand(Origin origin) {
        Map<String, HostedPlugin> byName = new LinkedHashMap<>();
        for (OwnPlugin own : origin.plugins()) {
            HostedPlugin plugin = own.contents()
                    .map(contents -> HostedPlugin.of(contents.binaries(), own.setup(), /* isOwn= */ true))
                    .orElseGet(() ->
                            new HostedPlugin(own.name().orElseThrow(), List.of(), own.setup(), /* isOwn= */ true));
            byName.putIfAbsent(plugin.name(), plugin);
        }
        for (DeploymentSettings.PluginFile file : flags.or(origin.settings()).pluginFiles()) {
            HostedPlugin plugin = HostedPlugin.of(
                    pluginFiles.get(file.path()).binaries(),
                    new PluginSetup(file.initConfig(), ""),
                    /* isOwn= */ false);
            byName.merge(plugin.name(), plugin, HostedPlugin::or);
        }
        return configs.applyTo(List.copyOf(byName.values()), log);
    }

    private static Contents readPlugin(Path file, ContentReader reader) {
        Contents plugin = reader.plugin(file);
        Binary binary = plugin.binaries().get(0);
        if (!binary.exportsPluginSymbols()) {
            throw Failure.usage(
                    binary.location(),
                    "this is not a Falco plugin",
                    "Give --plugin or plugin-files the plugin's shared library.");
        }
        binary.loadFindings()
                .forEach(finding -> reader.log().notice(finding.location().prefix() + finding.message()));
        return plugin;
    }
}
