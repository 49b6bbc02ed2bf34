package dev.fpub.publishing.project;

import dev.fpub.base.files.Content;
import dev.fpub.base.files.TextFile;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The source folder of a plugin, which need not be built, and how to build it.
 *
 * @param folder its path from the project's root; empty text for the root itself
 * @param command builds it, in that folder, with the release's version in the variable VERSION if there is one
 * @param library a glob for what the build writes, from the project's root
 */
public record PluginSources(String folder, Tool tool, String command, String library) {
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
        Optional<PluginSources> own = at(root, folder).filter(any -> isPlugin(folder, 0));
        if (own.isPresent()) {
            found.add(own.get());
        } else if (folder.getNameCount() - root.getNameCount() < DEEPEST) {
            subfolders(folder).forEach(child -> search(root, child, found));
        }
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
        String make = "make ${VERSION:+VERSION=\"$VERSION\"}";
        if (has.test("Cargo.toml")) {
            Path workspace = Stream.iterate(folder, above -> above != null && above.startsWith(root), Path::getParent)
                    .filter(above -> Files.exists(above.resolve("Cargo.toml"))
                            && text(above.resolve("Cargo.toml")).contains("[workspace]"))
                    .findFirst()
                    .orElse(folder);
            String library = root.relativize(workspace.resolve("target/release")) + "/lib"
                    + crate(text(folder.resolve("Cargo.toml"))) + ".so";
            return Optional.of(new PluginSources(path, Tool.CARGO, "cargo build --release", library));
        }
        if (has.test("go.mod")) {
            return Optional.of(
                    has.test(".goreleaser.yaml") || has.test(".goreleaser.yml")
                            ? new PluginSources(path, Tool.GORELEASER, "", prefix + "lib*.so")
                            : new PluginSources(
                                    path, Tool.GO, has.test("Makefile") ? make : goBuild(folder), prefix + "lib*.so"));
        }
        if (has.test("CMakeLists.txt") && !has.test("Makefile")) {
            return Optional.of(new PluginSources(
                    path,
                    Tool.CMAKE,
                    "cmake -B build -DCMAKE_BUILD_TYPE=Release && cmake --build build",
                    prefix + "build/lib*.so"));
        }
        return Optional.of(new PluginSources(path, Tool.MAKE, make, prefix + "lib*.so"))
                .filter(any -> has.test("Makefile"));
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
        String module =
                text(folder.resolve("go.mod")).replaceFirst("(?ms).*?^module\\s+\\S*?([\\w-]+?)(/v\\d+)?\\s*$.*", "$1");
        String name = module.matches("[\\w-]+")
                ? module.toLowerCase(Locale.ROOT).replaceAll("^falco-(plugin-)?|(-falco)?-plugin$", "")
                : "plugin";
        return "go build -buildmode=c-shared -buildvcs=false -trimpath -o lib" + name + ".so ./" + main;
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
