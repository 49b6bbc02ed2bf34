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

/** Starts a plugin that has a configuration, and gives the subjects for what came of that. */
record PluginStart(HostedPlugin plugin, FalcoChoice falco, HostSettings settings) {
    List<Subject> subjects() {
        List<Subject> subjects = new ArrayList<>();
        Optional<Wire.Started> started = Optional.empty();
        if (plugin.setup().initConfig().isPresent()) {
            try {
                started = Optional.of(PluginHost.start(plugin, settings));
                settings.log().step(plugin.name() + " starts with its init-config");
            } catch (Failure failure) {
                subjects.add(Subject.found(failure.findingOrThrow()));
            }
        }
        Binary build = plugin.hostBuild().orElse(plugin.builds().get(0));
        EventSchemaCheck reader = new EventSchemaCheck(build, started, falco);
        if (plugin.setup().initConfig().isEmpty() && reader.needsStart()) {
            settings.log()
                    .notice(
                            plugin.name()
                                    + " may read system calls, and tells its event schema only once it is started; to have that checked for Falco 0.42 and later, give it `init-config` in fpub.yaml");
        }
        subjects.add(reader);
        return subjects;
    }
}
