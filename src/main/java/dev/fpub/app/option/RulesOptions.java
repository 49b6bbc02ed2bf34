package dev.fpub.app.option;

import dev.fpub.app.report.Console;
import dev.fpub.base.problem.Failure;
import dev.fpub.publishing.deployment.DeploymentReader;
import dev.fpub.publishing.deployment.ProjectDeployments;
import dev.fpub.publishing.deployment.RulesChoice;
import dev.fpub.publishing.deployment.Setups;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flag that names rules in place of a project's. */
public final class RulesOptions {
    @Option(
            names = "--rules",
            paramLabel = "RULES",
            description = {
                "A file, folder or reference to use as the rules.",
                "Several are loaded in the order given. Also takes NAME:TAG, Helm values and - for standard input."
            })
    private List<String> rules = new ArrayList<>();

    @Mixin
    private SetupOptions setup = new SetupOptions();

    /** {@code more} are loaded after those of the flag. */
    public RulesChoice choice(
            List<String> more, ProjectOptions project, DeploymentReader deployments, Console console) {
        if (!setup.flags().names().isEmpty() && !(rules.isEmpty() && more.isEmpty())) {
            throw Failure.usage(
                    "--deployment picks a deployment of fpub.yaml, so it takes no other rules", "Keep one of them.");
        }
        return new RulesChoice(
                new ProjectDeployments(project.destinations(project.open(console)), deployments),
                project.only(),
                Stream.concat(rules.stream(), more.stream()).toList(),
                new Setups(deployments, setup.flags()),
                console);
    }
}
