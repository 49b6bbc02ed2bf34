package dev.fpub.cli;

import dev.fpub.artifact.Payload;
import dev.fpub.contents.ContentReader;
import dev.fpub.plugin.PluginLoader;
import dev.fpub.problem.Failure;
import dev.fpub.project.Project;
import dev.fpub.project.ProjectFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Which project, which of its artifacts, and whether its plugins are loaded. */
final class ProjectOptions {
    @Option(
            names = {"-C", "--directory"},
            paramLabel = "DIR",
            description = "Run as if started in DIR.")
    private Path directory = Path.of("");

    @Option(names = "--only", paramLabel = "NAME", description = "Only this artifact of the project. Repeatable.")
    private List<String> only = new ArrayList<>();

    @Option(
            names = "--registry",
            paramLabel = "HOST/PATH",
            description = "Where the project publishes (default ghcr.io/OWNER/REPO).")
    private @Nullable String registry;

    @Option(
            names = "--load",
            negatable = true,
            description =
                    "Run the plugin's code to ask its name, versions and fields. On by default, except in `push REF FILE`.")
    private @Nullable Boolean load;

    @Option(
            names = "--load-timeout",
            paramLabel = "SECONDS",
            description = "How long a plugin may take to answer (default 10).")
    private int loadTimeout = 10;

    Path directory() {
        if (!Files.isDirectory(directory)) {
            throw Failure.usage(directory + " is not a folder", "Give -C the project's folder.");
        }
        return directory.toString().equals(".") ? Path.of("") : directory;
    }

    List<String> only() {
        return only;
    }

    Optional<String> registry() {
        return Optional.ofNullable(registry).map(ProjectFile::checkedRegistry);
    }

    ContentReader reading(boolean loadsByDefault, Consumer<Payload> onPayload, Console console) {
        boolean loads = load == null ? loadsByDefault : load;
        return new ContentReader(
                loads
                        ? Optional.of(
                                new PluginLoader(console.environment(), Duration.ofSeconds(Math.max(1, loadTimeout))))
                        : Optional.empty(),
                onPayload,
                console);
    }

    Project open(Optional<Path> indexFile, Consumer<Payload> onPayload, Console console) {
        return new Project(
                directory(),
                ProjectFile.in(directory()),
                indexFile.map(directory()::resolve),
                reading(true, onPayload, console),
                console.environment());
    }

    Project open(Optional<Path> indexFile, Console console) {
        return open(indexFile, payload -> {}, console);
    }
}
