package dev.fpub.lang.loader;

import static java.util.stream.Collectors.joining;

import dev.fpub.base.problem.Finding;
import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.Location;
import dev.fpub.base.problem.Severity;
import dev.fpub.base.problem.Words;
import dev.fpub.lang.falco.FalcoChoice;
import dev.fpub.lang.falco.FalcoVersion;
import dev.fpub.lang.falco.FalcoVersions;
import dev.fpub.lang.falco.Feature;
import dev.fpub.lang.rules.Requirements;
import dev.fpub.lang.source.Diagnostic;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * The findings that some rules' diagnostics amount to, on the releases that matter to their author.
 *
 * @param judged the releases that were asked for, or else those that the engine version admits, as far as fpub knows how they load
 * @param loading those of them on which nothing stops the rules
 * @param onKnown the verdict on those releases, in words
 * @param onUnknown the verdict on the releases that fpub does not know, or empty text if none matters
 */
public record Verdict(
        List<Finding> findings,
        FalcoVersions judged,
        FalcoVersions loading,
        String onKnown,
        String onUnknown,
        Optional<Answer> answer) {
    /** What a real Falco said to the rules. */
    public record Answer(List<Finding> findings) {
        String sentence() {
            return findings.stream().anyMatch(Finding::isError)
                    ? "does not load on the given Falco"
                    : findings.stream()
                            .filter(finding -> finding.severity() == Severity.UNCHECKED)
                            .findFirst()
                            .map(finding -> "not confirmed on the given Falco ("
                                    + finding.fix().replaceFirst("\\.$", "") + ")")
                            .orElse("loads on the given Falco");
        }
    }

    static Verdict of(LoadedRules rules, FalcoChoice choice, Location location) {
        FalcoVersions asked = choice.isEmpty() ? rules.admitted() : choice.known();
        // A newer Falco is judged as the newest known one, so that naming it never weakens a check.
        FalcoVersions standIn = choice.newer().isEmpty()
                ? FalcoVersions.NONE
                : FalcoVersions.NEWEST.and(rules.admitted()).without(asked);
        FalcoVersions judged = asked.or(standIn).and(Feature.MODELLED);
        List<Diagnostic> diagnostics = rules.diagnostics().stream()
                .map(diagnostic -> diagnostic.outlook() == Diagnostic.Outlook.PASSES_LATER
                        ? diagnostic.on(diagnostic.versions().without(standIn))
                        : diagnostic)
                .toList();
        FalcoVersions loading = diagnostics.stream()
                .filter(Diagnostic::stopsFalco)
                .map(Diagnostic::versions)
                .reduce(judged, FalcoVersions::without);
        // If one error stops every release, an error on only some of them stays a warning, as it will be after the fix.
        boolean partialFaultsStop = !choice.isEmpty()
                || (loading.isEmpty()
                        && diagnostics.stream()
                                .noneMatch(diagnostic -> diagnostic.stopsFalco()
                                        && diagnostic.versions().covers(judged)));
        List<Finding> findings = new ArrayList<>();
        Set<Doubt> doubts = EnumSet.noneOf(Doubt.class);
        for (Diagnostic diagnostic : diagnostics) {
            FalcoVersions scope = diagnostic.id() == FindingId.RULES_ENGINE_UNMET && !choice.isEmpty() ? asked : judged;
            FalcoVersions holding = diagnostic.versions().and(scope);
            if (!holding.isEmpty() && holding.covers(scope)) {
                findings.add(rules.finding(diagnostic));
            } else if (!holding.isEmpty()) {
                Diagnostic told = diagnostic.isError() ? partial(diagnostic, holding, rules) : diagnostic;
                findings.add(
                        rules.finding(diagnostic.isError() && !partialFaultsStop ? told.as(Severity.WARNING) : told)
                                .onlyOn(holding.names()));
            } else if (choice.isEmpty()
                    && diagnostic.id() == FindingId.RULES_ENGINE_UNMET
                    && diagnostic.versions().covers(FalcoVersions.KNOWN)) {
                findings.add(
                        rules.finding(
                                diagnostic
                                        .as(FindingId.RULES_ENGINE_UNKNOWN)
                                        .saying(
                                                diagnostic.message() + ", so no Falco that fpub knows loads the rules",
                                                "Write " + FalcoVersion.newest().engine()
                                                        + " or lower: this is the version of Falco's engine, not of your rules. If they are for a newer Falco, name it with `falco` in fpub.yaml or with --falco, or give it with --falco-program.")));
            } else if (judged.isEmpty()) {
                beyondTheTables(diagnostic, rules.admitted())
                        .map(rules::finding)
                        .ifPresent(findings::add);
            }
            Doubt.of(diagnostic).filter(any -> holding.overlaps(loading)).ifPresent(doubts::add);
        }
        findings.sort(rules.readingOrder());
        List<String> unknown = Stream.concat(
                        choice.known().without(Feature.MODELLED).names().stream(), choice.newer().stream())
                .toList();
        String onUnknown = "";
        if (!unknown.isEmpty() || judged.isEmpty()) {
            String beyond = unknown.isEmpty()
                    ? "the newer engine that these rules ask for"
                    : "Falco " + String.join(" or ", unknown);
            onUnknown = judged.isEmpty()
                            && findings.stream()
                                    .anyMatch(finding ->
                                            finding.isError() && finding.id() != FindingId.RULES_ENGINE_UNKNOWN)
                    ? "does not load on " + beyond
                    : unconfirmed(beyond, "give such a Falco with --falco-program");
            findings.add(FindingId.FALCO_UNCHECKED.at(
                    location,
                    "fpub knows how Falco " + Feature.MODELLED + " load rules, but not " + beyond,
                    "Give such a Falco with --falco-program to have them loaded."));
        }
        FalcoVersions refusing = choice.isEmpty() && !loading.isEmpty() ? FalcoVersions.NONE : judged.without(loading);
        return new Verdict(
                findings,
                judged,
                loading,
                joined(
                        refusing.isEmpty() ? "" : "does not load on Falco " + refusing,
                        passing(rules, loading.without(standIn), doubts)),
                onUnknown,
                Optional.empty());
    }

    private static String passing(LoadedRules rules, FalcoVersions versions, Set<Doubt> doubts) {
        if (versions.isEmpty()) {
            return "";
        }
        return doubts.isEmpty()
                ? "loads on Falco " + versions + (rules.needDefaultRules() ? ", after its default rules" : "")
                : unconfirmed(
                        "Falco " + versions, doubts.stream().map(Doubt::remedy).collect(joining(", and ")));
    }

    private static String unconfirmed(String falco, String remedy) {
        return "not confirmed on " + falco + " (to confirm it, " + remedy + ")";
    }

    private static String joined(String... parts) {
        return Stream.of(parts).filter(part -> !part.isEmpty()).collect(joining("; "));
    }

    /** A real Falco's answer takes the place of all that fpub left unchecked for want of one. */
    Verdict with(Answer given) {
        boolean isAnswered = given.findings().stream().noneMatch(finding -> finding.severity() == Severity.UNCHECKED);
        Stream<Finding> own = findings.stream()
                .filter(finding -> finding.id() != FindingId.RULES_ENGINE_UNKNOWN || !isAnswered)
                .filter(finding -> finding.id() != FindingId.FALCO_UNCHECKED
                        && (finding.severity() != Severity.UNCHECKED || finding.id() == FindingId.RULES_UNCHECKED));
        return new Verdict(
                Stream.concat(own, given.findings().stream()).toList(),
                judged,
                loading,
                onKnown,
                "",
                Optional.of(given));
    }

    /** The errors that keep the rules from being evaluated. Those for a newer engine are evaluated as the newest known one would. */
    public List<Finding> obstacles() {
        return findings.stream()
                .filter(finding -> finding.isError() && finding.id() != FindingId.RULES_ENGINE_UNKNOWN)
                .toList();
    }

    Verdict besides(List<Finding> more) {
        return new Verdict(
                Stream.concat(more.stream(), findings.stream()).toList(), judged, loading, onKnown, onUnknown, answer);
    }

    Verdict ofStart(List<Finding> more, UnaryOperator<Finding> placed, long running) {
        List<Finding> all = Stream.concat(more.stream(), findings.stream().map(placed))
                .distinct()
                .sorted(Comparator.comparing(
                                (Finding finding) -> finding.location().file())
                        .thenComparingInt(finding -> finding.location().line()))
                .toList();
        String sentence = onKnown;
        if (!judged.isEmpty() && more.stream().anyMatch(Finding::isError)) {
            sentence = "does not load on Falco " + judged;
        } else if (judged.equals(loading)
                && !judged.isEmpty()
                && more.stream().anyMatch(finding -> finding.severity() == Severity.UNCHECKED)) {
            sentence = unconfirmed("Falco " + judged, "give fpub what it cannot see");
        } else if (onKnown.startsWith("loads")) {
            sentence = "loads on Falco " + loading + ", which runs " + Words.count(running, "rule");
        }
        return new Verdict(all, judged, loading, sentence, onUnknown, answer);
    }

    Verdict without(FindingId id) {
        return new Verdict(
                findings.stream().filter(finding -> finding.id() != id).toList(),
                judged,
                loading,
                onKnown,
                onUnknown,
                answer);
    }

    /** Says "loads", "does not load" or "not confirmed" of each group of releases, as in "loads on Falco 0.41 to 0.44". */
    public String sentence() {
        return joined(answer.map(Answer::sentence).orElse(""), onKnown, onUnknown);
    }

    private static Diagnostic partial(Diagnostic diagnostic, FalcoVersions holding, LoadedRules rules) {
        FalcoVersions later = rules.isMistake(diagnostic) ? FalcoVersions.NONE : holding.later();
        String fix = later.isEmpty() || diagnostic.id() == FindingId.RULES_ENGINE_UNMET
                ? diagnostic.fix()
                : "If the rules are for Falco " + later.list().get(0) + " and later, state '" + Requirements.ENGINE_KEY
                        + ": " + later.list().get(0).engine() + "'. Otherwise, "
                        + diagnostic.fix().substring(0, 1).toLowerCase(Locale.ROOT)
                        + diagnostic.fix().substring(1);
        return diagnostic.saying(
                diagnostic.message() + ", so Falco " + holding + (holding.list().size() == 1 ? " refuses" : " refuse")
                        + " the file",
                fix);
    }

    /** Rules that ask for a newer engine than fpub knows may use new names and forms, so unknown ones are only unchecked. */
    private static Optional<Diagnostic> beyondTheTables(Diagnostic diagnostic, FalcoVersions admitted) {
        boolean newerEngine = admitted.isEmpty();
        if (!diagnostic.versions().covers(Feature.MODELLED)
                || diagnostic.id() == FindingId.RULES_ENGINE_UNMET
                || (newerEngine && diagnostic.outlook() == Diagnostic.Outlook.PASSES_LATER)) {
            return Optional.empty();
        }
        return Optional.of(
                newerEngine && diagnostic.isError() && diagnostic.outlook() == Diagnostic.Outlook.MAY_PASS_LATER
                        ? diagnostic.as(Severity.UNCHECKED)
                        : diagnostic);
    }
}
