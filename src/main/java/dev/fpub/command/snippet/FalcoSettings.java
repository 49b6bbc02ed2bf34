package dev.fpub.command.snippet;

import dev.fpub.base.yaml.YamlText;
import dev.fpub.publishing.artifact.ArtifactType;
import dev.fpub.publishing.plugin.PluginSetup;
import dev.fpub.publishing.setup.Setup;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The entries of falco.yaml that load a delivery, beside what a default install loads. */
record FalcoSettings(Delivery delivery) {
    static final String RULES_FOLDER = Setup.FOLDER + "/";
    static final String DEFAULT_FILE = "falco_rules.yaml";
    static final String DEFAULT_RULES = RULES_FOLDER + DEFAULT_FILE;

    /** falcoctl installs rules into a folder that Falco does not load as a whole, so each file is named. */
    List<String> rulesFiles() {
        return delivery.of(ArtifactType.RULESFILE).stream()
                .flatMap(rules -> rules.loadedFiles().stream())
                .map(file -> RULES_FOLDER + file)
                .filter(file -> !file.equals(DEFAULT_RULES))
                .distinct()
                .toList();
    }

    /** The keys without which some rules would not give the alerts that their tests show. */
    Map<String, Object> switches() {
        Map<String, Object> switches = new LinkedHashMap<>();
        if (delivery.matchesAll()) {
            switches.put("rule_matching", "all");
        }
        if (delivery.chosen().stream().anyMatch(Deliverable::needsCostlyCalls)) {
            switches.put("base_syscalls", Map.of("all", true));
        }
        return switches;
    }

    /** {@code plugins} and {@code load_plugins}, if there is a plugin to load besides those that are {@code setUp} already. */
    Map<String, Object> plugins(Set<String> setUp) {
        List<Deliverable> plugins = delivery.of(ArtifactType.PLUGIN).stream()
                .filter(plugin ->
                        !setUp.contains(plugin.name()) && !plugin.loadedFiles().isEmpty())
                .toList();
        return plugins.isEmpty()
                ? Map.of()
                : YamlText.mapping(
                        Map.entry(
                                "plugins",
                                plugins.stream()
                                        .map(plugin -> entry(
                                                plugin.name(),
                                                plugin.loadedFiles().get(0),
                                                delivery.setups().apply(plugin.name())))
                                        .toList()),
                        Map.entry(
                                "load_plugins",
                                plugins.stream().map(Deliverable::name).toList()));
    }

    /** An item of {@code plugins}. */
    static Map<String, Object> entry(String name, String library, PluginSetup setup) {
        return YamlText.mapping(
                Map.entry("name", name),
                Map.entry("library_path", library),
                Map.entry("init_config", setup.configOrEmpty().data()),
                Map.entry("open_params", setup.openParams()));
    }
}
