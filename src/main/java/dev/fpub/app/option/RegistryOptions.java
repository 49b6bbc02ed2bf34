package dev.fpub.app.option;

import dev.fpub.app.report.Console;
import dev.fpub.publishing.remote.Network;
import java.nio.file.Path;
import java.util.Optional;
import picocli.CommandLine.Option;

/** The flags for reaching registries, and the one that puts layouts in their place. */
@Grouped(FlagGroup.REGISTRY)
public final class RegistryOptions extends ConnectionOptions {
    @Option(names = "--layout", paramLabel = "DIR", description = "Use OCI layouts at DIR/HOST/PATH as the registry.")
    private Optional<Path> layout = Optional.empty();

    @Override
    public Network connect(Path directory, Console console) {
        Network network = super.connect(directory, console);
        return layout.map(directory::resolve).map(network::withLayout).orElse(network);
    }

    public boolean hasLayout() {
        return layout.isPresent();
    }
}
