package dev.fpub.command.tune;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Log;
import dev.fpub.command.diff.EarlierRules;
import dev.fpub.command.eval.AlertLog;
import dev.fpub.command.eval.Tally;
import dev.fpub.lang.alert.Group;
import dev.fpub.lang.alert.Groups;
import dev.fpub.lang.alert.Recurrence;
import dev.fpub.lang.testing.LoadedRulesfile;
import dev.fpub.lang.testing.TestSuite;
import dev.fpub.publishing.deployment.RulesChoice;
import java.io.InputStream;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** The job of {@code fpub tune}: the groups of a log's alerts that still fire. */
public record Tuning(RulesChoice choice, LoadedRulesfile rules, Supplier<EarlierRules.Found> since, Log log) {
    /** {@code dropped} alerts are in no group's count. */
    public record Survey(Tally tally, List<Groups.Counted> groups, long dropped) {}

    /** The exception that would silence a group, or else why none is safe. */
    public record Proposal(Optional<Exemption> exemption, Optional<Failure> refusal) {}

    /** With names of rules, it takes only their alerts into groups. */
    public Survey survey(String name, InputStream in, List<String> ruleNames) {
        ruleNames.stream()
                .filter(rule -> rules.rule(rule).isEmpty())
                .findFirst()
                .ifPresent(rule -> {
                    throw Failure.usage(
                            "there is no rule named '" + rule + "'", TestSuite.unknownRuleFix(rule, List.of(rules)));
                });
        AlertLog alerts = new AlertLog(rules.newest(), since);
        Tally tally = new Tally();
        Groups groups = new Groups();
        alerts.read(
                name,
                in,
                tally,
                entry -> entry.result()
                        .filter(result -> result.verdict() != Recurrence.Verdict.GONE
                                && (ruleNames.isEmpty()
                                        || ruleNames.contains(
                                                entry.written().alertOf().orElseThrow())))
                        .ifPresent(result -> groups.add(
                                entry.written(),
                                alerts.grouping(entry),
                                result.verdict() != Recurrence.Verdict.SILENCED)));
        if (tally.alerts().isEmpty() && tally.problemCount() == 0) {
            throw Failure.usage(
                    name + " has events, but no alert that names its rule", "Give a log with Falco's alerts.");
        }
        alerts.notice(log);
        return new Survey(tally, groups.loudestFirst(), groups.dropped());
    }

    public Proposal propose(Group group) {
        try {
            return new Proposal(Optional.of(Exemption.of(group, rules.newest())), Optional.empty());
        } catch (Failure refusal) {
            return new Proposal(Optional.empty(), Optional.of(refusal));
        }
    }
}
