package dev.fpub.deploy;

import dev.fpub.artifact.ArtifactType;
import dev.fpub.oci.Repository;
import dev.fpub.problem.Failure;
import dev.fpub.yaml.YamlText;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Resources for falco-operator. It uses no index and resolves no dependency, so each artifact has its own. */
record OperatorResources(Deployment deployment) {
    private static final String API_VERSION = "artifact.falcosecurity.dev/v1alpha1";
    private static final int DEFAULT_PRIORITY = 50;
    private static final int LAST_PRIORITY = 99;

    /** Throws for an artifact that the operator cannot install. */
    List<String> lines() {
        List<String> lines = new ArrayList<>(List.of("# Resources for falco-operator, in the namespace of its Falco."));
        lines.addAll(deployment.gaps());
        deployment
                .of(ArtifactType.ASSET)
                .forEach(asset -> lines.add(
                        "# The operator installs no assets. Mount the files of " + asset.name() + " yourself."));
        for (Deliverable plugin : deployment.of(ArtifactType.PLUGIN)) {
            lines.addAll(resource("Plugin", plugin, Map.entry("config", Map.of("name", plugin.name()))));
        }
        List<Deliverable> rules = deployment.of(ArtifactType.RULESFILE);
        for (int i = 0; i < rules.size(); i++) {
            // A higher priority loads later, and so after Falco's own rules and the dependencies.
            lines.addAll(resource(
                    "Rulesfile",
                    rules.get(i),
                    Map.entry("priority", Math.min(DEFAULT_PRIORITY + 1 + i, LAST_PRIORITY))));
        }
        return lines;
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
        if (deployment.plainHosts().contains(repository.host())) {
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
