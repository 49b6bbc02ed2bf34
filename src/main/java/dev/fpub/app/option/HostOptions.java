package dev.fpub.app.option;

import dev.fpub.base.problem.Failure;
import dev.fpub.publishing.deployment.ConfigFlags;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags of {@code test} and {@code eval} that say how plugins are run. */
public final class HostOptions {
    @Option(
            names = "--init-config",
            paramLabel = "[NAME=]VALUE",
            description = {"Start a plugin with this configuration.", "Without NAME, it is for the source plugin."})
    private List<String> configs = new ArrayList<>();

    @Option(
            names = "--max-events",
            paramLabel = "N",
            description = {"Stop a plugin's run after N events.", "The default is 1000000 for an opened source."})
    private @Nullable Long maxEvents;

    ConfigFlags configs() {
        return new ConfigFlags(configs);
    }

    OptionalLong maxEvents() {
        if (maxEvents != null && maxEvents < 1) {
            throw Failure.usage("--max-events is " + maxEvents, "Give 1 or more.");
        }
        return maxEvents == null ? OptionalLong.empty() : OptionalLong.of(maxEvents);
    }

    public boolean isGiven() {
        return !configs.isEmpty() || maxEvents != null;
    }
}
