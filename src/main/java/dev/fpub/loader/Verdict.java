package dev.fpub.loader;

import dev.fpub.falco.FalcoChoice;
import dev.fpub.falco.Releases;
import dev.fpub.falco.Trait;
import dev.fpub.problem.Finding;
import dev.fpub.problem.FindingId;
import dev.fpub.problem.Location;
import dev.fpub.problem.Severity;
import dev.fpub.rules.Rules;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * What the faults of some rules weigh on the releases that matter to their author.
 *
 * @param judged the releases that were asked for, or else those that the engine version admits, as far as fpub knows
 *     how they load
 * @param loading those of them that load the rules
 */
public record Verdict(List<Finding> findings, Releases judged, Releases loading, Optional<Answer> answer) {
    /** What a real Falco said to the rules. */
    public record Answer(List<Finding> findings) {
        String sentence() {
            return findings.stream().anyMatch(Finding::isError)
                    ? "refuses it"
                    : findings.stream().anyMatch(finding -> finding.severity() == Severity.UNCHECKED)
                            ? "could not tell"
                            : "loads it";
        }
    }

    static Verdict of(LoadedRules rules, FalcoChoice choice, Location location) {
        Releases asked = choice.isEmpty() ? rules.admitted() : choice.known();
        Releases judged = asked.and(Trait.MODELLED);
        Releases loading = judged.and(rules.loading());
        // Where one fault stops every release, the others are told as they will be once that one is fixed.
        boolean partialFaultsStop = !choice.isEmpty()
                || (loading.isEmpty()
                        && rules.faults().stream()
                                .noneMatch(fault ->
                                        fault.stopsFalco() && fault.releases().covers(judged)));
        List<Finding> findings = new ArrayList<>();
        for (Fault fault : rules.faults()) {
            Releases scope = fault.id() == FindingId.RULES_ENGINE_UNMET && !choice.isEmpty() ? asked : judged;
            Releases holding = fault.releases().and(scope);
            if (!holding.isEmpty() && holding.covers(scope)) {
                findings.add(rules.finding(fault));
            } else if (!holding.isEmpty()) {
                Fault told = fault.isError() ? partial(fault, holding) : fault;
                findings.add(rules.finding(fault.isError() && !partialFaultsStop ? told.as(Severity.WARNING) : told)
                        .onlyOn(holding.names()));
            } else if (judged.isEmpty()) {
                beyondTheTables(fault).map(rules::finding).ifPresent(findings::add);
            }
        }
        findings.sort(rules.readingOrder());
        List<String> unknown = Stream.concat(
                        choice.known().without(Trait.MODELLED).names().stream(), choice.newer().stream())
                .toList();
        if (!unknown.isEmpty() || judged.isEmpty()) {
            findings.add(FindingId.FALCO_UNCHECKED.at(
                    location,
                    "fpub knows how Falco " + Trait.MODELLED + " load rules, but not "
                            + (unknown.isEmpty()
                                    ? "the newer engine that these ask for"
                                    : "Falco " + String.join(" or ", unknown)),
                    "Give such a Falco with --falco-program to have them loaded."));
        }
        return new Verdict(findings, judged, loading, Optional.empty());
    }

    /** A real Falco's answer takes the place of all that fpub left unchecked for want of one. */
    Verdict with(Answer given) {
        Stream<Finding> own = findings.stream()
                .filter(finding -> finding.id() != FindingId.FALCO_UNCHECKED
                        && (finding.severity() != Severity.UNCHECKED || finding.id() == FindingId.RULES_UNCHECKED));
        return new Verdict(Stream.concat(own, given.findings().stream()).toList(), judged, loading, Optional.of(given));
    }

    /** Such as "loads on Falco 0.41 to 0.44". */
    public String sentence() {
        return byTheTables()
                + answer.map(given -> "; the given Falco " + given.sentence()).orElse("");
    }

    private String byTheTables() {
        if (judged.isEmpty()) {
            return "is for a Falco that fpub does not know";
        }
        boolean open = findings.stream()
                .anyMatch(finding ->
                        finding.id() == FindingId.RULES_OUTSIDE_NAME || finding.id() == FindingId.RULES_UNCHECKED);
        return loading.isEmpty()
                ? "does not load on Falco " + judged
                : "loads on Falco " + loading + (open ? ", if what fpub has not seen is there" : "");
    }

    private static Fault partial(Fault fault, Releases holding) {
        Releases later = holding.later();
        String fix = later.isEmpty() || fault.id() == FindingId.RULES_ENGINE_UNMET
                ? fault.fix()
                : "If the rules are for Falco " + later.list().get(0) + " and later, state '" + Rules.ENGINE_KEY + ": "
                        + later.list().get(0).engine() + "'. " + fault.fix();
        return fault.saying(
                fault.message() + ", so Falco " + holding + (holding.list().size() == 1 ? " refuses" : " refuse")
                        + " the file",
                fix);
    }

    /** For a release that fpub does not know, only what no new name or form can change is an error. */
    private static Optional<Fault> beyondTheTables(Fault fault) {
        if (!fault.releases().covers(Trait.MODELLED) || fault.id() == FindingId.RULES_ENGINE_UNMET) {
            return Optional.empty();
        }
        return Optional.of(
                fault.isError() && fault.outlook() == Fault.Outlook.MAY_PASS_LATER
                        ? fault.as(Severity.UNCHECKED)
                        : fault);
    }
}
