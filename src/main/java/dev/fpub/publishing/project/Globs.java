package dev.fpub.publishing.project;

import static java.util.Objects.requireNonNull;

import dev.fpub.base.files.PackedFile;
import dev.fpub.base.files.RealPath;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Location;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.PathMatcher;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import java.util.stream.Stream;

/** Finds the files that a path or glob names. */
public final class Globs {
    private static final Pattern SPECIAL = Pattern.compile("[*?\\[{]");

    private Globs() {}

    /** Whether a path or glob leads to a file, which need not exist. Of a folder's files, only rules count. */
    static boolean namesRules(Path realRoot, String glob, Path realFile) {
        Path named = RealPath.of(realRoot.resolve(glob));
        if (realFile.startsWith(named)) {
            return realFile.equals(named)
                    || (PackedFile.isYaml(realFile.toString()) && !("/" + named.relativize(realFile)).contains("/."));
        }
        return SPECIAL.matcher(glob).find()
                && matcher(glob.replaceFirst("^\\./", "")).matches(realRoot.relativize(realFile));
    }

    private static PathMatcher matcher(String glob) {
        return FileSystems.getDefault().getPathMatcher("glob:" + glob.replaceAll("\\*\\*/(?![^{]*})", "{,**/}"));
    }

    /** The files that match, sorted. {@code **} crosses folders, and may stand for none. */
    public static List<Path> find(Path root, String glob, Location location) {
        Matcher special = SPECIAL.matcher(glob);
        if (!special.find() || Files.exists(root.resolve(glob))) {
            return Files.exists(root.resolve(glob)) ? List.of(root.resolve(glob)) : List.of();
        }
        int split = glob.lastIndexOf('/', special.start()) + 1;
        Path base = root.resolve(glob.substring(0, split));
        String pattern = glob.substring(split);
        if (!Files.isDirectory(base)) {
            return List.of();
        }
        try (Stream<Path> files =
                Files.walk(base.resolve("."), pattern.contains("**") ? Integer.MAX_VALUE : pattern.split("/").length)) {
            PathMatcher matcher = matcher(pattern);
            return files.map(base.resolve(".")::relativize)
                    .filter(matcher::matches)
                    .map(base::resolve)
                    .filter(Files::isRegularFile)
                    .sorted()
                    .toList();
        } catch (PatternSyntaxException e) {
            throw Failure.usage(
                    location, "'" + glob + "' is not a glob: " + e.getDescription(), "Use *, **, ?, [a-z] and {a,b}.");
        } catch (IOException e) {
            throw Failure.disk("list", base, e);
        } catch (UncheckedIOException e) {
            throw Failure.disk("list", base, requireNonNull(e.getCause()));
        }
    }
}
