package dev.fpub.publishing.deployment;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Location;
import dev.fpub.base.problem.Log;
import dev.fpub.base.yaml.Json;
import dev.fpub.base.yaml.YamlFile;
import dev.fpub.publishing.host.HostedPlugin;
import dev.fpub.publishing.plugin.InitConfig;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The values of {@code --init-config [NAME=]VALUE}, which override those of fpub.yaml. */
public record ConfigFlags(List<String> values) {
    public static final ConfigFlags NONE = new ConfigFlags(List.of());

    private static final Pattern NAMED = Pattern.compile("([a-z][\\w-]*)=(.*)", Pattern.DOTALL);

    /** A value without a name is for the plugin that makes the events. */
    List<HostedPlugin> applyTo(List<HostedPlugin> plugins, Log log) {
        List<String> names = plugins.stream().map(HostedPlugin::name).toList();
        Map<String, InitConfig> configs = new HashMap<>();
        for (String value : values) {
            Matcher named = NAMED.matcher(value);
            boolean looksNamed = named.matches();
            boolean isNamed = looksNamed && names.contains(named.group(1));
            String name = isNamed ? named.group(1) : usual(plugins);
            if (looksNamed && !isNamed) {
                log.notice("no plugin is named '" + named.group(1)
                        + "', so all of that --init-config is the configuration of " + name);
            }
            if (configs.put(name, parse(isNamed ? named.group(2) : value)) != null) {
                throw Failure.usage(
                        "--init-config is given twice for " + name,
                        "Keep one, or start each with the plugin's name and '='.");
            }
        }
        return plugins.stream()
                .map(plugin -> Optional.ofNullable(configs.get(plugin.name()))
                        .map(plugin::with)
                        .orElse(plugin))
                .toList();
    }

    private static String usual(List<HostedPlugin> plugins) {
        List<HostedPlugin> sources =
                plugins.stream().filter(plugin -> !plugin.source().isEmpty()).toList();
        List<String> names = (sources.isEmpty() ? plugins : sources)
                .stream().map(HostedPlugin::name).toList();
        if (names.size() != 1) {
            throw names.isEmpty()
                    ? Failure.usage("--init-config is given, but no plugin is", "Name its library with --plugin.")
                    : Failure.usage(
                            "--init-config could be for " + String.join(" or ", names),
                            "Start it with the plugin's name, as in " + names.get(0) + "={…}.");
        }
        return names.get(0);
    }

    /** A person who types a map leaves the quotes out, as in {interval: 5}. Any other text is passed on as it is. */
    private static InitConfig parse(String text) {
        if (!text.startsWith("{") || Json.parse(text).isPresent()) {
            return new InitConfig(text, Location.NOWHERE);
        }
        return InitConfig.of(
                YamlFile.parse("--init-config", text, Failure.Kind.USAGE).mapping(), Location.NOWHERE);
    }
}
