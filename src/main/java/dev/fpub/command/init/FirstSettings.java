package dev.fpub.command.init;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.fpub.base.files.RealPath;
import dev.fpub.base.files.SharedFile;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Location;
import dev.fpub.base.problem.Log;
import dev.fpub.base.yaml.Yaml;
import dev.fpub.base.yaml.YamlFile;
import dev.fpub.base.yaml.YamlText;
import dev.fpub.lang.falco.FalcoChoice;
import dev.fpub.lang.loader.Base;
import dev.fpub.lang.loader.Environment;
import dev.fpub.lang.loader.LoadResult;
import dev.fpub.lang.rules.RulesFiles;
import dev.fpub.publishing.artifact.ArtifactType;
import dev.fpub.publishing.git.Remote;
import dev.fpub.publishing.index.Entry;
import dev.fpub.publishing.index.Metadata;
import dev.fpub.publishing.index.OfficialArtifact;
import dev.fpub.publishing.project.ArtifactNames;
import dev.fpub.publishing.project.Component;
import dev.fpub.publishing.project.Conventions;
import dev.fpub.publishing.project.Destinations;
import dev.fpub.publishing.project.PluginSources;
import dev.fpub.publishing.project.Project;
import dev.fpub.publishing.project.ProjectFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** The fpub.yaml that {@code fpub init} writes: what an index, a registry.yaml and the sources say, where that differs from convention. */
record FirstSettings(
        Project project,
        Optional<String> registry,
        Optional<String> rulesName,
        List<PluginSources> sources,
        Map<String, Object> deployed,
        Log log) {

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
        for (ArtifactType type : ArtifactType.values()) {
            List<Map<String, Object>> listed = project.entries(type).stream()
                    .map(entry -> adopted(entry, type, indexed.orElseThrow()))
                    .toList();
            List<Map<String, Object>> specs =
                    switch (type) {
                        case PLUGIN ->
                            plugins(listed).stream().map(FirstSettings::started).toList();
                        case RULESFILE -> rulesfiles(listed);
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
        boolean joins = project.entries(ArtifactType.RULESFILE).isEmpty()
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
        return render(file.entrySet().stream());
    }

    private static String render(Stream<Map.Entry<String, Object>> keys) {
        return Stream.concat(
                        Stream.of(
                                "# Only what differs from convention needs to be here; `fpub schema` prints every key."),
                        keys.flatMap(key -> YamlText.field(key.getKey(), key.getValue()).stream()))
                .collect(joining("\n", "", "\n"));
    }

    private List<Map<String, Object>> plugins(List<Map<String, Object>> listed) {
        if (sources.isEmpty() || listed.size() > 1) {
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
                project.plugins().stream()
                        .filter(Component::isBuilt)
                        .findFirst()
                        .ifPresent(built -> spec.put("name", built.name()));
                listed.forEach(spec::putAll);
            }
            if (!source.library().equals("lib*.so")) {
                spec.put("files", source.library());
            }
            specs.add(spec);
        }
        return specs;
    }

    /** With a configuration, even an empty one, checks start the plugin. */
    private static Map<String, Object> started(Map<String, Object> plugin) {
        Map<String, Object> spec = new LinkedHashMap<>(plugin);
        spec.put("init-config", "");
        return spec;
    }

    private List<Map<String, Object>> rulesfiles(List<Map<String, Object>> listed) {
        List<Map<String, Object>> catalogued = catalogued(listed);
        if (!catalogued.isEmpty()) {
            return catalogued;
        }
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

    /** The entries of a registry.yaml as falcosecurity/rules has. Each is published right below the registry, as there. */
    private List<Map<String, Object>> catalogued(List<Map<String, Object>> listed) {
        Path file = project.root().resolve("registry.yaml");
        List<Yaml> entries = SharedFile.read(file)
                .map(bytes -> YamlFile.parse(file.toString(), bytes, Failure.Kind.USAGE)
                        .mapping()
                        .get("rulesfiles")
                        .items())
                .orElse(List.of());
        List<Map<String, Object>> specs = new ArrayList<>();
        for (Yaml entry : entries.stream()
                .filter(each ->
                        !each.get("reserved").isTrue() && !each.get("archived").isTrue())
                .toList()) {
            String name = entry.get("name").text();
            String path = entry.get("path").text();
            if (path.isEmpty() || !Files.exists(project.root().resolve(path))) {
                log.notice(file + " lists " + name + ", whose file is not here, so it was left out");
                continue;
            }
            Map<String, Object> spec = new LinkedHashMap<>(listed.stream()
                    .filter(known -> name.equals(known.get("name")))
                    .findFirst()
                    .orElseGet(() -> {
                        Map<String, Object> fresh = YamlText.mapping(Map.entry("name", name), Map.entry("path", name));
                        fresh.putAll(Metadata.of(entry)
                                .or(new Metadata("", entry.get("url").text(), List.of(), "", List.of(), List.of()))
                                .data());
                        return fresh;
                    }));
            spec.put("files", path);
            specs.add(spec);
        }
        return specs;
    }

    private List<RulesFiles> rulesWith(Stream<Map.Entry<String, Object>> keys) {
        Project described = project.describedBy(
                ProjectFile.parse(ProjectFile.NAME, render(keys).getBytes(UTF_8)));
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
        return rules.unreadable().isEmpty()
                && LoadResult.of(rules, Environment.after(Base.UNKNOWN), FalcoChoice.NONE, Location.NOWHERE)
                        .loaded()
                        .standAlone();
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
