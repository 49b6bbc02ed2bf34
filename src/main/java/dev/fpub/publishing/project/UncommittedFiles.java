package dev.fpub.publishing.project;

import static java.util.Objects.requireNonNull;

import dev.fpub.base.files.RealPath;
import dev.fpub.base.tasks.Task;
import dev.fpub.publishing.artifact.ArtifactType;
import dev.fpub.publishing.check.GitCheck;
import dev.fpub.publishing.git.WorkTreeStatus;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Sorts a work tree's uncommitted files by whether a release is made from them. */
public final class UncommittedFiles {
    private final Project project;
    private final Path root;
    private final Task<Optional<WorkTreeStatus>> status;

    private UncommittedFiles(Project project, Task<Optional<WorkTreeStatus>> status) {
        this.project = project;
        this.root = RealPath.of(project.root());
        this.status = status;
    }

    /** Starts comparing the work tree with its commit, which takes a while in a large repository. */
    public static UncommittedFiles start(Project project) {
        return new UncommittedFiles(project, Task.start(() -> project.checkout().map(WorkTreeStatus::of)));
    }

    /** {@code outputs} are the folders that fpub itself writes. Like the index and built libraries, they do not count. */
    public GitCheck sortedFor(List<Component> released, List<Path> outputs) {
        Map<Boolean, List<Component>> byGenerated = released.stream()
                .filter(component -> component.type() == ArtifactType.RULESFILE && component.isReadable())
                .collect(
                        Collectors.partitioningBy(rules -> rules.spec().inputs().generated()));
        List<Component> written = requireNonNull(byGenerated.get(false));
        Map<Path, GitCheck.Uncommitted> inRelease = new TreeMap<>();
        status.join().ifPresent(known -> collect(known, written, inRelease));

        List<Path> ignored = Stream.concat(
                        outputs.stream(),
                        Stream.of(project.indexFile(), project.root().resolve("dist")))
                .map(RealPath::of)
                .toList();
        List<Path> others = status.join().stream()
                .flatMap(known -> known.changed().stream())
                .filter(file -> file.startsWith(root)
                        && !inRelease.containsKey(file)
                        && ignored.stream().noneMatch(file::startsWith)
                        && !isBuildOutput(file))
                .filter(file -> requireNonNull(byGenerated.get(true)).stream().noneMatch(rules -> rules.includes(file)))
                .map(this::shown)
                .toList();
        Map<Path, GitCheck.Uncommitted> named = new LinkedHashMap<>();
        inRelease.forEach((file, how) -> named.put(shown(file), how));
        return new GitCheck(named, others);
    }

    private void collect(WorkTreeStatus tree, List<Component> rulesfiles, Map<Path, GitCheck.Uncommitted> found) {
        List<Path> given = rulesfiles.stream()
                .flatMap(rules -> rules.filesOnDisk().stream())
                .toList();
        Predicate<Path> isReleased = file -> !file.equals(RealPath.of(project.indexFile()))
                && (file.equals(root.resolve(ProjectFile.NAME))
                        || file.equals(root.resolve(LockFile.NAME))
                        || given.contains(file)
                        || rulesfiles.stream().anyMatch(rules -> rules.includes(file)));
        tree.changed().stream().filter(isReleased).forEach(file -> found.put(file, GitCheck.Uncommitted.CHANGED));
        tree.unwatched().stream()
                .filter(isReleased)
                .filter(file -> !tree.isAsCommitted(file))
                .forEach(file -> found.put(file, GitCheck.Uncommitted.UNWATCHED));
        given.stream()
                .filter(file -> file.startsWith(tree.checkout().top())
                        && !tree.tracked().contains(file)
                        && tree.submodules().keySet().stream().noneMatch(file::startsWith))
                .forEach(file -> found.putIfAbsent(file, GitCheck.Uncommitted.IGNORED));

        for (Path folder : tree.submodules().keySet()) {
            if (given.stream().anyMatch(file -> file.startsWith(folder))
                    || isReleased.test(folder.resolve("any.yaml"))) {
                tree.ofSubmodule(folder)
                        .ifPresentOrElse(
                                inner -> collect(inner, rulesfiles, found),
                                () -> found.put(folder, GitCheck.Uncommitted.SUBMODULE));
            }
        }
    }

    private Path shown(Path file) {
        return project.root().resolve(root.relativize(file));
    }

    /** Whether the file is a library, or the header that Go writes beside one. */
    private static boolean isBuildOutput(Path file) {
        String name = file.toString();
        return name.endsWith(".so") || (name.endsWith(".h") && Files.exists(Path.of(name.replaceFirst("h$", "so"))));
    }
}
