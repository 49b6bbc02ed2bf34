package dev.fpub.publishing.project;

import dev.fpub.base.files.PackedFile;
import dev.fpub.base.files.RealPath;
import dev.fpub.base.problem.Failure;
import dev.fpub.lang.rules.RulesFiles;
import dev.fpub.lang.source.JoinedRules;
import dev.fpub.publishing.artifact.ArtifactType;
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

    /** No rules if the commit has none of the artifact's files. */
    public RulesFiles of(Component rules) {
        Path root = RealPath.of(project.root());
        Optional<ProjectFile> settings = revision.files(root.resolve(ProjectFile.NAME)::equals).values().stream()
                .map(file -> ProjectFile.parse(file.origin(), file.content().readDocument()))
                .findFirst();
        List<ArtifactSpec> specs =
                settings.map(file -> file.specs().get(ArtifactType.RULESFILE)).orElse(List.of());
        ArtifactSpec spec = specs.stream()
                .filter(each -> each.naming().name().equals(Optional.of(rules.name()))
                        || (specs.size() == 1 && project.rulesfiles().size() == 1))
                .findFirst()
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
        return joined && !files.isEmpty()
                ? RulesFiles.joining(files, JoinedRules.nameFor(rules.name()))
                : RulesFiles.read(files);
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
