package dev.fpub.command.check;

import dev.fpub.base.problem.Failure;
import dev.fpub.publishing.abi.Wire;
import dev.fpub.publishing.check.BuildsCheck;
import dev.fpub.publishing.check.EventSchemaCheck;
import dev.fpub.publishing.check.PluginCheck;
import dev.fpub.publishing.check.PluginClaims;
import dev.fpub.publishing.check.Subject;
import dev.fpub.publishing.contents.Contents;
import dev.fpub.publishing.deployment.DeploymentReader;
import dev.fpub.publishing.host.HostedPlugin;
import dev.fpub.publishing.host.PluginHost;
import dev.fpub.publishing.plugin.Binary;
import dev.fpub.publishing.plugin.PluginSetup;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Gathers what is checked of a plugin: its files and answers, its start, and what a real Falco says to it. */
public final class PluginInspection {
    private PluginInspection() {}

    public static List<Subject> of(
            Contents contents, PluginClaims claims, PluginSetup setup, DeploymentReader deployments) {
        HostedPlugin plugin = HostedPlugin.of(contents.binaries(), setup, /* isOwn= */ true);
        List<Subject> subjects =
                new ArrayList<>(List.of(new PluginCheck(contents, claims), BuildsCheck.of(contents, claims)));
        Optional<Wire.Started> started = Optional.empty();
        boolean isConfigured = setup.initConfig().isPresent();
        if (isConfigured || (deployments.loader().isPresent() && !hasFailedToLoad(plugin))) {
            try {
                started = Optional.of(PluginHost.start(plugin, deployments.hosting()));
                deployments
                        .log()
                        .step(plugin.name() + " starts with "
                                + (isConfigured ? "its init-config" : "an empty configuration"));
            } catch (Failure failure) {
                subjects.add(Subject.found(failure.findingOrThrow()));
            }
        }
        subjects.add(
                new EventSchemaCheck(plugin.hostBuild().orElse(plugin.builds().get(0)), started, claims.falco()));
        deployments.answerOn(plugin).forEach(finding -> subjects.add(Subject.found(finding)));
        return subjects;
    }

    /** Such a plugin has a finding of its own. */
    private static boolean hasFailedToLoad(HostedPlugin plugin) {
        return plugin.hostBuild().filter(build -> build.info().isEmpty()).isPresent()
                || plugin.builds().stream().noneMatch(Binary::exportsPluginSymbols);
    }
}
