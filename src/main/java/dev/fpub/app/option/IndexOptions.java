package dev.fpub.app.option;

import dev.fpub.base.tasks.Parallel;
import dev.fpub.base.tasks.Task;
import dev.fpub.publishing.index.Index;
import dev.fpub.publishing.project.ProjectFile;
import dev.fpub.publishing.remote.Network;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import picocli.CommandLine.Option;

/** The flags that say which index a release is listed in, and in which its dependencies are looked up. */
public final class IndexOptions {
    @Option(names = "--index", paramLabel = "FILE", description = "The index to update (in a project: index.yaml).")
    private Optional<Path> file = Optional.empty();

    @Option(names = "--no-index", description = "Leave the index alone, as for a staging registry.")
    private boolean leftAlone;

    @Grouped(FlagGroup.CHECKS)
    @Option(
            names = "--dependency-index",
            paramLabel = "INDEX",
            description = "Look up dependencies in this file or URL too.")
    private List<String> dependencyIndexes = new ArrayList<>();

    public Optional<Path> file() {
        return file;
    }

    public boolean writesIndex() {
        return !leftAlone;
    }

    /** Starts fetching the indexes that fpub.yaml and the flags name. */
    public Task<List<Index>> dependencyIndexes(ProjectFile settings, Network network) {
        List<String> names = Stream.concat(settings.dependencyIndexes().stream(), dependencyIndexes.stream())
                .toList();
        return Task.start(() -> Parallel.map(names, network.documents()::index));
    }
}
