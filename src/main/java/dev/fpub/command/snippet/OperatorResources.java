package dev.fpub.command.snippet;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.version.Need;
import dev.fpub.base.version.Needs;
import dev.fpub.base.yaml.Json;
import dev.fpub.base.yaml.YamlText;
import dev.fpub.lang.falco.BuiltIns;
import dev.fpub.publishing.artifact.ArtifactType;
import dev.fpub.publishing.index.OfficialArtifact;
import dev.fpub.publishing.plugin.PluginSetup;
import dev.fpub.registry.oci.Repository;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** Resources for falco-operator. It uses no index and resolves no dependency, so each artifact has its own. */
record OperatorResources(Delivery delivery) {
    private static final String API_VERSION = "artifact.falcosecurity.dev/v1alpha1";
    private static final Need DEFAULT_RULES = new Need("falco-rules", "5");
    private static final int DEFAULT_PRIORITY = 50;
    private static final int LAST_PRIORITY = 99;

    /** Throws for an artifact that the operator cannot install. */
    List<String> lines() {
        List<String> lines = new ArrayList<>(List.of("# Resources for falco-operator, in the namespace of its Falco."));
        lines.addAll(delivery.gaps());
        delivery.of(ArtifactType.ASSET)
                .forEach(asset -> lines.add(
                        "# The operator installs no assets. Mount the files of " + asset.name() + " yourself."));
        List<Deliverable> rules = delivery.of(ArtifactType.RULESFILE);
        rules.forEach(each -> blocked(each).ifPresent(lines::add));
        boolean needsDefaults = rules.stream()
                        .noneMatch(each -> each.name().equals(DEFAULT_RULES.name())
                                || each.files().contains(FalcoSettings.DEFAULT_FILE))
                && rules.stream().anyMatch(Deliverable::needsDefaultRules);
        if (needsDefaults) {
            lines.add(
                    "# These rules build on Falco's default rules, which need the container plugin. The operator starts with neither. Leave "
                            + DEFAULT_RULES.name() + " out if you have it.");
        }
        if (delivery.bases().stream().anyMatch(base -> base.files().contains(FalcoSettings.DEFAULT_FILE))) {
            lines.add(
                    "# The base has Falco's default rules, which need the container plugin. Set that up as the operator's guide does.");
        }
        List<Deliverable> plugins = new ArrayList<>(delivery.of(ArtifactType.PLUGIN));
        // A resource of that name would replace the cluster's with the lowest version that the rules accept, which may
        // not start.
        plugins.stream()
                .filter(this::isContainerDependency)
                .forEach(container -> lines.add(
                        "# Keep the Plugin named container from the operator's guide. These rules need version "
                                + container.pinned() + " or later."));
        plugins.removeIf(this::isContainerDependency);
        plugins.forEach(plugin -> lines.addAll(plugin(plugin)));
        if (needsDefaults) {
            lines.addAll(resource(
                    "Rulesfile",
                    Deliverable.of(OfficialArtifact.named(DEFAULT_RULES.name()).orElseThrow(), DEFAULT_RULES),
                    Map.entry("priority", DEFAULT_PRIORITY)));
        }
        for (int i = 0; i < rules.size(); i++) {
            // A higher priority loads later, and so after Falco's own rules and the dependencies.
            lines.addAll(resource(
                    "Rulesfile",
                    rules.get(i),
                    Map.entry("priority", Math.min(DEFAULT_PRIORITY + 1 + i, LAST_PRIORITY))));
        }
        Map<String, Object> switches = new FalcoSettings(delivery).switches();
        if (!switches.isEmpty()) {
            lines.addAll(List.of("---", "apiVersion: " + API_VERSION, "kind: Config"));
            lines.addAll(YamlText.field(
                    "metadata",
                    Map.of("name", resourceName(delivery.chosen().get(0).name()))));
            lines.addAll(YamlText.field("spec", Map.of("config", switches)));
        }
        return lines;
    }

    /** The operator takes a configuration only as a map. */
    private List<String> plugin(Deliverable plugin) {
        PluginSetup setup = delivery.setups().apply(plugin.name());
        Object written = setup.configOrEmpty().data();
        Optional<Object> map = written instanceof String text
                ? Json.parse(text).filter(Json::isObject).map(Json::value)
                : Optional.of(written);
        Map<String, Object> config = YamlText.mapping(Map.entry("name", plugin.name()));
        map.filter(members -> !members.equals(Map.of())).ifPresent(members -> config.put("initConfig", members));
        if (!setup.openParams().isEmpty()) {
            config.put("openParams", setup.openParams());
        }
        List<String> lines = resource("Plugin", plugin, Map.entry("config", config));
        if (map.isEmpty() && !written.equals("")) {
            lines.add("# The init-config of " + plugin.name()
                    + " is left out: it is text, and the operator takes only a map.");
        }
        return lines;
    }

    private boolean isContainerDependency(Deliverable plugin) {
        return plugin.name().equals(BuiltIns.CONTAINER_PLUGIN)
                && !delivery.chosen().contains(plugin);
    }

    /** A comment on rules that the operator does not install, in its releases since September 2026. */
    private Optional<String> blocked(Deliverable rules) {
        Needs needs = rules.demands().needs();
        String start = "# The operator blocks " + rules.name() + " in its releases since September 2026, because it ";
        if (needs.requirements().isEmpty()
                && needs.dependencies().isEmpty()
                && !rules.files().isEmpty()
                && OfficialArtifact.named(rules.name()).isEmpty()) {
            return Optional.of(
                    start + "states no requirement and no dependency. Publish it with a required_engine_version.");
        }
        return delivery.all().stream()
                .filter(other -> other.type() != ArtifactType.PLUGIN
                        && needs.dependencies().stream()
                                .anyMatch(dependency -> dependency.name().equals(other.name())))
                .findFirst()
                .map(other -> start + "depends on " + other.name()
                        + ", and each dependency must be a loaded plugin. Publish it without that dependency.");
    }

    private List<String> resource(String kind, Deliverable artifact, Map.Entry<String, Object> setting) {
        if (artifact.files().size() > 1) {
            throw Failure.refused(
                    artifact.name() + " has " + artifact.files().size()
                            + " files, and falco-operator refuses more than one",
                    artifact.type() == ArtifactType.RULESFILE
                            ? "Write `join: true` in fpub.yaml, and publish a new version."
                            : "Publish the library alone.");
        }
        Repository repository = artifact.repository();
        Map<String, Object> registry = YamlText.mapping(Map.entry("name", repository.host()));
        if (delivery.plainHosts().contains(repository.host())) {
            registry.put("plainHTTP", true);
        }
        Map<String, Object> source = YamlText.mapping(
                Map.entry(
                        "image",
                        YamlText.mapping(
                                Map.entry("repository", repository.path()), Map.entry("tag", artifact.pinned()))),
                Map.entry("registry", registry));

        List<String> lines = new ArrayList<>(List.of("---", "apiVersion: " + API_VERSION, "kind: " + kind));
        lines.addAll(YamlText.field("metadata", Map.of("name", resourceName(artifact.name()))));
        lines.addAll(YamlText.field("spec", YamlText.mapping(Map.entry("ociArtifact", source), setting)));
        return lines;
    }

    /** Kubernetes takes fewer characters in a name than falcoctl does. */
    private static String resourceName(String name) {
        return name.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9]+", "-").replaceAll("^-|-$", "");
    }
}
