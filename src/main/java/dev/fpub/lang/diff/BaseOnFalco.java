package dev.fpub.lang.diff;

import static java.util.stream.Collectors.joining;

import dev.fpub.base.problem.Finding;
import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.Location;
import dev.fpub.base.problem.Severity;
import dev.fpub.lang.falco.FalcoVersion;
import dev.fpub.lang.falco.FalcoVersions;
import dev.fpub.lang.falco.Feature;
import dev.fpub.lang.lint.Contradictions;
import dev.fpub.lang.loader.LoadedRules;
import dev.fpub.lang.rules.CheckedRules;
import dev.fpub.lang.rules.Rule;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.stream.Stream;

/** What a new base means for the releases of Falco: those that no longer load it, and those on which its rules cannot fire. */
public final class BaseOnFalco {
    private BaseOnFalco() {}

    public static List<Finding> findings(LoadedRules before, LoadedRules after, Location location) {
        return Stream.concat(
                        dropped(before, after.deployment().ofBase().load(), location).stream(),
                        killed(after, location).stream())
                .toList();
    }

    private static Optional<Finding> dropped(LoadedRules before, LoadedRules base, Location location) {
        FalcoVersions lost = before.loading().without(base.loading());
        if (lost.isEmpty()) {
            return Optional.empty();
        }
        // What an older Falco lacks follows from the engine version, so its other errors are left out.
        String engine = base.rules().requirements().stream()
                .filter(any -> !base.admitted().covers(lost))
                .map(need -> "it needs the engine " + need.version())
                .collect(joining());
        Stream<String> errors = base.verdict().findings().stream()
                .filter(finding -> finding.id().severity() == Severity.ERROR
                        && (finding.isError() || finding.falco().stream().anyMatch(lost.names()::contains)))
                .map(Finding::message);
        FalcoVersions left = base.loading();
        return Optional.of(FindingId.BASE_FALCO
                .at(
                        location,
                        "the new base does not load on Falco " + lost + ", though the old one did: "
                                + Stream.concat(Stream.of(engine), errors)
                                        .filter(why -> !why.isEmpty())
                                        .distinct()
                                        .collect(joining("; ")),
                        left.isEmpty()
                                ? "Keep the old base, unless your Falco is newer than fpub knows."
                                : "Take it only if every node runs Falco " + left + ".")
                .onlyOn(lost.names()));
    }

    private static List<Finding> killed(LoadedRules rules, Location location) {
        CheckedRules checked = rules.checked();
        Map<FalcoVersion, Contradictions> byRelease = new HashMap<>();
        BiPredicate<Rule, FalcoVersion> isDead =
                (rule, release) -> rules.ruleSet().skipping(rule).contains(release)
                        || byRelease
                                .computeIfAbsent(release, each -> new Contradictions(checked, each))
                                .obstacle(rule)
                                .isPresent();
        Map<FalcoVersions, List<String>> byReleases = new LinkedHashMap<>();
        for (Rule rule : rules.ruleSet().all(Rule.class)) {
            if (rule.isEnabled() && rule.provenance().isOfBase() && isDead.test(rule, FalcoVersion.newest())) {
                FalcoVersions dead =
                        FalcoVersions.where(release -> rules.loading().contains(release) && isDead.test(rule, release));
                // A rule that is dead on the oldest Falco too only waits for its hooks to be filled.
                if (!dead.isEmpty()
                        && !isDead.test(rule, Feature.MODELLED.list().get(0))) {
                    byReleases
                            .computeIfAbsent(dead, absent -> new ArrayList<>())
                            .add("'" + rule.name() + "'");
                }
            }
        }
        return byReleases.entrySet().stream()
                .map(group -> FindingId.BASE_FALCO
                        .at(
                                location,
                                "on Falco " + group.getKey() + ", these rules of the base can never fire: "
                                        + String.join(", ", group.getValue()),
                                "Move to a base that is written for that Falco. `fpub rules NAME` says what stops a rule.")
                        .onlyOn(group.getKey().names()))
                .toList();
    }
}
