package dev.fpub.publishing.project;

import dev.fpub.base.files.Content;
import dev.fpub.base.files.Limits;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Location;
import dev.fpub.base.yaml.Json;
import dev.fpub.registry.oci.Platform;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Where a repository keeps its files when fpub.yaml does not say: the Falco guide's layout, or GoReleaser's. */
public final class Conventions {
    public static final String RULES = "rules";
    private static final String GORELEASER = "dist/artifacts.json";

    private static final String OTHER_MACHINES = "dist/linux-";

    private Conventions() {}

    public static boolean hasRules(Path root) {
        return !Globs.find(root, RULES + "/**.{yaml,yml}", Location.NOWHERE).isEmpty();
    }

    /**
     * The plugin's builds. GoReleaser's outputs come first, since beside them a library at the root is a developer's
     * own build.
     */
    public static List<ArtifactSpec.Source> plugin(Path root) {
        List<ArtifactSpec.Source> released =
                Files.exists(root.resolve(GORELEASER)) ? goReleaser(root, root.resolve(GORELEASER)) : List.of();
        if (!released.isEmpty()) {
            return released;
        }
        List<Path> libraries =
                builds(root, new ArtifactSpec.Source(Optional.empty(), "lib*.so", Location.NOWHERE)).stream()
                        .flatMap(source -> Globs.find(root, source.glob(), Location.NOWHERE).stream())
                        .toList();
        List<Path> plugins = libraries.size() < 2
                ? libraries
                : libraries.stream().filter(BuiltLibraries::isPlugin).toList();
        return (plugins.isEmpty() ? libraries : plugins)
                .stream()
                        .map(file -> new ArtifactSpec.Source(
                                Optional.empty(), root.relativize(file).toString(), Location.NOWHERE))
                        .toList();
    }

    /** What a plugin's path or glob stands for. If it matches nothing, other machines' builds of it are looked for. */
    static List<ArtifactSpec.Source> builds(Path root, ArtifactSpec.Source source) {
        if (source.glob().endsWith("artifacts.json") && Files.exists(root.resolve(source.glob()))) {
            return goReleaser(root, root.resolve(source.glob()));
        }
        String elsewhere =
                OTHER_MACHINES + source.platform().map(Platform::architecture).orElse("*") + "/"
                        + source.glob().replaceFirst("^\\./", "");
        return Globs.find(root, source.glob(), source.location()).isEmpty()
                        && !Globs.find(root, elsewhere, source.location()).isEmpty()
                ? List.of(new ArtifactSpec.Source(source.platform(), elsewhere, source.location()))
                : List.of(source);
    }

    /** The shared libraries in GoReleaser's list of artifacts, whose paths start at the folder above the list's own. */
    static List<ArtifactSpec.Source> goReleaser(Path root, Path list) {
        Location location = Location.of(list);
        Json artifacts = Json.parse(Content.of(list).read(0, Limits.MANIFEST_BYTES))
                .filter(Json::isList)
                .orElseThrow(() -> Failure.usage(
                        location,
                        "this is not GoReleaser's list of artifacts",
                        "Run GoReleaser again, or remove the file."));
        Path base = root.toAbsolutePath()
                .relativize(list.toAbsolutePath().resolve("../..").normalize());
        Map<Platform, ArtifactSpec.Source> sources = new LinkedHashMap<>();
        List<ArtifactSpec.Source> others = new ArrayList<>();
        for (Json artifact : artifacts.items()) {
            String path = artifact.get("path").text();
            boolean library =
                    path.endsWith(".so") || artifact.get("type").text().equals("C Shared Library");
            if (library && artifact.get("goos").text().equals("linux")) {
                Platform platform = new Platform("linux", artifact.get("goarch").text());
                ArtifactSpec.Source source = new ArtifactSpec.Source(
                        Optional.of(platform), base.resolve(path).toString(), location);
                ArtifactSpec.Source first = sources.putIfAbsent(platform, source);
                // GoReleaser lists a binary again when it uploads it as it is.
                if (first != null && !first.equals(source)) {
                    others.add(source);
                }
            }
        }
        return Stream.concat(sources.values().stream(), others.stream()).toList();
    }
}
