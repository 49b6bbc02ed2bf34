package dev.fpub.app.cli;

import dev.fpub.publishing.remote.Network;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags for reaching registries, and the one that puts layouts in their place. */
@Grouped(FlagGroup.REGISTRY)
final class RegistryOptions extends ConnectionOptions {
    @Option(names = "--layout", paramLabel = "DIR", description = "Use OCI layouts at DIR/HOST/PATH as the registry.")
    private @Nullable Path layout;

    @Override
    Network connect(Path directory, Console console) {
        Network network = super.connect(directory, console);
        return layout == null ? network : network.withLayout(directory.resolve(layout));
    }

    boolean hasLayout() {
        return layout != null;
    }
}
