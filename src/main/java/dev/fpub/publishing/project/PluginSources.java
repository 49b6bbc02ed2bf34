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
 * @param library a path or a glob for what the build writes, from the project's root
 * @param platforms none if the build files do not say
 * @param goModule the go.mod that says which Go the build needs, if it needs one
 */
public record PluginSources(
        String folder, Tool tool, String command, String library, List<Platform> platforms, Optional<String> goModule) {
    public static final String ANY_LIBRARY = "lib*.so";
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
        String prefix = path.isEmpty() ? "" : path + "/";
        Predicate<String> has = name -> Files.exists(folder.resolve(name));
        Optional<Makefile> makefile = Optional.of(folder.resolve("Makefile"))
                .filter(Files::isRegularFile)
                .map(file -> new Makefile(text(file)));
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
                    prefix + goReleaser.get().library().orElse(ANY_LIBRARY),
                    goReleaser.get().platforms(),
                    goModule));
        }
        if (makefile.isPresent()
                && (!has.test("Cargo.toml") || makefile.get().library().isPresent())) {
            Tool tool = has.test("Cargo.toml")
                    ? Tool.CARGO
                    : has.test("go.mod") ? Tool.GO : has.test("CMakeLists.txt") ? Tool.CMAKE : Tool.MAKE;
            return Optional.of(new PluginSources(
                    path,
                    tool,
                    MAKE,
                    Path.of(prefix + makefile.get().library().orElse(ANY_LIBRARY))
                            .normalize()
                            .toString(),
                    makefile.get().platforms(),
                    goModule));
        }
        if (has.test("Cargo.toml")) {
            Path workspace = Stream.iterate(folder, above -> above != null && above.startsWith(root), Path::getParent)
                    .filter(above -> Files.exists(above.resolve("Cargo.toml"))
                            && text(above.resolve("Cargo.toml")).contains("[workspace]"))
                    .findFirst()
                    .orElse(folder);
            String library = root.relativize(workspace.resolve("target/release")) + "/lib"
                    + crate(text(folder.resolve("Cargo.toml"))) + ".so";
            return Optional.of(
                    new PluginSources(path, Tool.CARGO, "cargo build --release", library, List.of(), goModule));
        }
        if (has.test("go.mod")) {
            return Optional.of(
                    new PluginSources(path, Tool.GO, goBuild(folder), prefix + goLibrary(folder), List.of(), goModule));
        }
        return has.test("CMakeLists.txt")
                ? Optional.of(new PluginSources(
                        path,
                        Tool.CMAKE,
                        "cmake -B build -DCMAKE_BUILD_TYPE=Release && cmake --build build",
                        prefix + "build/" + ANY_LIBRARY,
                        List.of(),
                        goModule))
                : Optional.empty();
    }

    /** For a plugin whose sources fpub does not recognise. */
    public static PluginSources assumed(Path root, String folder) {
        return at(root, root.resolve(folder).normalize())
                .orElse(new PluginSources(
                        folder,
                        Tool.MAKE,
                        "make",
                        Path.of(folder).resolve(ANY_LIBRARY).toString(),
                        List.of(),
                        Optional.empty()));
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

    /** The commands that {@code make} runs for a target of the folder's Makefile, or empty text. */
    public static String recipe(Path folder, Optional<String> target) {
        return Files.isRegularFile(folder.resolve("Makefile"))
                ? new Makefile(text(folder.resolve("Makefile"))).recipe(target)
                : "";
    }

    private static String crate(String manifest) {
        return Stream.of("lib", "package")
                .flatMap(
                        table -> Pattern.compile("(?ms)^\\[" + table + "\\](?:(?!^\\[).)*?^name\\s*=\\s*[\"']([\\w-]+)")
                                .matcher(manifest)
                                .results())
                .map(name -> name.group(1).replace('-', '_'))
                .findFirst()
                .orElse("*");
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
        return "go build -buildmode=c-shared -buildvcs=false -trimpath -o " + goLibrary(folder) + " ./" + main;
    }

    private static String goLibrary(Path folder) {
        String module =
                text(folder.resolve("go.mod")).replaceFirst("(?ms).*?^module\\s+\\S*?([\\w-]+?)(/v\\d+)?\\s*$.*", "$1");
        String name = module.matches("[\\w-]+")
                ? module.toLowerCase(Locale.ROOT).replaceAll("^falco-(plugin-)?|(-falco)?-plugin$", "")
                : "plugin";
        return "lib" + name + ".so";
    }

    private static String text(Path file) {
        return TextFile.decode(Content.of(file).read(0, MARKED_BYTES)).text();
    }

    private static Stream<Path> subfolders(Path folder) {
        return children(folder)
                .filter(child -> Files.isDirectory(child, LinkOption.NOFOLLOW_LINKS)
                        && !NOT_OWN.matcher(String.valueOf(child.getFileName())).matches());
    }

    private static Stream<Path> children(Path folder) {
        return Stream.ofNullable(folder.toFile().listFiles())
                .flatMap(Stream::of)
                .map(File::toPath)
                .sorted();
    }
}
