package dev.fpub.command.init;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.fpub.base.files.RealPath;
import dev.fpub.base.files.SharedFile;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Log;
import dev.fpub.base.yaml.YamlFile;
import dev.fpub.base.yaml.YamlText;
import dev.fpub.lang.loader.Deployment;
import dev.fpub.lang.rules.RulesFiles;
import dev.fpub.publishing.artifact.ArtifactType;
import dev.fpub.publishing.git.Remote;
import dev.fpub.publishing.index.Catalogue;
import dev.fpub.publishing.index.Entry;
import dev.fpub.publishing.index.OfficialArtifact;
import dev.fpub.publishing.project.ArtifactNames;
import dev.fpub.publishing.project.Component;
import dev.fpub.publishing.project.Conventions;
import dev.fpub.publishing.project.Destinations;
import dev.fpub.publishing.project.PluginSources;
import dev.fpub.publishing.project.Project;
import dev.fpub.publishing.project.ProjectFile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The fpub.yaml that {@code fpub init} writes: what an index, a registry.yaml and the sources say, where that differs from convention. */
record FirstSettings(
        Project project,
        Optional<String> registry,
        Optional<String> rulesName,
        List<PluginSources> sources,
        Map<String, Object> deployed,
        Function<Destinations, LatestReleases> releases,
        Log log) {
    static final String CATALOGUE = "registry.yaml";

    /** Throws if a name that was taken over is not valid in fpub.yaml. */
    String text() {
        Optional<String> onGitHub = new Destinations(project, Optional.empty()).onGitHub();
        Optional<String> indexed = indexedBase(onGitHub);
        Map<String, Object> file = new LinkedHashMap<>();
        registry.or(() -> indexed)
                .filter(base -> !onGitHub.equals(Optional.of(base)))
                .ifPresent(base -> file.put("registry", base));
        if (!project.indexFile().equals(project.root().resolve("index.yaml"))) {
            file.put(
                    "index",
                    Map.of(
                            "file",
                            RealPath.of(project.root())
                                    .relativize(RealPath.of(project.indexFile()))
                                    .toString()));
        }
        Optional<Catalogue> catalogue = catalogue();
        catalogue.ifPresent(any -> file.put("catalogue", CATALOGUE));
        boolean listsRules =
                catalogue.filter(listed -> !listed.rulesfiles().isEmpty()).isPresent();
        for (ArtifactType type : ArtifactType.values()) {
            List<Map<String, Object>> listed = project.entries(type).stream()
                    .map(entry -> adopted(entry, type, indexed.orElseThrow()))
                    .toList();
            List<Map<String, Object>> specs =
                    switch (type) {
                        case PLUGIN -> plugins(listed);
                        case RULESFILE ->
                            listsRules
                                    ? listed.stream()
                                            .filter(spec -> !Objects.equals(spec.get("path"), spec.get("name")))
                                            .map(spec -> YamlText.mapping(
                                                    Map.entry("name", requireNonNull(spec.get("name"))),
                                                    Map.entry(
                                                            "path",
                                                            spec.getOrDefault(
                                                                    "path",
                                                                    Project.conventionalPath(
                                                                            type, String.valueOf(spec.get("name")))))))
                                            .toList()
                                    : rulesfiles(listed);
                        case ASSET -> listed;
                    };
            if (!specs.isEmpty()) {
                file.put(type + "s", specs);
            }
        }

        file.putAll(deployed);

        // Joined rules can be read even if two files share a name.
        List<RulesFiles> rules =
                rulesWith(Stream.concat(file.entrySet().stream(), Stream.of(Map.<String, Object>entry("join", true))));
        boolean joins = catalogue.isEmpty()
                && project.entries(ArtifactType.RULESFILE).isEmpty()
                && rules.stream().anyMatch(each -> each.files().size() > 1);
        if (joins) {
            file.put("join", true);
        }
        if (!rules.isEmpty()
                && !file.containsKey("base")
                && (joins ? rules : rulesWith(file.entrySet().stream()))
                        .stream().allMatch(FirstSettings::standAlone)) {
            file.put("base", List.of());
        }
        Project described = describedBy(file.entrySet().stream());
        try {
            adoptDependencies(described, file);
            adoptSigning(described, file);
        } catch (Failure unnamed) {
            log.notice("`dependencies` and `sign` were not set, because " + unnamed.getMessage());
        }
        return render(file.entrySet().stream());
    }

    private void adoptDependencies(Project described, Map<String, Object> file) {
        Destinations destinations = new Destinations(described, Optional.empty());
        LatestReleases latest = releases.apply(destinations);
        AdoptedDependencies adopted = new AdoptedDependencies(destinations, latest::of, log);
        latest.doubt().ifPresent(log::notice);
        adopted.ofProject().ifPresent(policy -> file.put("dependencies", policy.toString()));
        for (List<Component> components : List.of(described.plugins(), described.rulesfiles())) {
            if (components.stream()
                    .anyMatch(component -> !adopted.keysOf(component).isEmpty())) {
                String key = components.get(0).type() + "s";
                List<?> written = (List<?>) file.getOrDefault(key, List.of());
                List<Map<Object, Object>> specs = new ArrayList<>();
                for (int i = 0; i < components.size(); i++) {
                    Optional<String> name = components.get(i).spec().naming().name();
                    Map<Object, Object> spec = new LinkedHashMap<>();
                    name.ifPresent(known -> spec.put("name", known));
                    written.stream()
                            .map(item -> (Map<?, ?>) item)
                            .filter(item ->
                                    Optional.ofNullable(item.get("name")).equals(name))
                            .findFirst()
                            .ifPresent(spec::putAll);
                    spec.putAll(adopted.keysOf(components.get(i)));
                    specs.add(spec);
                }
                file.put(key, specs);
            }
        }
    }

    /** The index's signer must stay the one that fpub writes there. A catalogue keeps naming its own. */
    private static void adoptSigning(Project described, Map<String, Object> file) {
        described.demandedSignatures().stream().findFirst().ifPresent(policy -> {
            Map<String, Object> sign = YamlText.mapping(Map.entry("required", true));
            if (described.catalogue().isEmpty()
                    && !policy.issuer().isEmpty()
                    && !policy.identityPattern().isEmpty()) {
                sign.put("issuer", policy.issuer());
                sign.put("identity-regexp", policy.identityPattern());
            }
            file.putIfAbsent("sign", sign);
        });
    }

    /** The folder's registry.yaml, if it lists rules or plugins that are here. */
    private Optional<Catalogue> catalogue() {
        Path file = project.root().resolve(CATALOGUE);
        Optional<Catalogue> catalogue = SharedFile.read(file)
                .map(bytes -> YamlFile.parse(file.toString(), bytes, Failure.Kind.USAGE))
                .filter(Catalogue::isOne)
                .map(Catalogue::new);
        Set<String> absent = catalogue.map(Catalogue::absentPaths).orElse(Set.of());
        List<Catalogue.Registration> rules = catalogue.stream()
                .flatMap(listed -> listed.rulesfiles().stream())
                .filter(Catalogue.Registration::isMaintained)
                .toList();
        rules.stream()
                .filter(entry -> absent.contains(entry.path()))
                .forEach(entry ->
                        log.notice(file + " lists " + entry.name() + ", whose file is not here, so it was left out"));
        Set<String> own = Stream.concat(
                        sources.stream().map(FirstSettings::folderName),
                        project.plugins().stream().map(Component::likelyName))
                .collect(Collectors.toSet());
        return catalogue.filter(listed ->
                rules.stream().anyMatch(entry -> !entry.path().isEmpty() && !absent.contains(entry.path()))
                        || listed.plugins().stream().anyMatch(plugin -> own.contains(plugin.name())));
    }

    private Project describedBy(Stream<Map.Entry<String, Object>> keys) {
        return project.describedBy(
                ProjectFile.parse(ProjectFile.NAME, render(keys).getBytes(UTF_8)));
    }

    private static String render(Stream<Map.Entry<String, Object>> keys) {
        return Stream.concat(
                        Stream.of(
                                "# Only what differs from convention needs to be here; `fpub schema` prints every key."),
                        keys.flatMap(key -> YamlText.field(key.getKey(), key.getValue()).stream()))
                .collect(joining("\n", "", "\n"));
    }

    private List<Map<String, Object>> plugins(List<Map<String, Object>> listed) {
        if (sources.isEmpty() || listed.size() > sources.size()) {
            return listed;
        }
        List<Map<String, Object>> specs = new ArrayList<>();
        for (PluginSources source : sources) {
            Map<String, Object> spec = new LinkedHashMap<>();
            if (sources.size() > 1) {
                spec.put("name", folderName(source));
                listed.stream()
                        .filter(entry -> folderName(source).equals(entry.get("name")))
                        .forEach(spec::putAll);
            } else {

                listed.forEach(spec::putAll);
            }

            specs.add(spec);
        }
        return specs;
    }

    private List<Map<String, Object>> rulesfiles(List<Map<String, Object>> listed) {

        List<Map<String, Object>> beside = sources.stream()
                .filter(source -> !source.folder().isEmpty()
                        && Conventions.hasRules(project.root().resolve(source.folder()))
                        && (sources.size() > 1 || !Conventions.hasRules(project.root())))
                .map(source -> {
                    Map<String, Object> spec = new LinkedHashMap<>();
                    if (sources.size() > 1) {
                        spec.put("name", folderName(source) + ArtifactNames.RULES_SUFFIX);
                    }
                    listed.stream()
                            .filter(entry -> sources.size() == 1 || Objects.equals(entry.get("name"), spec.get("name")))
                            .findFirst()
                            .ifPresent(spec::putAll);
                    spec.put("files", source.folder() + "/" + Conventions.RULES);
                    return spec;
                })
                .toList();
        if (!beside.isEmpty() && beside.size() >= listed.size()) {
            return beside;
        }
        return !listed.isEmpty() || !sources.isEmpty()
                ? listed
                : List.of(Map.of("name", rulesName.orElseGet(this::nameFromFolder)));
    }

    private List<RulesFiles> rulesWith(Stream<Map.Entry<String, Object>> keys) {
        Project described = describedBy(keys);
        try {
            return described.rulesfiles().stream()
                    .flatMap(rules -> rules.contents().rules().stream())
                    .toList();
        } catch (Failure unreadable) {
            // `fpub check`, which comes next, says what is wrong with the files.
            return List.of();
        }
    }

    /** Whether the rules need no name from other rules. */
    private static boolean standAlone(RulesFiles rules) {
        return rules.unreadable().isEmpty() && Deployment.of(rules).load().standAlone();
    }

    private Map<String, Object> adopted(Entry entry, ArtifactType type, String base) {
        Map<String, Object> spec = new LinkedHashMap<>(Map.of("name", entry.name()));
        String path = entry.address().substring(base.length() + 1);
        if (!path.equals(Project.conventionalPath(type, entry.name()))) {
            spec.put("path", path);
        }
        if (project.entries(type).size() > 1 || type == ArtifactType.ASSET) {
            spec.put(
                    "files",
                    switch (type) {
                        case PLUGIN -> "**/lib" + entry.name() + ".so";
                        case RULESFILE -> "**/" + entry.name().replaceAll("[-_]", "[-_]") + ".{yaml,yml}";
                        case ASSET -> "assets/" + entry.name() + "*";
                    });
        }
        return spec;
    }

    /** The registry that the index implies: the longest path that all entries are below, short of the conventional folders. */
    private Optional<String> indexedBase(Optional<String> onGitHub) {
        List<String> addresses = project.index().entries().stream()
                .map(entry -> entry.repository().toString())
                .toList();
        if (addresses.isEmpty()) {
            return Optional.empty();
        }
        String first = addresses.get(0).replaceFirst("(/(plugin|ruleset|asset))?/[^/]+$", "");
        return Optional.of(Stream.concat(
                        onGitHub.stream(),
                        Stream.iterate(
                                first,
                                base -> !base.isEmpty(),
                                base -> base.substring(0, Math.max(0, base.lastIndexOf('/')))))
                .filter(base -> addresses.stream().allMatch(address -> address.startsWith(base + "/")))
                .findFirst()
                .orElseThrow(() -> Failure.refused(
                        project.index().name() + " has entries on several registries, and a project publishes to one",
                        "Run `fpub init --index FILE` with an index of this project's entries alone.")));
    }

    private static String folderName(PluginSources source) {
        return source.folder().replaceFirst(".*/", "").toLowerCase(Locale.ROOT);
    }

    /** The repository's name. If Falco's own index has that, the owner's goes before it. */
    private String nameFromFolder() {
        Optional<String> path = project.remote().map(Remote::path);
        String stem = stemOf(
                path.orElseGet(() -> RealPath.of(project.root()).toString()).replaceFirst(".*/", ""));
        String name = (stem.isEmpty() ? "custom" : stem) + ArtifactNames.RULES_SUFFIX;
        String owner = path.map(whole -> stemOf(whole.replaceFirst("/.*", "")))
                .filter(text -> !text.isEmpty())
                .orElse("custom");
        return OfficialArtifact.named(name).isPresent() ? owner + "-" + name : name;
    }

    private static String stemOf(String text) {
        return text.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9]+", "-").replaceAll("^[^a-z]+|-?rules$|-$", "");
    }
}
