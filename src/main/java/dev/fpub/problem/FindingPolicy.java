package dev.fpub.problem;

import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Decides which findings are shown and which of them stop a command. */
public record FindingPolicy(Set<FindingId> ignored, boolean strict, Log log) {
    public FindingPolicy ignoring(Collection<FindingId> more) {
        return new FindingPolicy(
                Stream.concat(ignored.stream(), more.stream()).collect(Collectors.toSet()), strict, log);
    }

    public List<Finding> shown(List<Finding> findings) {
        return findings.stream()
                .filter(finding -> !ignored.contains(finding.id()))
                .distinct()
                .toList();
    }

    public boolean fails(Finding finding) {
        return finding.isError() || (strict && finding.severity() == Severity.WARNING);
    }

    /** For findings that come too late to stop anything. */
    public void report(List<Finding> findings) {
        shown(findings).forEach(log::finding);
    }

    public void require(List<Finding> findings) {
        report(findings);
        List<Finding> failing = shown(findings).stream().filter(this::fails).toList();
        if (!failing.isEmpty()) {
            Finding first = failing.get(0);
            String more = failing.size() > 1 ? " (and " + (failing.size() - 1) + " more)" : "";
            throw Failure.refused(
                    "nothing was written: " + first.location().prefix() + first.message() + more, first.fix());
        }
    }
}
