package dev.fpub.cli;

import dev.fpub.problem.FindingId;
import dev.fpub.problem.FindingPolicy;
import dev.fpub.problem.Location;
import dev.fpub.problem.Severity;
import dev.fpub.project.ProjectFile;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import picocli.CommandLine.Option;

/** The flags that decide which findings are shown, and which stop the command. */
@Grouped(FlagGroup.CHECKS)
final class FindingOptions {
    @Option(names = "--strict", description = "Fail on warnings too.")
    private boolean strict;

    @Option(
            names = "--ignore",
            paramLabel = "ID",
            split = ",",
            description = {"Waive the findings with this id.", "Repeatable."})
    private List<String> ignored = new ArrayList<>();

    FindingPolicy policy() {
        return new FindingPolicy(
                ignored.stream()
                        .map(id -> FindingId.parse(id, Location.NOWHERE))
                        .collect(Collectors.toSet()),
                strict ? Severity.WARNING : Severity.ERROR);
    }

    FindingPolicy policy(ProjectFile file) {
        return policy().ignoring(file.checking().ignore());
    }
}
