package dev.fpub.app.option;

import dev.fpub.app.report.Console;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.tasks.Lazy;
import dev.fpub.publishing.contents.ContentReader;
import dev.fpub.publishing.host.PluginProbe;
import dev.fpub.publishing.plugin.PluginLoader;
import dev.fpub.publishing.project.Address;
import dev.fpub.publishing.project.AddressBook;
import dev.fpub.publishing.project.Destinations;
import dev.fpub.publishing.project.LoadedPlugin;
import dev.fpub.publishing.project.Project;
import dev.fpub.publishing.project.ProjectFile;
import dev.fpub.registry.oci.Repository;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that say which project a command is about, which of its artifacts, and whether plugins are loaded. */
@Grouped(FlagGroup.PROJECT)
public final class ProjectOptions {
    @Option(
            names = {"-C", "--directory"},
            paramLabel = "DIR",
            description = "Run as if started in DIR.")
    private Path directory = Path.of("");

    @Option(names = "--only", paramLabel = "NAME", description = "Take only this artifact of the project.")
    private List<String> only = new ArrayList<>();

    @Option(
            names = "--registry",
            paramLabel = "HOST/PATH",
            description = "Where to publish (default: ghcr.io/OWNER/REPO).")
    private Optional<String> registry = Optional.empty();

    @Option(
            names = "--load",
            negatable = true,
            description = {
                "Run the plugin to ask its name, version and fields.",
                "On by default, except in `push REF FILE`."
            })
    private @Nullable Boolean load;

    @Option(
            names = "--load-timeout",
            paramLabel = "SECONDS",
            description = "How long a plugin may take to answer (default: 10).")
    private long loadTimeout = PluginProbe.USUAL_LIMIT.toSeconds();

    /** For a command that has flags of its own for these. */
    public static ProjectOptions of(Path directory, boolean loadsPlugins) {
        ProjectOptions options = new ProjectOptions();
        options.directory = directory;
        options.load = loadsPlugins;
        return options;
    }

    public Path directory() {
        if (!Files.isDirectory(directory)) {
            throw Failure.usage(directory + " is not a folder", "Give -C the project's folder.");
        }
        return directory.toString().equals(".") ? Path.of("") : directory;
    }

    public List<String> only() {
        return only;
    }

    public Optional<String> registry() {
        return registry.map(ProjectFile::checkedRegistry);
    }

    /** A reader that loads plugins unless {@code --no-load} is given. */
    public ContentReader loadingReader(Console console) {
        return ContentReader.of(Optional.of(loader(console)).filter(loader -> !Boolean.FALSE.equals(load)), console);
    }

    /** A reader that runs no plugin's code unless {@code --load} is given. */
    public ContentReader inertReader(Console console) {
        return ContentReader.of(Optional.of(loader(console)).filter(loader -> Boolean.TRUE.equals(load)), console);
    }

    public Project open(Console console) {
        return open(Optional.empty(), loadingReader(console), console);
    }

    public Project open(Optional<Path> indexFile, ContentReader reader, Console console) {
        // GitLab checks out a detached HEAD, and names the branch in this variable.
        Optional<String> gitLabBranch = Optional.ofNullable(
                        console.environment().get("CI_COMMIT_BRANCH"))
                .filter(name -> !name.isEmpty());
        return new Project(
                        directory(),
                        ProjectFile.in(directory()),
                        indexFile.map(directory()::resolve),
                        reader,
                        console.environment(),
                        console.ciJob().trigger().orBranch(gitLabBranch))
                .started();
    }

    public Destinations destinations(Project project) {
        return new Destinations(project, registry());
    }

    /** Tells where the project publishes the artifact of a name. The project is opened only if that is asked. */
    public Function<String, Optional<Repository>> repositories(Console console) {
        Lazy<AddressBook> addresses = new Lazy<>(() -> new AddressBook(destinations(open(console))));
        return name -> addresses.get().find(name).map(Address::repository);
    }

    /** The given plugin file, or else the project's plugin. */
    public LoadedPlugin plugin(Optional<Path> file, Project project, Console console) {
        return file.map(path -> LoadedPlugin.ofFile(directory().resolve(path), loadingReader(console)))
                .orElseGet(() -> LoadedPlugin.ofProject(project, only));
    }

    private PluginLoader loader(Console console) {
        if (loadTimeout < 1 || loadTimeout > Duration.ofDays(365).toSeconds()) {
            throw Failure.usage("--load-timeout is " + loadTimeout, "Give a number of seconds, from 1 to a year's.");
        }
        return new PluginProbe(console.environment(), Duration.ofSeconds(loadTimeout), console.spareChild(), console);
    }
}
