package dev.fpub.command.init;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Log;
import dev.fpub.base.yaml.Yaml;
import dev.fpub.lang.source.WrappedRules;
import dev.fpub.lang.source.Wrapper;
import dev.fpub.publishing.artifact.ArtifactType;
import dev.fpub.publishing.artifact.RulesName;
import dev.fpub.publishing.index.OfficialArtifact;
import dev.fpub.publishing.remote.Documents;
import dev.fpub.registry.oci.Reference;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** What a deployment loads before its own rules, as keys of fpub.yaml. */
record DeployedBase(List<Wrapper> wrappers, List<WrappedRules> parts, Log log) {
    private static final String CHART_DEFAULT = "falco-rules:5";

    Map<String, Object> settings() {
        Map<String, Object> settings = new LinkedHashMap<>();
        Optional<Wrapper> chart = parts.stream()
                .map(WrappedRules::wrapper)
                .filter(wrapper -> wrapper.values().isPresent())
                .findFirst();
        List<String> base = chart.map(this::ofChart).orElseGet(this::ofOperator);
        if (base.isEmpty()) {
            log.notice("the file does not say which rules are loaded first; if Falco's own are, add `base: ["
                    + CHART_DEFAULT + "]` to fpub.yaml");
        } else {
            settings.put("base", base);
        }
        chart.map(Wrapper::values).ifPresent(values -> {
            List<String> indexes = values.get("falcoctl").get("config").get("indexes").items().stream()
                    .map(index -> index.get("url").text())
                    .filter(url -> Documents.isUrl(url) && !url.equals(OfficialArtifact.INDEX_URL))
                    .toList();
            if (!indexes.isEmpty()) {
                settings.put("dependency-indexes", indexes);
            }
            if (values.get("falco").get("rule_matching").text().equals("all")) {
                settings.put("rule-matching", "all");
            }
        });
        return settings;
    }

    /** The rules that falcoctl installs, in the order in which {@code rules_files} names their files. */
    private List<String> ofChart(Wrapper chart) {
        Yaml artifact = chart.values().get("falcoctl").get("config").get("artifact");
        Optional<Yaml> references = Stream.of("install", "follow")
                .map(verb -> artifact.get(verb).get("refs"))
                .filter(Yaml::isPresent)
                .findFirst();
        if (references.isEmpty()) {
            log.notice("the values name no references, so the base is " + CHART_DEFAULT
                    + ", as in the chart 9.1.0; an older chart has an older one");
            return List.of(CHART_DEFAULT);
        }
        List<String> plugins = chart.values().get("falco").get("plugins").items().stream()
                .map(plugin -> plugin.get("name").text())
                .toList();
        List<String> listed = chart.rulesFiles().stream()
                .map(path -> path.replaceFirst(".*/", ""))
                .toList();
        Map<String, Integer> positions = new LinkedHashMap<>();
        for (Yaml reference : references.get().items()) {
            String text =
                    reference.text().matches("[\\w-]+") ? reference.text() + ":" + Reference.LATEST : reference.text();
            RulesName name = RulesName.parse(text, Path.of("/"))
                    .orElseThrow(() -> Failure.usage(
                            chart.file().location(reference.line()),
                            "'" + text + "' is no reference of falcoctl's",
                            "Correct it, or render the values first."));
            Optional<OfficialArtifact> official =
                    name.repository().map(OfficialArtifact::at).orElseGet(() -> OfficialArtifact.named(name.name()));
            if (official.map(known -> known.type() != ArtifactType.RULESFILE)
                    .orElseGet(() -> name.name().contains("/plugin/")
                            || plugins.contains(name.name().replaceFirst(".*/", "")))) {
                continue;
            }
            int position = official.map(known -> listed.indexOf(known.file())).orElse(-1);
            official.filter(known ->
                            position < 0 && !(listed.isEmpty() && CHART_DEFAULT.startsWith(known.name() + ":")))
                    .ifPresent(known -> log.notice(
                            text + " is in the base, but Falco loads it only if falco.rules_files names /etc/falco/"
                                    + known.file()));
            positions.put(text, position < 0 ? listed.size() : position);
        }
        return positions.entrySet().stream()
                .sorted(Map.Entry.comparingByValue())
                .map(Map.Entry::getKey)
                .toList();
    }

    private List<String> ofOperator() {
        return wrappers.stream()
                .filter(wrapper -> wrapper.kind() == Wrapper.Kind.RULESFILE
                        && wrapper.document().get("spec").get("ociArtifact").isPresent())
                .sorted(Comparator.comparing(Wrapper::priority))
                .map(wrapper -> wrapper.document().get("spec").get("ociArtifact"))
                .map(artifact -> artifact.get("reference").isPresent()
                        ? artifact.get("reference").text()
                        : or(artifact.get("registry").get("name"), "ghcr.io") + "/"
                                + artifact.get("image").get("repository").text() + ":"
                                + or(artifact.get("image").get("tag"), Reference.LATEST))
                .toList();
    }

    private static String or(Yaml value, String otherwise) {
        return value.isPresent() ? value.text() : otherwise;
    }
}
