package dev.fpub.publishing.project;

import dev.fpub.base.files.Content;
import dev.fpub.base.files.TextFile;
import dev.fpub.registry.oci.Platform;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The source folder of a plugin, which need not be built, and how to build it.
 *
 * @param folder its path from the project's root; empty text for the root itself
 * @param command builds it, in that folder, with the release's version in the variable VERSION if there is one
 * @param platforms none if the build files do not say
 * @param goModule the go.mod that says which Go the build needs, if it needs one
 */
public record PluginSources(
        String folder, Tool tool, String command, List<Platform> platforms, Optional<String> goModule) {
    private static final String MAKE = "make ${VERSION:+VERSION=\"$VERSION\"}";
    private static final Pattern LOCAL_MODULE = Pattern.compile("(?:=>\\s*|path\\s*=\\s*\")(\\.\\./[^\\s\"]*)");

    private static final int DEEPEST = 3;
    private static final Pattern NOT_OWN =
            Pattern.compile("\\..*|vendor|target|build|dist|node_modules|third_party|testdata|tests?|examples?");
    private static final Pattern PLUGIN_MARK =
            Pattern.compile("plugin-sdk-(go|cpp)|falco_plugin|FALCOSECURITY_PLUGIN|plugin_get_required_api_version");
    private static final int MARKED_BYTES = 1 << 18;

    /** What the build needs installed. */
    public enum Tool {
        GO,
        GORELEASER,
        CARGO,
        CMAKE,
        MAKE
    }

    /** The outermost folders that have a build file, and sources that use a plugin SDK or export the plugin API. */
    public static List<PluginSources> below(Path root) {
        List<PluginSources> found = new ArrayList<>();
        search(root, root, found);
        return found;
    }

    private static void search(Path root, Path folder, List<PluginSources> found) {
        Optional<PluginSources> own =
                at(root, folder).filter(sources -> isPlugin(folder, 0) || sources.isMadeFromWorkspace(folder));
        if (own.isPresent()) {
            found.add(own.get());
        } else if (folder.getNameCount() - root.getNameCount() < DEEPEST) {
            subfolders(folder).forEach(child -> search(root, child, found));
        }
    }

    /** A Makefile beside a Cargo workspace, which makes the library of one of its crates. */
    private boolean isMadeFromWorkspace(Path at) {
        return tool == Tool.CARGO
                && command.equals(MAKE)
                && subfolders(at).filter(crate -> isPlugin(crate, DEEPEST)).count() == 1;
    }

    /** A subfolder with a build of its own is no part of this one, though a Makefile above it may call it. */
    private static boolean isPlugin(Path folder, int depth) {
        return children(folder)
                        .filter(file -> Files.isRegularFile(file)
                                && file.toString()
                                        .matches(".*(/go\\.mod|/Cargo\\.toml|/CMakeLists\\.txt|\\.(go|rs|c|cc|cpp))"))
                        .anyMatch(file -> PLUGIN_MARK.matcher(text(file)).find() && !isBareWorkspace(file))
                || (depth < DEEPEST
                        && subfolders(folder)
                                .filter(child -> Stream.of("go.mod", "Cargo.toml", "Makefile")
                                        .noneMatch(name -> Files.exists(child.resolve(name))))
                                .anyMatch(child -> isPlugin(child, depth + 1)));
    }

    private static boolean isBareWorkspace(Path file) {
        return file.endsWith("Cargo.toml") && !text(file).contains("[package]");
    }

    /** How a folder is built, if it has a build file. */
    public static Optional<PluginSources> at(Path root, Path folder) {
        String path = root.relativize(folder).toString();

        Predicate<String> has = name -> Files.exists(folder.resolve(name));

        Optional<String> goModule = Stream.concat(Stream.of(folder), subfolders(folder))
                .map(each -> each.resolve("go.mod"))
                .filter(Files::exists)
                .findFirst()
                .map(file -> root.relativize(file).toString());
        Optional<GoReleaserFile> goReleaser = Stream.of(".goreleaser.yaml", ".goreleaser.yml")
                .filter(name -> has.test(name) && has.test("go.mod"))
                .findFirst()
                .map(name -> GoReleaserFile.read(folder.resolve(name)));
        if (goReleaser.isPresent()) {
            return Optional.of(new PluginSources(
                    path,
                    Tool.GORELEASER,
                    "goreleaser build --single-target --clean $([ -n \"${VERSION:-}\" ] || echo --snapshot) && cp dist/*/*.so .",
                    goReleaser.get().platforms(),
                    goModule));
        }
        String makefile = has.test("Makefile") ? text(folder.resolve("Makefile")) : "";
        // A crate's Makefile is often only for its lints and tests.
        if (has.test("Makefile") && (!has.test("Cargo.toml") || makefile.contains(".so"))) {
            Tool tool = has.test("Cargo.toml")
                    ? Tool.CARGO
                    : has.test("go.mod") ? Tool.GO : has.test("CMakeLists.txt") ? Tool.CMAKE : Tool.MAKE;
            return Optional.of(new PluginSources(path, tool, MAKE, fixedPlatform(makefile), goModule));
        }
        if (has.test("Cargo.toml")) {
            return Optional.of(new PluginSources(path, Tool.CARGO, "cargo build --release", List.of(), goModule));
        }
        if (has.test("go.mod")) {
            return Optional.of(new PluginSources(path, Tool.GO, goBuild(folder), List.of(), goModule));
        }
        return has.test("CMakeLists.txt")
                ? Optional.of(new PluginSources(
                        path,
                        Tool.CMAKE,
                        "cmake -B build -DCMAKE_BUILD_TYPE=Release && cmake --build build",
                        List.of(),
                        goModule))
                : Optional.empty();
    }

    /** A Makefile that says GOARCH=amd64, and never arm64, would fail on an arm64 runner. */
    private static List<Platform> fixedPlatform(String makefile) {
        return makefile.contains("GOARCH=amd64") && !makefile.contains("arm64")
                ? List.of(new Platform("linux", "amd64"))
                : List.of();
    }

    /** For a plugin whose sources fpub does not recognise. */
    public static PluginSources assumed(Path root, String folder) {
        return at(root, root.resolve(folder).normalize())
                .orElse(new PluginSources(folder, Tool.MAKE, "make", List.of(), Optional.empty()));
    }

    /** The folder, and those outside it that its go.mod or Cargo.toml takes code from, directly or through others. */
    public Set<Path> inputs(Path root) {
        Set<Path> folders = new HashSet<>();
        for (Deque<Path> open = new ArrayDeque<>(List.of(root.resolve(folder).normalize())); !open.isEmpty(); ) {
            Path each = open.pop();
            if (each.startsWith(root) && folders.add(each)) {
                Stream.of("go.mod", "Cargo.toml")
                        .map(each::resolve)
                        .filter(Files::isRegularFile)
                        .flatMap(file -> LOCAL_MODULE.matcher(text(file)).results())
                        .forEach(found -> open.push(each.resolve(found.group(1)).normalize()));
            }
        }
        return folders;
    }

    /** The plugin's name as its Go module or its folder suggests it, such as "nginx" for falco-plugin-nginx. */
    static String likelyName(Path folder) {
        Path module = folder.resolve("go.mod");
        String name = Files.isRegularFile(module)
                ? text(module).replaceFirst("(?ms).*?^module\\s+\\S*?([\\w-]+?)(/v\\d+)?\\s*$.*", "$1")
                : String.valueOf(folder.getFileName());
        return name.matches("[\\w-]+")
                ? name.toLowerCase(Locale.ROOT).replaceAll("^falco-(plugin-)?|(-falco)?-plugin$", "")
                : "plugin";
    }

    private static String goBuild(Path folder) {
        String main = Stream.concat(
                        Stream.of(folder),
                        subfolders(folder).flatMap(child -> Stream.concat(Stream.of(child), subfolders(child))))
                .filter(each -> children(each)
                        .anyMatch(file -> file.toString().endsWith(".go")
                                && text(file).lines().anyMatch(line -> line.matches("package main\\b.*"))))
                .findFirst()
                .map(each -> folder.relativize(each).toString())
                .orElse("");
        return "go build -buildmode=c-shared -buildvcs=false -trimpath -o lib" + likelyName(folder) + ".so ./" + main;
    }

    private static String text(Path file) {
        return TextFile.decode(Content.of(file).read(0, MARKED_BYTES)).text();
    }

    private static Stream<Path> subfolders(Path folder) {
        return children(folder)
                .filter(child -> Files.isDirectory(child, LinkOption.NOFOLLOW_LINKS)
                        && !NOT_OWN.matcher(String.valueOf(child.getFileName())).matches());
    }

    static Stream<Path> children(Path folder) {
        return Stream.ofNullable(folder.toFile().listFiles())
                .flatMap(Stream::of)
                .map(File::toPath)
                .sorted();
    }
}
