package dev.fpub.publishing.project;

import static java.util.Objects.requireNonNull;

import dev.fpub.base.files.RealPath;
import dev.fpub.base.problem.Failure;
import dev.fpub.lang.testing.TestFiles;
import dev.fpub.publishing.git.ChangedFiles;
import dev.fpub.publishing.git.Checkout;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Tells which of a project's artifacts some changed files bear on. In doubt, an artifact counts. */
public record Affected(Project project, Set<Path> changed) {
    public static Affected since(String revision, Project project) {
        Checkout checkout = project.checkout()
                .orElseThrow(() -> Failure.usage(
                        "--changed-since needs a git repository", "Run it in one, or choose with --only."));
        return new Affected(project, ChangedFiles.since(checkout, revision));
    }

    public boolean includes(Component component) {
        Stream<String> settings =
                Stream.concat(Stream.of(ProjectFile.NAME), project.file().layout().catalogue().stream());
        if (touches(settings)) {
            return true;
        }
        return switch (component.type()) {
            case PLUGIN -> touchesSources(component);
            case RULESFILE ->
                changed.stream().anyMatch(component::includes)
                        || touchesLoading(component)
                        || touchesEvents()
                        || component.plugin().filter(this::touchesSources).isPresent();
            case ASSET ->
                changed.stream()
                        .anyMatch(file -> component.includes(file)
                                || component.spec().inputs().files().stream()
                                        .anyMatch(source -> file.startsWith(real(source.glob()))));
        };
    }

    private boolean touchesSources(Component plugin) {
        Set<Path> inputs = Build.of(plugin, project).sources().inputs(real(""));
        return changed.stream()
                .filter(file -> !file.toString().endsWith(".md")
                        && !file.equals(RealPath.of(project.indexFile()))
                        && !file.startsWith(real("dist")))
                .filter(file -> project.rulesfiles().stream().noneMatch(rules -> rules.includes(file)))
                .anyMatch(file -> inputs.stream().anyMatch(file::startsWith)
                        || (isBuildFile(file)
                                && inputs.stream()
                                        .anyMatch(folder -> folder.startsWith(requireNonNull(file.getParent())))));
    }

    /** A workspace's files are above the plugins that they are for. */
    private static boolean isBuildFile(Path file) {
        return String.valueOf(file.getFileName()).matches("Cargo\\.(toml|lock)|go\\.(work|mod|sum)|.*\\.mk");
    }

    private boolean touchesLoading(Component rules) {
        DeploymentSettings settings = rules.deployment();

        return touches(Stream.of(
                        settings.base().orElse(List.of()),
                        settings.pluginFiles().stream()
                                .map(DeploymentSettings.PluginFile::path)
                                .toList(),
                        project.file()
                                .checking()
                                .testPaths()
                                .filter(paths -> !paths.isEmpty())
                                .orElse(List.of(TestFiles.USUAL_FOLDER)),
                        project.deployments().stream()
                                .flatMap(each -> each.values().stream())
                                .toList(),
                        List.of(LockFile.NAME))
                .flatMap(List::stream));
    }

    /** A test with a mistake may name a file that was deleted. */
    private boolean touchesEvents() {
        TestFiles tests = project.tests();
        return (!changed.isEmpty() && !tests.problems().isEmpty())
                || touches(tests.inputs().stream()
                        .map(path -> path.toAbsolutePath().toString()));
    }

    private boolean touches(Stream<String> paths) {
        return paths.map(this::real).anyMatch(path -> changed.stream().anyMatch(file -> file.startsWith(path)));
    }

    private Path real(String path) {
        return RealPath.of(project.root().resolve(path));
    }
}
