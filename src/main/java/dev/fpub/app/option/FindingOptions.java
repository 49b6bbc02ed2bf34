package dev.fpub.app.option;

import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.FindingPolicy;
import dev.fpub.base.problem.Location;
import dev.fpub.base.problem.Severity;
import dev.fpub.publishing.project.ProjectFile;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import picocli.CommandLine.Option;

/** The flags that decide which findings are shown, and which stop the command. */
@Grouped(FlagGroup.CHECKS)
public final class FindingOptions {
    @Option(names = "--strict", description = "Fail on warnings too.")
    private boolean strict;

    @Option(names = "--ignore", paramLabel = "ID", split = ",", description = "Waive the findings with this id.")
    private List<String> ignored = new ArrayList<>();

    public FindingPolicy policy() {
        return new FindingPolicy(
                ignored.stream()
                        .map(id -> FindingId.parse(id, Location.NOWHERE))
                        .collect(Collectors.toSet()),
                strict ? Severity.WARNING : Severity.ERROR,
                Set.of());
    }

    public FindingPolicy policy(ProjectFile file) {
        return policy().ignoring(file.checking().ignore());
    }
}
