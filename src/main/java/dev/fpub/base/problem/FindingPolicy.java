package dev.fpub.base.problem;

import static java.util.stream.Collectors.joining;

import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Decides which findings are shown and which stop a command, from {@code --ignore} and {@code --strict}.
 *
 * @param stopsAt the mildest severity that stops a command
 * @param demanded the checks that the command must finish: it stops if one of them is only {@code unchecked}
 */
public record FindingPolicy(Set<FindingId> ignored, Severity stopsAt, Set<FindingId> demanded) {
    public static final FindingPolicy DEFAULT = new FindingPolicy(Set.of(), Severity.ERROR, Set.of());

    public FindingPolicy ignoring(Collection<FindingId> more) {
        return new FindingPolicy(
                Stream.concat(ignored.stream(), more.stream()).collect(Collectors.toSet()), stopsAt, demanded);
    }

    public FindingPolicy demanding(Set<FindingId> checks) {
        return new FindingPolicy(ignored, stopsAt, checks);
    }

    public List<Finding> shown(List<Finding> findings) {
        return findings.stream().filter(finding -> !waives(finding)).distinct().toList();
    }

    public List<Finding> waived(List<Finding> findings) {
        return findings.stream().filter(this::waives).distinct().toList();
    }

    private boolean waives(Finding finding) {
        return finding.isWaived() || ignored.contains(finding.id());
    }

    public boolean stops(Finding finding) {
        return finding.severity().compareTo(stopsAt) <= 0 || demanded.contains(finding.id());
    }

    public boolean stopsAny(List<Finding> findings) {
        return shown(findings).stream().anyMatch(this::stops);
    }

    /** Shows findings that come after the write, and so can stop nothing. */
    public void report(List<Finding> findings, Log log) {
        shown(findings).forEach(log::finding);
    }

    /** Shows the findings, and throws if any of them stops the command. */
    public void enforce(List<Finding> findings, Log log) {
        report(findings, log);
        List<Finding> waivedErrors =
                waived(findings).stream().filter(Finding::isError).toList();
        if (!waivedErrors.isEmpty()) {
            log.notice(Severity.count(waivedErrors) + " waived: "
                    + waivedErrors.stream()
                            .map(finding -> finding.id().label())
                            .distinct()
                            .collect(joining(", ")));
        }
        List<Finding> stopping = shown(findings).stream().filter(this::stops).toList();
        if (!stopping.isEmpty()) {
            throw Failure.stoppedBy(stopping);
        }
    }
}
