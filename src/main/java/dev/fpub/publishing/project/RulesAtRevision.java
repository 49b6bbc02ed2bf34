package dev.fpub.publishing.project;

import dev.fpub.base.files.PackedFile;
import dev.fpub.base.files.RealPath;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.version.Dependency;
import dev.fpub.lang.rules.RulesFiles;
import dev.fpub.lang.source.JoinedRules;
import dev.fpub.publishing.artifact.ArtifactType;
import dev.fpub.publishing.artifact.BaseRules;
import dev.fpub.publishing.artifact.TarGz;
import dev.fpub.publishing.git.Revision;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Reads a project's rules as they were at a commit, by that commit's own fpub.yaml. */
public record RulesAtRevision(Project project, Revision revision) {

    /** The base that the commit gives the rules, with the pins of its lock. */
    public List<BaseRules> base(Component rules) {
        Optional<ProjectFile> settings = settings();
        DeploymentSettings own =
                spec(rules, settings).map(spec -> spec.relations().deployment()).orElse(DeploymentSettings.NONE);
        return LockFile.pinned(
                own.or(settings.map(file -> file.checking().deployment()).orElse(DeploymentSettings.NONE))
                        .base()
                        .orElse(List.of()),
                project.root(),
                file(LockFile.NAME)
                        .map(file ->
                                LockFile.parse(file.origin(), file.content().readDocument())));
    }

    public Optional<DeploymentSpec> deployment(String name) {
        return settings().stream()
                .flatMap(file -> file.checking().deployments().stream())
                .filter(spec -> spec.name().equals(name))
                .findFirst();
    }

    public List<Dependency> dependsOn(Component rules) {
        return spec(rules, settings())
                .map(spec -> spec.relations().needs().dependencies())
                .orElse(List.of());
    }

    private Optional<PackedFile> file(String name) {
        return revision.file(RealPath.of(project.root()).resolve(name));
    }

    private Optional<ProjectFile> settings() {
        return file(ProjectFile.NAME)
                .map(file -> ProjectFile.parse(file.origin(), file.content().readDocument()));
    }

    private Optional<ArtifactSpec> spec(Component rules, Optional<ProjectFile> settings) {
        List<ArtifactSpec> specs =
                settings.map(file -> file.specs().get(ArtifactType.RULESFILE)).orElse(List.of());
        return specs.stream()
                .filter(each -> each.naming().name().equals(Optional.of(rules.name()))
                        || (specs.size() == 1 && project.rulesfiles().size() == 1))
                .findFirst();
    }

    /** No rules if the commit has none of the artifact's files. */
    public RulesFiles of(Component rules) {
        Path root = RealPath.of(project.root());
        Optional<ProjectFile> settings = settings();
        // A catalogue, and not fpub.yaml, may name the files.
        ArtifactSpec spec = spec(rules, settings)
                .filter(then -> !then.inputs().files().isEmpty()
                        || settings.flatMap(file -> file.layout().catalogue()).isEmpty())
                .orElse(rules.spec());

        List<String> globs = spec.inputs().files().isEmpty()
                ? List.of(Conventions.RULES)
                : spec.inputs().files().stream().map(ArtifactSpec.Source::glob).toList();
        List<PackedFile> files = globs.stream()
                .flatMap(glob -> revision.files(file -> Globs.namesRules(root, glob, file)).values().stream())
                .collect(
                        Collectors.toMap(PackedFile::origin, file -> file, (first, again) -> first, LinkedHashMap::new))
                .values()
                .stream()
                .flatMap(file -> TarGz.isArchive(file)
                        ? TarGz.unpack(file.origin(), file.content(), ArtifactType.RULESFILE).stream()
                                .filter(PackedFile::isYaml)
                        : Stream.of(file))
                .toList();
        boolean joined = spec.inputs()
                .join()
                .or(() -> settings.flatMap(file -> file.layout().join()))
                .orElse(false);
        Optional<String> installAs = spec.inputs().installAs();
        if (joined && !files.isEmpty()) {
            return RulesFiles.joining(files, installAs.orElseGet(() -> JoinedRules.nameFor(rules.name())));
        }
        return RulesFiles.read(installAs
                .filter(any -> files.size() == 1)
                .map(name -> List.of(files.get(0).named(name)))
                .orElse(files));
    }

    /** The rules at a path from the project's folder, unless git does not have them as plain files. */
    public Optional<RulesFiles> inProject(String path) {
        Path root = RealPath.of(project.root());
        return Optional.of(List.copyOf(revision.files(file -> Globs.namesRules(root, path, file))
                        .values()))
                .filter(files -> !files.isEmpty() && files.stream().allMatch(PackedFile::isYaml))
                .map(files -> RulesFiles.read(files).unwrapped());
    }

    /** The rules in a file or a folder, whose path starts at the top of the repository, as in git's REV:PATH. */
    public RulesFiles at(String path) {
        Path top = project.checkout().orElseThrow().top();
        Path start = path.startsWith("./") || path.startsWith("../") ? RealPath.of(project.root()) : top;
        List<PackedFile> files = List.copyOf(
                revision.files(file -> Globs.namesRules(start, path, file)).values());
        if (files.isEmpty()) {
            throw Failure.usage(
                    revision + " has no rules at " + path,
                    "Check the path, which starts at the top of the repository.");
        }
        return RulesFiles.read(files);
    }
}
