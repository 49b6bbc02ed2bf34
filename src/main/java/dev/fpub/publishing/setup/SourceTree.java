package dev.fpub.publishing.setup;

import static java.util.Objects.requireNonNullElse;

import dev.fpub.base.files.PackedFile;
import dev.fpub.base.files.RealPath;
import dev.fpub.base.files.TextFile;
import dev.fpub.lang.source.RulesFile;
import dev.fpub.publishing.git.Checkout;
import dev.fpub.publishing.git.Revision;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/**
 * The repository that a deployment's files are in: the work tree, or a commit.
 *
 * @param edited gives a file as it is after an edit that is being tried out
 */
public record SourceTree(
        Path directory,
        Supplier<Optional<Checkout>> checkout,
        Optional<Revision> revision,
        UnaryOperator<RulesFile> edited) {
    private static final int DEEPEST = 10;

    /** A parsed file, and where in the repository it is. */
    public record Source(Path path, RulesFile file) {}

    /** A file that a user has named, or that came on standard input. */
    public Source source(RulesFile file) {
        // The name of an archive's rules need not be a path, and nothing is looked for beside rules.
        return new Source(
                RealPath.of(file.yaml().items().isEmpty() ? Path.of(file.yaml().name()) : directory),
                edited.apply(file));
    }

    public SourceTree at(Revision commit) {
        return new SourceTree(directory, checkout, Optional.of(commit), UnaryOperator.identity());
    }

    /** The top of the repository, or else the folder that fpub runs in. */
    public Path top() {
        return checkout.get().map(Checkout::top).orElseGet(() -> RealPath.of(directory));
    }

    public Optional<Source> file(Path path) {
        Path real = RealPath.of(path);
        Optional<PackedFile> file = revision.isPresent()
                ? revision.get().file(real)
                : Optional.of(shown(real)).filter(Files::isRegularFile).map(PackedFile::of);
        return file.map(found -> new Source(real, edited.apply(RulesFile.parse(found))));
    }

    /** The YAML files that have this text. */
    List<Source> mentioning(String text) {
        Map<Path, PackedFile> files = new TreeMap<>();
        Path top = top();
        revision.ifPresentOrElse(
                commit -> files.putAll(commit.files(path -> PackedFile.isYaml(path.toString()))),
                () -> collect(top, 0, files));
        return files.entrySet().stream()
                .filter(file -> TextFile.decode(file.getValue().content().readDocument())
                        .text()
                        .contains(text))
                .map(file -> new Source(file.getKey(), edited.apply(RulesFile.parse(file.getValue()))))
                .toList();
    }

    private void collect(Path folder, int depth, Map<Path, PackedFile> files) {
        for (File child : requireNonNullElse(folder.toFile().listFiles(), new File[0])) {
            if (Files.isDirectory(child.toPath(), LinkOption.NOFOLLOW_LINKS)) {
                if (depth < DEEPEST && !child.getName().startsWith(".")) {
                    collect(child.toPath(), depth + 1, files);
                }
            } else if (PackedFile.isYaml(child.getName()) && child.isFile() && child.canRead()) {
                files.put(child.toPath(), PackedFile.of(shown(child.toPath())));
            }
        }
    }

    /** Findings name a file from the folder that fpub runs in. */
    private Path shown(Path real) {
        return directory.resolve(RealPath.of(directory).relativize(real)).normalize();
    }
}
