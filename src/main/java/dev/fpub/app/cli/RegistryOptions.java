package dev.fpub.app.cli;

import dev.fpub.publishing.remote.Network;
import java.nio.file.Path;
import java.util.Optional;
import picocli.CommandLine.Option;

/** The flags for reaching registries, and the one that puts layouts in their place. */
@Grouped(FlagGroup.REGISTRY)
final class RegistryOptions extends ConnectionOptions {
    @Option(names = "--layout", paramLabel = "DIR", description = "Use OCI layouts at DIR/HOST/PATH as the registry.")
    private Optional<Path> layout = Optional.empty();

    @Override
    Network connect(Path directory, Console console) {
        Network network = super.connect(directory, console);
        return layout.map(directory::resolve).map(network::withLayout).orElse(network);
    }

    boolean hasLayout() {
        return layout.isPresent();
    }
}
