package dev.fpub.command.snippet;

import dev.fpub.base.files.Content;
import dev.fpub.base.files.PackedFile;
import dev.fpub.base.files.RealPath;
import dev.fpub.base.problem.Escapes;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Log;
import dev.fpub.base.yaml.YamlText;
import dev.fpub.lang.rules.RulesFiles;
import dev.fpub.lang.testing.LoadedRulesfile;
import dev.fpub.publishing.deployment.RulesChoice;
import dev.fpub.publishing.host.HostedPlugin;
import dev.fpub.publishing.project.Project;
import dev.fpub.registry.oci.Platform;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A whole falco.yaml that runs the work tree's plugins and rules, with no driver. */
public record LocalFalco(RulesChoice choice, Log log) {
    public static final String FORM = "falco";

    public List<String> lines() {
        Project project = choice.project();
        LoadedRulesfile rules = choice.together();
        List<HostedPlugin> plugins = choice.rules().atHand(choice.components());
        List<String> sources = plugins.stream()
                .map(HostedPlugin::source)
                .filter(source -> !source.isEmpty())
                .toList();
        if (sources.isEmpty()) {
            throw Failure.usage(
                    "with no driver, Falco gets events only from a plugin, and none that makes any is built here",
                    "Build the project's plugin, or name a library under plugin-files in fpub.yaml. Rules for system calls need a Falco with a driver; `fpub snippet helm` sets one up.");
        }
        RulesFiles.of(rules.load().deployment().installed()).dependencies().stream()
                .filter(needed -> needed.choices().stream()
                        .noneMatch(need -> plugins.stream()
                                .anyMatch(plugin -> plugin.name().equals(need.name()))))
                .findFirst()
                .ifPresent(needed -> {
                    throw Failure.usage(
                            "the rules require the plugin " + needed.name() + ", which is not at hand",
                            "Get it with `fpub pull`, and name its library under plugin-files in fpub.yaml.");
                });
        plugins.stream()
                .filter(plugin -> !plugin.source().isEmpty()
                        && plugin.setup().openParams().isEmpty())
                .forEach(plugin -> log.notice("open_params of " + plugin.name()
                        + " is empty; if the plugin needs it, set open-params in fpub.yaml"));
        Map<String, Object> settings = YamlText.mapping(
                Map.entry("engine", Map.of("kind", "nodriver")),
                Map.entry(
                        "plugins",
                        plugins.stream()
                                .map(plugin -> FalcoSettings.entry(plugin.name(), library(plugin), plugin.setup()))
                                .toList()),
                Map.entry(
                        "load_plugins", plugins.stream().map(HostedPlugin::name).toList()),
                Map.entry(
                        "rules_files",
                        rules.load().deployment().files().stream()
                                .flatMap(file -> file.parts().stream())
                                .map(file -> onDisk(file.content(), file.yaml().name()))
                                .toList()),
                Map.entry("rule_matching", rules.matchesAll() ? "all" : "first"),
                Map.entry("stdout_output", Map.of("enabled", true)),
                Map.entry("log_stderr", true),
                Map.entry("log_syslog", false));
        return Stream.concat(
                        Stream.of(
                                "# Start `falco -c FILE` in " + RealPath.of(project.root())
                                        + ", where the plugins' own paths start. It needs no root.",
                                "# With `--disable-source syscall`, Falco exits once the plugins have no more events."),
                        settings.entrySet().stream()
                                .flatMap(key -> YamlText.field(key.getKey(), key.getValue()).stream()))
                .map(Escapes::line)
                .toList();
    }

    private static String library(HostedPlugin plugin) {
        PackedFile file = plugin.hostBuild()
                .orElseThrow(() -> Failure.usage(
                        "the plugin " + plugin.name() + " has no build for " + Platform.host(), "Build it first."))
                .file();
        return onDisk(file.content(), file.origin());
    }

    /** Falco would replace a variable in a path, unless its $ is doubled. */
    private static String onDisk(Content content, String name) {
        if (!(content instanceof Content.OnDisk disk)) {
            throw Failure.usage(
                    name + " is no file that Falco could open",
                    "Unpack or `fpub pull` it, and name that file in fpub.yaml.");
        }
        return RealPath.of(disk.file()).toString().replace("${", "$${");
    }
}
