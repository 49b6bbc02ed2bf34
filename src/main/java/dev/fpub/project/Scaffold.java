package dev.fpub.project;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.fpub.artifact.ArtifactType;
import dev.fpub.artifact.GivenFiles;
import dev.fpub.falco.FalcoChoice;
import dev.fpub.falco.OfficialArtifact;
import dev.fpub.files.AtomicFile;
import dev.fpub.files.Content;
import dev.fpub.files.RealPath;
import dev.fpub.files.Resources;
import dev.fpub.files.SharedFile;
import dev.fpub.git.Remote;
import dev.fpub.index.Entry;
import dev.fpub.loader.Base;
import dev.fpub.loader.Load;
import dev.fpub.loader.Surroundings;
import dev.fpub.problem.Failure;
import dev.fpub.problem.Finding;
import dev.fpub.problem.Location;
import dev.fpub.problem.Log;
import dev.fpub.rules.JoinedRules;
import dev.fpub.rules.Rules;
import dev.fpub.yaml.YamlText;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The files that {@code fpub init} writes. */
public record Scaffold(Project project, Optional<String> registry, Optional<String> rulesName, Log log) {
    public static final String ACTION_PLACEHOLDER = "OWNER/fpub@v1";
    private static final List<String> BUILD_FILES = List.of("go.mod", "Cargo.toml", "CMakeLists.txt", "Makefile");

    /** Writes fpub.yaml and the workflow where they do not exist, and returns the files written. */
    public List<Path> write(String action) {
        project.index().valid();
        String projectFile = projectFile();
        // Names taken over from the index may not be valid in fpub.yaml; that must show before anything is written.
        ProjectFile.parse(ProjectFile.NAME, projectFile.getBytes(UTF_8));
        Path workflowFile = workflowFile();
        List<Path> written = Stream.of(
                        Map.entry(project.root().resolve(ProjectFile.NAME), projectFile),
                        Map.entry(workflowFile, workflow(action)))
                .flatMap(file -> create(file.getKey(), file.getValue(), log).stream())
                .toList();
        if (written.contains(workflowFile) && action.equals(ACTION_PLACEHOLDER)) {
            log.notice("in " + workflowFile + ", replace OWNER with the account that hosts fpub");
        }
        return written;
    }

    private static Optional<Path> create(Path file, String text, Log log) {
        if (AtomicFile.create(file, Content.of(text.getBytes(UTF_8)))) {
            return Optional.of(file);
        }
        log.notice(file + " exists, and was left as it is");
        return Optional.empty();
    }

    private String projectFile() {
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
            List<Entry> entries = project.entries(type);
            if (!entries.isEmpty()) {
                file.put(
                        type + "s",
                        entries.stream()
                                .map(entry -> adopted(entry, type, indexed.orElseThrow(), entries.size()))
                                .toList());
            }
        }
        if (!file.containsKey("plugins") && !project.plugins().isEmpty()) {
            file.put("plugins", List.of(Map.of("name", project.plugins().get(0).name())));
        }
        if (!file.containsKey("rulesfiles") && !hasPlugin()) {
            file.put("rulesfiles", List.of(Map.of("name", rulesName.orElseGet(this::nameFromFolder))));
        }
        if (project.entries(ArtifactType.RULESFILE).isEmpty() && hasSeveralRulesFiles()) {
            file.put("join", true);
        }
        if (rulesStandAlone()) {
            file.put("base", List.of());
        }
        List<String> lines = new ArrayList<>(
                List.of("# Only what differs from convention needs to be here; `fpub schema` prints every key."));
        file.forEach((key, value) -> lines.addAll(YamlText.field(key, value)));
        return String.join("\n", lines) + "\n";
    }

    /**
     * The workflow's path. If another release.yaml is there, the new one goes beside it, so that the two can be
     * compared.
     */
    private Path workflowFile() {
        Path workflows = project.root().resolve(".github/workflows");
        Path usual = workflows.resolve("release.yaml");
        boolean foreign = SharedFile.read(usual)
                .filter(bytes -> !new String(bytes, UTF_8).contains("fpub"))
                .isPresent();
        return foreign ? workflows.resolve("fpub-release.yaml") : usual;
    }

    private String workflow(String action) {
        return Resources.text("workflows/" + (hasPlugin() ? "release-plugin.yaml" : "release-rules.yaml"))
                .replace(ACTION_PLACEHOLDER, action);
    }

    private boolean hasSeveralRulesFiles() {
        Path root = RealPath.of(project.root());
        return Globs.find(root, Conventions.RULES + "/**", Location.NOWHERE).stream()
                        .filter(file -> Globs.namesRules(root, Conventions.RULES, file))
                        .count()
                > 1;
    }

    /** Whether the project has rules, and none of them needs a name from other rules. */
    private boolean rulesStandAlone() {
        try {
            List<Rules> all = project.rulesfiles().stream()
                    .flatMap(rules -> rulesToPublish(rules).stream())
                    .toList();
            return !all.isEmpty()
                    && all.stream()
                            .allMatch(rules -> rules.findings().stream().noneMatch(Finding::isError)
                                    && Load.of(
                                                    rules,
                                                    Surroundings.after(Base.UNKNOWN),
                                                    FalcoChoice.NONE,
                                                    Location.NOWHERE)
                                            .loaded()
                                            .standAlone());
        } catch (Failure unreadable) {
            // `fpub check`, which comes next, says what is wrong with the files.
            return false;
        }
    }

    /** Rules that are about to be joined may share a file name, and are loaded in the order of their paths. */
    private Optional<Rules> rulesToPublish(Component rules) {
        if (Files.exists(project.root().resolve(ProjectFile.NAME))
                || !project.entries(ArtifactType.RULESFILE).isEmpty()) {
            return rules.contents().rules();
        }
        GivenFiles given =
                GivenFiles.read(ArtifactType.RULESFILE, List.of(project.root().resolve(Conventions.RULES)), log);
        return Optional.of(Rules.joining(given.rulesInOrder(), JoinedRules.nameFor(Conventions.RULES)));
    }

    private boolean hasPlugin() {
        return !project.plugins().isEmpty()
                || project.index().entries().stream()
                        .anyMatch(entry -> entry.type().equals(ArtifactType.PLUGIN.toString()))
                || (project.index().entries().isEmpty()
                        && rulesName.isEmpty()
                        && BUILD_FILES.stream()
                                .anyMatch(name -> Files.exists(project.root().resolve(name)))
                        && !Globs.find(project.root(), "**.{go,rs,c,cc,cpp}", Location.NOWHERE)
                                .isEmpty());
    }

    private Map<String, Object> adopted(Entry entry, ArtifactType type, String base, int entriesOfType) {
        Map<String, Object> spec = new LinkedHashMap<>(Map.of("name", entry.name()));
        String path = entry.address().substring(base.length() + 1);
        if (!path.equals(Project.conventionalPath(type, entry.name()))) {
            spec.put("path", path);
        }
        if (entriesOfType > 1 || type == ArtifactType.ASSET) {
            String stem = entry.name().replaceAll("[-_]", "[-_]");
            spec.put(
                    "files",
                    type == ArtifactType.PLUGIN
                            ? "**/lib" + entry.name() + ".so"
                            : type == ArtifactType.ASSET
                                    ? "assets/" + entry.name() + "*"
                                    : "**/" + stem + ".{yaml,yml}");
        }

        return spec;
    }

    /**
     * The registry that the index implies: the longest path that all entries are below, short of the conventional
     * folders.
     */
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

    /** The repository's name. If Falco's own index has that, the owner's goes before it. */
    private String nameFromFolder() {
        Optional<String> path = project.remote().map(Remote::path);
        String stem = stemOf(
                path.orElseGet(() -> RealPath.of(project.root()).toString()).replaceFirst(".*/", ""));
        String name = (stem.isEmpty() ? "custom" : stem) + "-rules";
        String owner = path.map(whole -> stemOf(whole.replaceFirst("/.*", "")))
                .filter(text -> !text.isEmpty())
                .orElse("custom");
        return OfficialArtifact.named(name).isPresent() ? owner + "-" + name : name;
    }

    private static String stemOf(String text) {
        return text.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9]+", "-").replaceAll("^[^a-z]+|-?rules$|-$", "");
    }
}
