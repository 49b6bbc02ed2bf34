package dev.fpub.publishing.deployment;

import dev.fpub.base.files.AtomicFile;
import dev.fpub.base.files.Content;
import dev.fpub.base.files.RealPath;
import dev.fpub.base.files.Temporary;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Finding;
import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.Location;
import dev.fpub.base.tasks.Program;
import dev.fpub.base.version.Dependency;
import dev.fpub.base.yaml.JsonObject;
import dev.fpub.lang.falco.BuiltIns;
import dev.fpub.lang.loader.LoadedRules;
import dev.fpub.lang.loader.Verdict;
import dev.fpub.lang.rules.FalcoConfig;
import dev.fpub.lang.rules.RulesFiles;
import dev.fpub.lang.source.RulesFile;
import dev.fpub.publishing.host.HostedPlugin;
import dev.fpub.publishing.plugin.PluginSetup;
import dev.fpub.publishing.plugin.Variables;
import dev.fpub.registry.oci.Platform;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** A real Falco, which is asked to validate rules with their plugins loaded. */
public record FalcoProgram(Path program, Path directory, Map<String, String> environment) {
    private static final Duration LIMIT = Duration.ofMinutes(2);

    public static FalcoProgram at(String name, Path directory, Map<String, String> environment) {
        Path file = Optional.of(directory.resolve(name))
                .filter(path -> Files.isRegularFile(path) && Files.isExecutable(path))
                .or(() -> name.contains("/") ? Optional.empty() : Program.find(name, environment))
                .orElseThrow(() -> Failure.usage(
                        "--falco-program " + name + " is not a program", "Give the path of a falco binary."));
        return new FalcoProgram(file.toAbsolutePath(), directory, environment);
    }

    /** What Falco says to a plugin on its own. */
    List<Finding> answerOn(HostedPlugin plugin) {
        if (plugin.hostBuild().isEmpty()) {
            return List.of(FindingId.FALCO_UNCHECKED.at(
                    plugin.location(),
                    "the plugin has no " + Platform.host() + " build for the given Falco to load",
                    "Run the check where it has one."));
        }
        Program.Outcome outcome = validate(List.of(Content.of("[]\n")), List.of(plugin), Set.of(), FalcoConfig.DEFAULT);
        return outcome.succeeded()
                ? List.of()
                : List.of(FalcoAnswer.stopped(outcome, List.of(plugin), plugin.location()));
    }

    Verdict.Answer answerOn(LoadedRules load, List<HostedPlugin> plugins, Location location) {
        List<RulesFile> files = load.deployment().installed();
        Set<String> wanted = new LinkedHashSet<>(List.of(BuiltIns.CONTAINER_PLUGIN));
        RulesFiles.of(files).dependencies().forEach(dependency -> wanted.add(dependency.name()));
        load.deployment().plugins().offers().forEach(plugin -> wanted.remove(plugin.name()));
        Set<String> lacking =
                wanted.stream().filter(name -> installed(name).isEmpty()).collect(Collectors.toSet());
        Program.Outcome outcome = validate(
                files.stream().map(RulesFile::content).toList(),
                plugins,
                wanted,
                load.deployment().config());
        return new FalcoAnswer(load, files, plugins, lacking, location).of(outcome);
    }

    /** The files are copied under their numbers, since some come from archives or registries. */
    private Program.Outcome validate(
            List<Content> rules, List<HostedPlugin> plugins, Set<String> installedPlugins, FalcoConfig config) {
        try (Temporary scratch = Temporary.folder()) {
            Map<String, JsonObject> entries = new LinkedHashMap<>();
            installedPlugins.forEach(name ->
                    installed(name).ifPresent(file -> entries.put(name, entry(name, file, PluginSetup.NONE))));
            for (HostedPlugin plugin : plugins) {
                Path copy = scratch.path().resolve("plugin-" + entries.size() + ".so");
                plugin.hostBuild().ifPresent(build -> {
                    AtomicFile.replace(copy, build.file().content());
                    entries.put(plugin.name(), entry(plugin.name(), copy, plugin.setup()));
                });
            }
            JsonObject statics = new JsonObject();
            config.staticFields()
                    .forEach((field, value) -> statics.put(field.substring(field.indexOf('.') + 1), value.orElse("")));
            JsonObject configuration = configuration(entries);
            if (!config.staticFields().isEmpty()) {
                configuration.put("static_fields", statics);
            }
            Path settings = Files.writeString(scratch.path().resolve("falco.yaml"), configuration.toString());
            List<String> command = new ArrayList<>(List.of(program.toString(), "-c", settings.toString()));
            for (int i = 0; i < rules.size(); i++) {
                Path copy = scratch.path().resolve(FalcoAnswer.nameOf(i));
                AtomicFile.replace(copy, rules.get(i));
                command.addAll(List.of("-V", copy.toString()));
            }
            // Falco runs the plugins, so it gets none of this process's credentials.
            Map<String, String> passed =
                    new Variables(environment).usedIn("${PATH} ${LD_LIBRARY_PATH} " + configuration(entries));
            // A path in a plugin's configuration starts at the project's folder.
            return new Program(command, passed, directory, LIMIT).run("");
        } catch (IOException e) {
            throw Failure.disk("run", program.toString(), e);
        }
    }

    private static JsonObject entry(String name, Path library, PluginSetup setup) {
        return new JsonObject()
                .put("name", name)
                .put("library_path", library)
                .putUnlessEmpty("init_config", setup.configOrEmpty().data())
                .putUnlessEmpty("open_params", setup.openParams());
    }

    private static JsonObject configuration(Map<String, JsonObject> plugins) {
        return new JsonObject()
                .put("json_output", true)
                .put("log_stderr", false)
                .put("log_syslog", false)
                .put("stdout_output", Map.of("enabled", true))
                .put("engine", Map.of("kind", "nodriver"))
                .put("load_plugins", plugins.keySet())
                .put("plugins", plugins.values());
    }

    /** A plugin of the install that the program is part of. */
    private Optional<Path> installed(String name) {
        return Optional.of(name)
                .filter(Dependency::isName)
                .map(valid -> RealPath.of(program)
                        .resolveSibling("../share/falco/plugins/lib" + valid + ".so")
                        .normalize())
                .filter(Files::isRegularFile);
    }
}
