package dev.fpub.app.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.fpub.base.files.RealPath;
import dev.fpub.base.problem.Location;
import dev.fpub.publishing.git.Checkout;
import dev.fpub.publishing.project.ProjectFile;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Names files as code scanning finds them: from the root of the repository.
 *
 * @param root empty outside a repository, where a path stays as it was given
 * @param fallback the file that stands for a finding which is about no file
 */
public record SarifPaths(Optional<Path> root, Path fallback) {
    static final SarifPaths UNKNOWN = new SarifPaths(Optional.empty(), Path.of(ProjectFile.NAME));

    /** {@code files} are those that the command was given, if any. */
    public static SarifPaths of(Path directory, List<Path> files) {
        return new SarifPaths(
                Checkout.topAbove(directory),
                Stream.concat(
                                files.stream(),
                                Stream.of(ProjectFile.NAME, "index.yaml", "README.md")
                                        .map(Path::of))
                        .map(directory::resolve)
                        .filter(Files::exists)
                        .findFirst()
                        .orElse(directory.resolve(ProjectFile.NAME)));
    }

    String uriOf(Location location) {
        Path file = location.file().isEmpty() ? fallback : Path.of(location.file());
        Path absolute = file.toAbsolutePath().normalize();
        // A link among the rules keeps its own name, and only its folder is resolved.
        Path real = Optional.ofNullable(absolute.getParent())
                .map(folder -> RealPath.of(folder).resolve(absolute.getFileName()))
                .orElse(absolute);
        Path shown =
                root.filter(real::startsWith).map(top -> top.relativize(real)).orElse(file.normalize());
        String path = Stream.of(shown.toString().split("/", -1))
                .map(part -> URLEncoder.encode(part, UTF_8).replace("+", "%20"))
                .collect(joining("/"));
        return shown.isAbsolute() ? "file://" + path : path.isEmpty() ? "." : path;
    }
}
