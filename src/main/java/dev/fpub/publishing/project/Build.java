package dev.fpub.publishing.project;

import dev.fpub.base.files.RealPath;
import dev.fpub.registry.oci.Platform;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * How CI builds one of a project's plugins: as fpub.yaml says, or else as its build files do.
 *
 * @param isPlatformsKnown whether something names the platforms. If not, they are the usual ones
 */
public record Build(
        Component plugin,
        PluginSources sources,
        String command,
        String image,
        List<Platform> platforms,
        boolean isPlatformsKnown) {
    static final List<Platform> USUAL_PLATFORMS =
            List.of(new Platform("linux", "amd64"), new Platform("linux", "arm64"));

    /** Its glibc is 2.28, so what it builds loads wherever Falco's own plugins do. Debian's images of that age are no longer built. */
    private static final String USUAL_IMAGE = "quay.io/pypa/manylinux_2_28";

    public static Build of(Component plugin, Project project) {
        ArtifactSpec.BuildKeys keys = plugin.spec().build();
        Path root = RealPath.of(project.root());
        PluginSources sources = keys.folder()
                .map(folder ->
                        PluginSources.assumed(root, Path.of(folder).normalize().toString()))
                .or(() -> found(plugin, project))
                .orElseGet(() -> PluginSources.assumed(root, ""));
        List<Platform> known = Stream.of(
                        keys.platforms(),
                        plugin.spec().inputs().files().stream()
                                .flatMap(file -> file.platform().stream())
                                .distinct()
                                .toList(),
                        sources.platforms())
                .filter(platforms -> !platforms.isEmpty())
                .findFirst()
                .orElse(List.of());
        return new Build(
                plugin,
                sources,
                keys.command().orElse(sources.command()),
                keys.image().orElse(USUAL_IMAGE),
                known.isEmpty() ? USUAL_PLATFORMS : known,
                !known.isEmpty());
    }

    /** The sources that hold the plugin's files, or that have its name. */
    private static Optional<PluginSources> found(Component plugin, Project project) {
        List<String> globs = plugin.spec().inputs().files().stream()
                .map(file -> file.glob().replaceFirst("^\\./", ""))
                .toList();
        List<Predicate<PluginSources>> tests = List.of(
                sources -> globs.stream().anyMatch(glob -> glob.startsWith(sources.folder() + "/")),
                sources -> plugin.spec()
                        .naming()
                        .name()
                        .filter(name -> ("/" + sources.folder())
                                .toLowerCase(Locale.ROOT)
                                .endsWith("/" + name))
                        .isPresent(),
                sources -> project.sources().size() == 1);
        return tests.stream()
                .flatMap(test -> project.sources().stream().filter(test))
                .findFirst();
    }

    /** From the project's root, which itself is ".". */
    public String folder() {
        return sources.folder().isEmpty() ? "." : sources.folder();
    }

    /** A path or a glob for the library of one platform, from the project's root, if fpub.yaml gives one. */
    public Optional<String> library(Platform platform) {
        return plugin.spec().inputs().files().stream()
                .filter(file -> file.platform().orElse(platform).equals(platform)
                        && !file.glob().endsWith("artifacts.json"))
                .map(ArtifactSpec.Source::glob)
                .findFirst();
    }
}
