package dev.fpub.command.check;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Location;
import dev.fpub.base.problem.Log;
import dev.fpub.base.tasks.Memo;
import dev.fpub.base.tasks.Parallel;
import dev.fpub.base.version.Dependency;
import dev.fpub.base.version.Version;
import dev.fpub.lang.falco.FalcoChoice;
import dev.fpub.lang.falco.PluginOffer;
import dev.fpub.lang.loader.Environment;
import dev.fpub.lang.loader.LoadResult;
import dev.fpub.lang.rules.RulesFiles;
import dev.fpub.lang.testing.LoadedRulesfile;
import dev.fpub.publishing.artifact.BaseRules;
import dev.fpub.publishing.check.BuildsCheck;
import dev.fpub.publishing.check.PluginCheck;
import dev.fpub.publishing.check.PluginClaims;
import dev.fpub.publishing.check.RulesCheck;
import dev.fpub.publishing.check.Subject;
import dev.fpub.publishing.contents.ContentReader;
import dev.fpub.publishing.contents.Contents;
import dev.fpub.publishing.host.HostSettings;
import dev.fpub.publishing.host.HostedPlugin;
import dev.fpub.publishing.host.PluginHost;
import dev.fpub.publishing.index.OfficialArtifact;
import dev.fpub.publishing.plugin.Binary;
import dev.fpub.publishing.plugin.Offers;
import dev.fpub.publishing.plugin.PluginProbe;
import dev.fpub.publishing.plugin.PluginSetup;
import dev.fpub.publishing.project.LockFile;
import dev.fpub.publishing.project.ValidationSettings;
import dev.fpub.publishing.remote.BaseReader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Loads a command's rules with what its flags and fpub.yaml name, and asks a real Falco if one is given. */
public final class Validation {
    private final ValidationSettings flags;
    private final Optional<FalcoProgram> program;
    private final BaseReader bases;
    private final Memo<String, Contents> pluginFiles;
    private final HostSettings hosting;
    private final ConfigFlags configs;
    private final ContentReader reader;
    private final Log log;

    /**
     * Where rules come from, and what comes with them.
     *
     * @param settings what fpub.yaml says
     * @param dependencies what the release depends on, besides what its rules state
     * @param loginHost the registry that the release is for, or empty text
     */
    public record Setting(
            ValidationSettings settings, List<OwnPlugin> plugins, List<Dependency> dependencies, String loginHost) {}

    public Validation(
            ValidationSettings flags,
            Optional<FalcoProgram> program,
            BaseReader bases,
            ContentReader reader,
            HostSettings hosting,
            ConfigFlags configs) {
        this.flags = flags;
        this.hosting = hosting;
        this.configs = configs;
        this.program = program;
        this.bases = bases;
        this.reader = reader;
        this.log = reader.log();
        this.pluginFiles = new Memo<>(name -> readPlugin(bases.directory().resolve(name), reader));
    }

    Log log() {
        return log;
    }

    public Optional<PluginProbe> loader() {
        return reader.loader();
    }

    public BaseReader bases() {
        return bases;
    }

    /** The same with other releases of the bases. */
    public Validation under(Optional<LockFile> lock) {
        return new Validation(flags, program, bases.under(lock), reader, hosting, configs);
    }

    /** The releases of the base that rules for this registry are checked on, whether or not a lock has them. */
    public List<BaseRules> checkedBase(ValidationSettings settings, String loginHost) {
        return bases.resolved(base(settings), loginHost);
    }

    /** The base that the flags or the settings name. */
    public List<BaseRules> base(ValidationSettings settings) {
        return bases.pinned(flags.or(settings).base().orElse(List.of()));
    }

    public FalcoChoice falco(ValidationSettings settings) {
        return flags.falco().or(settings.falco());
    }

    public RulesCheck rules(String name, RulesFiles rules, Location location, Setting setting) {
        ValidationSettings settings = flags.or(setting.settings());
        List<Contents> given = Parallel.map(settings.pluginFiles(), file -> pluginFiles.get(file.path()));
        List<Contents> plugins = Stream.concat(
                        setting.plugins().stream().flatMap(plugin -> plugin.contents().stream()), given.stream())
                .toList();
        Map<String, PluginOffer> offers = new LinkedHashMap<>();
        Map<String, Optional<Version>> own = new TreeMap<>();
        setting.plugins()
                .forEach(plugin -> plugin.name().ifPresent(known -> own.put(known, plugin.effectiveVersion())));
        for (Contents plugin : plugins) {
            Optional<PluginOffer> offer = Offers.of(plugin.binaries());
            offer.ifPresent(known -> offers.putIfAbsent(known.name(), known));
            if (offer.isEmpty() && (given.contains(plugin) || own.isEmpty())) {
                own.putIfAbsent(plugin.binaries().get(0).file().name().replaceAll("^lib|\\.so$", ""), Optional.empty());
            }
        }
        setting.plugins().stream()
                .filter(OwnPlugin::awaitsVersion)
                .flatMap(plugin -> plugin.contents().flatMap(Contents::info).stream())
                .forEach(info -> {
                    log.notice(info.name() + " reports " + info.version() + ", so the version of it that " + name
                            + " needs is checked only with a tag or --version");
                    offers.computeIfPresent(info.name(), (any, offer) -> offer.withoutVersion());
                });
        Environment environment = new Environment(
                bases.read(
                        settings.base(),
                        flags.base().isPresent() ? BaseReader.NamedBy.FLAG : BaseReader.NamedBy.PROJECT,
                        rules.files(),
                        setting.loginHost()),
                List.copyOf(offers.values()),
                own,
                Dependency.choicesOf(setting.dependencies())
                        .filter(need -> OfficialArtifact.mayBePlugin(need.name()))
                        .toList());
        LoadResult loaded = LoadResult.of(rules, environment, settings.falco(), location)
                .besides(bases.lockFindings(base(setting.settings()), setting.loginHost()));

        LoadResult load = settings.matchesAll() ? loaded.matchingAll() : loaded;
        return new RulesCheck(
                name,
                program.map(falco -> falco.answerOn(load, atHand(setting), location))
                        .map(load::answeredBy)
                        .orElse(load),
                base(setting.settings()),
                location);
    }

    /** Rules that {@link #rules} has loaded with these settings, ready to evaluate. */
    public LoadedRulesfile evaluable(RulesCheck rules, Setting setting) {
        return LoadedRulesfile.of(
                        rules.name(),
                        rules.load(),
                        falco(setting.settings()),
                        setting.settings().matchesAll())
                .runBy(new PluginHost(atHand(setting), hosting));
    }

    /** A plugin's subject, what comes of starting it, and what a real Falco says to it if one is given. */
    public List<Subject> plugin(Contents contents, PluginClaims claims, PluginSetup setup) {
        HostedPlugin plugin = HostedPlugin.of(contents.binaries(), setup, /* isOwn= */ true);
        List<Subject> subjects =
                new ArrayList<>(List.of(new PluginCheck(contents, claims), BuildsCheck.of(contents, claims)));
        subjects.addAll(new PluginStart(plugin, claims.falco(), hosting)
                .subjects(reader.loader().isPresent()));
        program.ifPresent(falco -> falco.answerOn(plugin).forEach(finding -> subjects.add(Subject.found(finding))));
        return subjects;
    }

    /** Whether a flag names a plugin. */
    boolean namesPlugin() {
        return !flags.pluginFiles().isEmpty();
    }

    /** Of several plugins with one name, the author's own counts, and then the flag's. */
    private List<HostedPlugin> atHand(Setting setting) {
        Map<String, HostedPlugin> byName = new LinkedHashMap<>();
        for (OwnPlugin own : setting.plugins()) {
            HostedPlugin plugin = own.contents()
                    .map(contents -> HostedPlugin.of(contents.binaries(), own.setup(), /* isOwn= */ true))
                    .orElseGet(() ->
                            new HostedPlugin(own.name().orElseThrow(), List.of(), own.setup(), /* isOwn= */ true));
            byName.putIfAbsent(plugin.name(), plugin);
        }
        for (ValidationSettings.PluginFile file : flags.or(setting.settings()).pluginFiles()) {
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
