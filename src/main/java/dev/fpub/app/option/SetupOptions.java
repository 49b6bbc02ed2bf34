package dev.fpub.app.option;

import dev.fpub.base.problem.Failure;
import dev.fpub.publishing.deployment.Setups;
import dev.fpub.publishing.project.DeploymentSpec;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine.Option;

/** The flags that describe a deployment. */
@Grouped(FlagGroup.FALCO)
public final class SetupOptions extends DeploymentChoice {
    @Option(
            names = "--values",
            paramLabel = "FILE",
            description = {
                "Helm values of a deployment; a later file wins.",
                "Also takes a HelmRelease, an Application, rendered manifests, a falco.yaml or the operator's resources."
            })
    private List<String> values = new ArrayList<>();

    @Option(
            names = "--chart",
            paramLabel = "VERSION",
            description = {
                "The version of Falco's chart (default: the newest).",
                "`diff` takes it twice, for the old side and the new."
            })
    private List<String> charts = new ArrayList<>();

    @Option(names = "--root", paramLabel = "DIR", description = "For a host's falco.yaml, what stands for /.")
    private Optional<Path> root = Optional.empty();

    @Override
    public Setups.Flags flags() {
        List<String> names = super.flags().names();
        if (!names.isEmpty() && !values.isEmpty()) {
            throw Failure.usage(
                    "--deployment picks a deployment of fpub.yaml, and --values gives another", "Keep one of them.");
        }
        return new Setups.Flags(
                values, charts.stream().map(DeploymentSpec::checkedChart).toList(), root, names);
    }
}
