package dev.fpub.project;

import dev.fpub.artifact.ArtifactType;
import dev.fpub.check.Subject;
import dev.fpub.files.RealPath;
import dev.fpub.git.Checkout;
import dev.fpub.tasks.Task;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Sorts a work tree's uncommitted files by whether a release is made from them. */
public final class UncommittedFiles {
    private final Project project;
    private final Task<List<Path>> files;

    /** Starts comparing the work tree with its commit, which takes a while in a large repository. */
    public UncommittedFiles(Project project) {
        this.project = project;
        this.files =
                Task.start(() -> project.checkout().map(Checkout::uncommitted).orElse(List.of()));
    }

    /**
     * {@code outputs} are the folders that fpub itself writes. Like the index and built libraries, they do not count.
     */
    public Subject.WorkTree sortedFor(List<Component> released, List<Path> outputs) {
        Path root = RealPath.of(project.root());
        List<Path> ignored = Stream.concat(
                        outputs.stream(),
                        Stream.of(project.indexFile(), project.root().resolve("dist")))
                .map(RealPath::of)
                .toList();
        List<Path> inRelease = new ArrayList<>();
        List<Path> others = new ArrayList<>();
        for (Path file : files.join()) {
            if (ignored.stream().anyMatch(file::startsWith) || isBuildOutput(file)) {
                continue;
            }
            Path shown = project.root().resolve(root.relativize(file));
            if (file.equals(root.resolve(ProjectFile.NAME))
                    || released.stream()
                            .anyMatch(rules -> rules.type() == ArtifactType.RULESFILE && rules.includes(file))) {
                inRelease.add(shown);
            } else if (file.startsWith(root)) {
                others.add(shown);
            }
        }
        return new Subject.WorkTree(inRelease, others);
    }

    /** Whether the file is a library, or the header that Go writes beside one. */
    private static boolean isBuildOutput(Path file) {
        String name = file.toString();
        return name.endsWith(".so") || (name.endsWith(".h") && Files.exists(Path.of(name.replaceFirst("h$", "so"))));
    }
}
