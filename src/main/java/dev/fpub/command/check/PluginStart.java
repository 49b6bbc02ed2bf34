package dev.fpub.command.check;

import dev.fpub.base.problem.Failure;
import dev.fpub.lang.falco.FalcoChoice;
import dev.fpub.publishing.abi.Wire;
import dev.fpub.publishing.check.EventSchemaCheck;
import dev.fpub.publishing.check.Subject;
import dev.fpub.publishing.host.HostSettings;
import dev.fpub.publishing.host.HostedPlugin;
import dev.fpub.publishing.host.PluginHost;
import dev.fpub.publishing.plugin.Binary;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Starts a plugin as Falco would, and gives the subjects for what came of that. */
record PluginStart(HostedPlugin plugin, FalcoChoice falco, HostSettings settings) {
    /** {@code isLoading} says whether the command runs the code of plugins at all. */
    List<Subject> subjects(boolean isLoading) {
        List<Subject> subjects = new ArrayList<>();
        Optional<Wire.Started> started = Optional.empty();
        // A build that could not be loaded has a finding of its own.
        boolean hasFailedToLoad =
                plugin.hostBuild().filter(build -> build.info().isEmpty()).isPresent()
                        || plugin.builds().stream().noneMatch(Binary::exportsPluginSymbols);
        boolean isConfigured = plugin.setup().initConfig().isPresent();
        if (isConfigured || (isLoading && !hasFailedToLoad)) {
            try {
                started = Optional.of(PluginHost.start(plugin, settings));
                settings.log()
                        .step(plugin.name() + " starts with "
                                + (isConfigured ? "its init-config" : "an empty configuration"));
            } catch (Failure failure) {
                subjects.add(Subject.found(failure.findingOrThrow()));
            }
        }
        subjects.add(
                new EventSchemaCheck(plugin.hostBuild().orElse(plugin.builds().get(0)), started, falco));
        return subjects;
    }
}
