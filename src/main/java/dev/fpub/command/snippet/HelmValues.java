package dev.fpub.command.snippet;

import dev.fpub.base.yaml.YamlText;
import dev.fpub.lang.falco.BuiltIns;
import dev.fpub.publishing.artifact.ArtifactType;
import dev.fpub.publishing.index.OfficialArtifact;
import dev.fpub.publishing.setup.Chart;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** Values for Falco's Helm chart. A list there replaces the chart's, so each repeats the defaults of the newest chart. */
record HelmValues(Delivery delivery) {
    private static final String DEFAULT_REFERENCE = Chart.newest().rules();

    /** The only volume that both falcoctl and Falco have, besides the plugins'. Falco sees it as /etc/falco. */
    private static final String SHARED_FOLDER = "/rulesfiles";

    /** The chart gives this plugin its collector's address, unless the values have an entry for it. */
    private static final String K8SMETA = "k8smeta";

    List<String> lines() {
        List<String> lines = new ArrayList<>(
                List.of("# Values for the Helm chart falcosecurity/falco. Each list repeats the chart's defaults."));
        lines.addAll(delivery.gaps());
        lines.addAll(YamlText.field("falcoctl", falcoctl()));
        lines.addAll(YamlText.field("falco", falco()));
        if (delivery.of(ArtifactType.PLUGIN).stream()
                .anyMatch(plugin -> plugin.name().equals(K8SMETA))) {
            lines.add("# With this, the chart sets up the k8smeta plugin and its collector.");
            lines.addAll(YamlText.field("collectors", Map.of("kubernetes", Map.of("enabled", true))));
        }
        if (delivery.all().stream().anyMatch(Deliverable::opensSource)) {
            lines.add(
                    "# One pod opens the plugin's source. Install this as a Helm release of its own, beside the Falco that runs on every node.");
            lines.addAll(YamlText.field("controller", Map.of("kind", "deployment")));
        }
        return lines;
    }

    private Map<String, Object> falcoctl() {
        List<Map<String, Object>> indexes = Stream.concat(
                        Stream.of(Map.entry(OfficialArtifact.INDEX_NAME, OfficialArtifact.INDEX_URL)),
                        delivery.indexes().entrySet().stream())
                .map(index -> YamlText.mapping(Map.entry("name", index.getKey()), Map.entry("url", index.getValue())))
                .toList();
        List<String> types = new ArrayList<>(List.of("rulesfile", "plugin"));
        Map<String, Object> install = YamlText.mapping(Map.entry("refs", references(delivery.named().stream())));
        // A running Falco cannot take a new plugin, so plugins are installed and not followed.
        Map<String, Object> follow = YamlText.mapping(Map.entry(
                "refs", references(delivery.named().stream().filter(each -> each.type() != ArtifactType.PLUGIN))));
        if (!delivery.of(ArtifactType.ASSET).isEmpty()) {
            types.add("asset");
            install.put("assetsDir", SHARED_FOLDER);
            // falcoctl 0.13 reads this one for an install too.
            follow.put("assetsDir", SHARED_FOLDER);
        }

        Map<String, Object> artifact = YamlText.mapping(
                Map.entry("allowedTypes", types), Map.entry("install", install), Map.entry("follow", follow));
        Map<String, Object> falcoctl = YamlText.mapping(
                Map.entry("config", YamlText.mapping(Map.entry("indexes", indexes), Map.entry("artifact", artifact))));
        if (!delivery.plainHosts().isEmpty()) {
            Map<String, Object> arguments = Map.of("args", List.of("--log-format=json", "--plain-http"));
            falcoctl.put("artifact", YamlText.mapping(Map.entry("install", arguments), Map.entry("follow", arguments)));
        }
        return falcoctl;
    }

    private List<String> references(Stream<Deliverable> artifacts) {
        boolean replacesDefault = delivery.named().stream()
                .anyMatch(each -> DEFAULT_REFERENCE.startsWith(each.name() + ":")
                        || each.files().contains(FalcoSettings.DEFAULT_FILE));
        return Stream.concat(
                        replacesDefault ? Stream.empty() : Stream.of(DEFAULT_REFERENCE),
                        artifacts.map(each -> delivery.reference(each, each.followed())))
                .toList();
    }

    /** The new rules come before the places for local ones, which may override them. */
    private Map<String, Object> falco() {
        FalcoSettings settings = new FalcoSettings(delivery);
        List<String> files = Stream.of(
                        List.of(FalcoSettings.DEFAULT_RULES),
                        settings.rulesFiles(),
                        List.of(
                                FalcoSettings.RULES_FOLDER + "falco_rules.local.yaml",
                                FalcoSettings.RULES_FOLDER + "rules.d"))
                .flatMap(List::stream)
                .distinct()
                .toList();
        Map<String, Object> falco = YamlText.mapping(Map.entry("rules_files", files));
        falco.putAll(settings.plugins(Set.of(BuiltIns.CONTAINER_PLUGIN, K8SMETA)));
        falco.putAll(settings.switches());
        return falco;
    }
}
