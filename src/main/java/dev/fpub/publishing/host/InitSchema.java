package dev.fpub.publishing.host;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.FindingId;
import dev.fpub.base.yaml.Json;
import dev.fpub.base.yaml.JsonSchema;
import dev.fpub.publishing.plugin.InitConfig;
import dev.fpub.publishing.plugin.PluginInfo;
import java.util.List;

/** Checks a plugin's configuration against its init schema, as Falco does before {@code plugin_init}. */
final class InitSchema {
    private static final int COMPLAINTS_SHOWN = 3;

    private InitSchema() {}

    /** The text to give to {@code plugin_init}. Throws a {@link Failure} with a finding if Falco would refuse it. */
    static String accepted(HostedPlugin plugin, InitConfig config) {
        if (!plugin.info().hasInitSchema()) {
            return config.text();
        }
        String text = config.text().isEmpty() ? "{}" : config.text();
        Json value = Json.parseLeniently(text)
                .orElseThrow(() -> rejected(plugin, "it is not JSON", "Write it as a map, or as JSON in quotes."));
        List<String> complaints = complaints(plugin, value);
        if (complaints.isEmpty()) {
            return text;
        }
        String all = LastWords.shortened(
                String.join("; ", complaints.subList(0, Math.min(COMPLAINTS_SHOWN, complaints.size()))));
        throw rejected(
                plugin,
                all,
                plugin.setup().initConfig().isEmpty()
                        ? "Give the plugin a configuration, with `init-config` in fpub.yaml or with --init-config."
                        : "Correct the configuration or the schema."
                                + (config.isMap() && all.matches(".*(found, string|null found,).*")
                                        ? " In a map, Falco reads \"8080\" as a number, and [] and {} as null; JSON in quotes is passed on as it is."
                                        : ""));
    }

    private static List<String> complaints(HostedPlugin plugin, Json value) {
        try {
            return JsonSchema.complaints(plugin.info().json(PluginInfo.INIT_SCHEMA), value);
        } catch (IllegalArgumentException unusable) {
            throw FindingId.PLUGIN_BAD_INIT_SCHEMA.failure(
                    plugin.location(),
                    "the init schema of " + plugin.name() + " cannot be used: "
                            + LastWords.shortened(String.valueOf(unusable.getMessage())),
                    "Make it a schema of draft 7 in which each $ref leads to a part of the schema itself.");
        }
    }

    private static Failure rejected(HostedPlugin plugin, String why, String fix) {
        return FindingId.PLUGIN_CONFIG_REJECTED.failure(
                plugin.configLocation(),
                "the init schema of " + plugin.name() + " rejects "
                        + (plugin.setup().configOrEmpty().text().isEmpty() ? "an empty" : "this")
                        + " configuration, so Falco would exit at start: " + why,
                fix);
    }
}
