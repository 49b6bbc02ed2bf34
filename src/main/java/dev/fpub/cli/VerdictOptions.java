package dev.fpub.cli;

import dev.fpub.check.Verdict;
import dev.fpub.problem.FindingId;
import dev.fpub.problem.Log;
import dev.fpub.problem.Place;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import picocli.CommandLine.Option;

/** Which findings count. */
final class VerdictOptions {
    @Option(names = "--strict", description = "Fail on warnings too.")
    private boolean strict;

    @Option(
            names = "--ignore",
            paramLabel = "ID",
            split = ",",
            description = "Waive the findings with this id. Repeatable.")
    private List<String> ignored = new ArrayList<>();

    Verdict verdict(Log log) {
        return new Verdict(
                ignored.stream().map(id -> FindingId.parse(id, Place.NOWHERE)).collect(Collectors.toSet()),
                strict,
                log);
    }
}
