package dev.fpub.check;

import static java.util.stream.Collectors.joining;

import dev.fpub.artifact.ArtifactType;
import dev.fpub.files.RealPath;
import dev.fpub.problem.Finding;
import dev.fpub.problem.FindingId;
import dev.fpub.problem.Location;
import dev.fpub.project.Component;
import dev.fpub.project.Project;
import dev.fpub.project.ProjectFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Whether what is published is what the commit holds. */
public final class GitCheck {
    private static final int NAMED = 5;

    private GitCheck() {}

    /** {@code outputs} are files and folders that fpub itself writes. */
    public static List<Finding> findings(
            Project project, List<Component> released, List<Path> uncommitted, List<Path> outputs) {
        Path root = RealPath.of(project.root());
        List<Path> ignored = Stream.concat(
                        outputs.stream(),
                        Stream.of(project.indexFile(), project.root().resolve("dist")))
                .map(RealPath::of)
                .toList();
        List<Finding> findings = new ArrayList<>();
        List<String> others = new ArrayList<>();
        for (Path file : uncommitted) {
            Path shown = project.root().resolve(root.relativize(file));
            if (ignored.stream().anyMatch(file::startsWith) || isBuildOutput(file)) {
                continue;
            }
            if (file.equals(root.resolve(ProjectFile.NAME))
                    || released.stream()
                            .anyMatch(rules -> rules.type() == ArtifactType.RULESFILE && rules.includes(file))) {
                findings.add(FindingId.GIT_UNCOMMITTED_RELEASE.at(
                        Location.of(shown),
                        "the file has uncommitted changes, so the release would not match its commit",
                        "Commit them and tag again, or stash them."));
            } else if (file.startsWith(root)) {
                others.add(shown.toString());
            }
        }
        if (!others.isEmpty()) {
            String more = others.size() > NAMED ? " and " + (others.size() - NAMED) + " more" : "";
            findings.add(FindingId.GIT_UNCOMMITTED_OTHER.at(
                    Location.NOWHERE,
                    "uncommitted changes in " + others.stream().limit(NAMED).collect(joining(", ")) + more,
                    "Commit or ignore them, so that the commit is what was built."));
        }
        return findings;
    }

    /** A library, or the header that Go writes beside one. */
    private static boolean isBuildOutput(Path file) {
        String name = file.toString();
        return name.endsWith(".so") || (name.endsWith(".h") && Files.exists(Path.of(name.replaceFirst("h$", "so"))));
    }
}
