package dev.fpub.command.check;

import dev.fpub.base.files.PackedFile;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.Location;
import dev.fpub.base.tasks.Parallel;
import dev.fpub.base.version.Need;
import dev.fpub.base.version.Needs;
import dev.fpub.base.version.Version;
import dev.fpub.base.yaml.YamlFile;
import dev.fpub.lang.rules.Outline;
import dev.fpub.lang.rules.RulesFiles;
import dev.fpub.lang.source.RulesFile;
import dev.fpub.lang.source.WrappedRules;
import dev.fpub.publishing.artifact.ArtifactType;
import dev.fpub.publishing.artifact.Payload;
import dev.fpub.publishing.check.ArchiveCheck;
import dev.fpub.publishing.check.CatalogueCheck;
import dev.fpub.publishing.check.PluginClaims;
import dev.fpub.publishing.check.ReleaseCheck;
import dev.fpub.publishing.check.Subject;
import dev.fpub.publishing.contents.ContentReader;
import dev.fpub.publishing.contents.Contents;
import dev.fpub.publishing.deployment.DeployedRules;
import dev.fpub.publishing.deployment.DeploymentReader;
import dev.fpub.publishing.deployment.OwnPlugin;
import dev.fpub.publishing.deployment.Setups;
import dev.fpub.publishing.index.Catalogue;
import dev.fpub.publishing.index.Index;
import dev.fpub.publishing.plugin.Binary;
import dev.fpub.publishing.plugin.PluginSetup;
import dev.fpub.publishing.project.DeploymentSettings;
import dev.fpub.publishing.project.LockFile;
import dev.fpub.publishing.project.ProjectFile;
import dev.fpub.publishing.remote.RulesLocator;
import dev.fpub.publishing.setup.SetupReader;
import dev.fpub.registry.oci.Platform;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/**
 * Files that are checked outside any project. Each one's kind is told from its content, and rules are checked against
 * the plugins among them.
 */
public final class LooseFiles {

    private static final Set<String> INDEX_KEYS = Set.of("registry", "repository");

    private final ContentReader reader;
    private final List<Subject> subjects = new ArrayList<>();

    private final List<Contents> plugins = new ArrayList<>();
    private final List<RulesFile> given = new ArrayList<>();

    private LooseFiles(ContentReader reader) {
        this.reader = reader;
    }

    /** The path {@code -} stands for the rules on standard input. */
    public static LooseFiles read(List<Path> paths, Supplier<PackedFile> standardInput, ContentReader reader) {
        LooseFiles files = new LooseFiles(reader);
        for (Path path : paths.stream().distinct().toList()) {
            try {
                if (path.toString().equals(RulesLocator.STANDARD_INPUT)) {
                    files.given.add(RulesFile.parse(standardInput.get()));
                } else {
                    files.add(path);
                }
            } catch (Failure failure) {
                files.subjects.add(Subject.found(failure.findingOrThrow()));
            }
        }
        return files;
    }

    /** The version and the requirements are those that the files would be pushed with. */
    public Inspection inspect(String title, Optional<Version> version, List<Need> requires, Setups setups) {
        DeploymentReader deployments = setups.deployments();
        List<Subject> all = new ArrayList<>(subjects);
        List<OwnPlugin> own = plugins.stream()
                .map(plugin -> OwnPlugin.reporting(plugin, version))
                .toList();
        SetupReader.Found found =
                setups.among(given.stream().map(setups.tree()::source).toList());
        List<Setups.Started> started = Parallel.map(found.setups(), setup -> setups.start(setup, own, found.rest()));
        started.forEach(deployment -> all.add(deployment.rules().check()));
        List<DeployedRules> rulesfiles = new ArrayList<>();
        List<RulesFile> rulesFiles = found.setups().isEmpty()
                ? given.stream()
                        .flatMap(file -> WrappedRules.unwrap(file).stream())
                        .toList()
                : List.of();
        if (!rulesFiles.isEmpty()) {
            RulesFiles rules = RulesFiles.of(rulesFiles);
            Location first = Location.of(rulesFiles.get(0).yaml().name());
            // Beside a plugin, plugin_api_version is the plugin's, as in a project.
            List<Need> forRules = requires.stream()
                    .filter(need -> plugins.isEmpty() || !need.name().equals(Need.PLUGIN_API))
                    .toList();
            if (!forRules.isEmpty()) {
                Needs stated = new Needs(rules.requirements(), rules.dependencies());
                all.add(ReleaseCheck.replacedNeeds(stated, stated.replacedBy(new Needs(forRules, List.of())), first));
            }
            String name = plugins.isEmpty() && subjects.stream().allMatch(ArchiveCheck.class::isInstance)
                    ? title
                    : rulesFiles.size() == 1 ? first.file() : rulesFiles.size() + " rules files";
            DeployedRules deployed = deployments.ofFiles(name, rules, first, own);
            rulesfiles.add(deployed);
            all.add(deployed.check());
        }
        PluginClaims claims = new PluginClaims(
                Optional.empty(),
                version,
                Need.sorted(requires),
                Optional.empty(),
                /* requiresApiVersion= */ false,
                deployments.falco(DeploymentSettings.NONE));
        plugins.forEach(plugin -> all.addAll(PluginInspection.of(plugin, claims, PluginSetup.NONE, deployments)));
        if (version.isPresent()
                && plugins.stream().allMatch(plugin -> plugin.info().isEmpty())) {
            reader.log().notice("--version has no effect: it is compared with a plugin's own, and none was loaded");
        }
        if (!requires.isEmpty() && plugins.isEmpty() && rulesFiles.isEmpty()) {
            reader.log().notice("--requires has no effect: there is no plugin and no rules file");
        }
        return Inspection.of(title, all, rulesfiles).listing(started);
    }

    private void add(Path path) {
        if (Files.isDirectory(path)) {
            Payload.read(ArtifactType.RULESFILE, List.of(path), reader.log())
                    .rules()
                    .files()
                    .forEach(given::add);
            return;
        }
        Payload payload = Payload.read(ArtifactType.PLUGIN, List.of(path), reader.log());
        Binary binary = Binary.read(payload);
        PackedFile file = binary.file();
        if (binary.platform().isPresent() || file.name().endsWith(".so")) {
            plugins.add(reader.plugin(List.of(
                    new ContentReader.Input(payload, binary.platform().or(() -> Optional.of(Platform.host()))))));
        } else if (payload.archive() != null) {
            subjects.add(new ArchiveCheck(payload));
            given.addAll(RulesFiles.read(
                            payload.files().stream().filter(PackedFile::isYaml).toList())
                    .files());
        } else if (file.name().equals(LockFile.NAME)) {
            LockFile.in(path.resolveSibling("")).ifPresent(lock -> subjects.add(lock::findings));
        } else if (file.name().equals(ProjectFile.NAME)) {
            ProjectFile.parse(file.origin(), file.content().readDocument());
        } else {
            RulesFile parsed = RulesFile.parse(file);
            if (Catalogue.isOne(parsed.yaml())) {
                addCatalogue(new Catalogue(parsed.yaml()));
            } else if (isIndex(parsed.yaml(), file.name())) {
                subjects.add(Index.read(path)::findings);
            } else if (Catalogue.isNamedAsOne(file.name())
                    && parsed.yaml().items().isEmpty()
                    && WrappedRules.in(parsed).isEmpty()) {
                addBrokenCatalogue(file);
            } else {
                given.add(parsed);
            }
        }
    }

    private void addCatalogue(Catalogue catalogue) {
        subjects.add(CatalogueCheck.of(catalogue, catalogue.absentPaths()));
    }

    /** Only its name tells what an empty or malformed registry.yaml is, and parsing it says what is wrong. */
    private void addBrokenCatalogue(PackedFile file) {
        try {
            addCatalogue(Catalogue.parse(file.origin(), file.content().readDocument()));
        } catch (Failure failure) {
            subjects.add(Subject.found(failure.asFinding(FindingId.CATALOGUE_INVALID, Location.of(file.origin()))));
        }
    }

    /** Decides by the keys of the list's items. The file's name decides only where they do not, as in an empty file. */
    private static boolean isIndex(YamlFile yaml, String fileName) {
        Set<String> keys = yaml.items().stream()
                .flatMap(item -> item.fields().keySet().stream())
                .collect(Collectors.toSet());
        return Collections.disjoint(keys, Outline.KINDS)
                && (!Collections.disjoint(keys, INDEX_KEYS) || fileName.matches("index\\.ya?ml"));
    }
}
