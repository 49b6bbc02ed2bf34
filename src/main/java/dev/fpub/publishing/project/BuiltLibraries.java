package dev.fpub.publishing.project;

import static java.util.stream.Collectors.toSet;

import dev.fpub.base.files.Content;
import dev.fpub.base.files.RealPath;
import dev.fpub.lang.falco.KnownPlugins;
import dev.fpub.publishing.plugin.DynamicSymbols;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/** Finds the library that a plugin's build has written, wherever that is. fpub does not read build files to learn it. */
final class BuiltLibraries {
    /** Other people's code, and the by-products of Cargo and CMake. */
    private static final Pattern PASSED_OVER =
            Pattern.compile("\\..*|vendor|node_modules|third_party|testdata|tests?|examples?|_?deps|debug");

    private static final int DEEPEST = 8;

    private BuiltLibraries() {}

    /**
     * The plugin's builds, from the project's root. The ones nearest to the root count, since a build often copies its
     * library up from where the compiler left it.
     */
    static List<String> of(Component plugin) {
        Project project = plugin.project();
        Path root = RealPath.of(project.root());
        Predicate<Path> isOwn = isOwn(plugin);
        List<Path> level = List.of(root);
        for (int depth = 0; depth < DEEPEST; depth++) {
            List<Path> entries = level.stream().flatMap(PluginSources::children).toList();
            List<String> found = entries.stream()
                    .filter(file -> file.toString().endsWith(".so") && Files.isRegularFile(file))
                    .filter(file -> isOwn.test(root.relativize(file)) && isPlugin(file))
                    .map(file -> root.relativize(file).toString())
                    .toList();
            if (!found.isEmpty()) {
                return found;
            }
            level = entries.stream()
                    .filter(entry -> Files.isDirectory(entry, LinkOption.NOFOLLOW_LINKS)
                            && !PASSED_OVER
                                    .matcher(String.valueOf(entry.getFileName()))
                                    .matches())
                    .toList();
        }
        return List.of();
    }

    static boolean isPlugin(Path library) {
        return DynamicSymbols.read(Content.of(library))
                .filter(symbols -> !symbols.exports().isEmpty())
                .isPresent();
    }

    /** Among several plugins, a library is in its plugin's folder, or has its name as in a Cargo workspace's target. */
    private static Predicate<Path> isOwn(Component plugin) {
        Project project = plugin.project();
        Optional<String> name = plugin.spec().naming().name();
        Set<Path> borrowed = project.components().stream()
                .flatMap(component -> component.deployment().pluginFiles().stream())
                .map(file -> Path.of(file.path()).normalize())
                .collect(toSet());
        String folder = "/" + Build.of(plugin, project).folder() + "/";
        return file -> {
            String stem = String.valueOf(file.getFileName()).replaceAll("^lib|\\.so$", "");
            if (name.filter(own -> own.replace('-', '_').equals(stem.replace('-', '_')))
                    .isPresent()) {
                return true;
            }
            return !borrowed.contains(file)
                    && KnownPlugins.named(stem).isEmpty()
                    && (project.plugins().size() == 1 || ("/" + file).contains(folder));
        };
    }
}
