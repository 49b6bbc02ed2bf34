package dev.fpub.app.option;

import dev.fpub.publishing.deployment.Setups;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine.Option;

/** The flag that picks among the deployments of fpub.yaml. */
@Grouped(FlagGroup.FALCO)
public class DeploymentChoice {
    @Option(names = "--deployment", paramLabel = "NAME", description = "Take only this deployment of fpub.yaml.")
    private List<String> names = new ArrayList<>();

    public Setups.Flags flags() {
        return new Setups.Flags(List.of(), List.of(), Optional.empty(), names);
    }
}
