package dev.fpub.lang.testing;

import static java.util.stream.Collectors.joining;

import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.Words;
import dev.fpub.lang.alert.AppendOutput;
import dev.fpub.lang.alert.Recurrence;
import dev.fpub.lang.binding.Term;
import dev.fpub.lang.eval.CompiledCondition;
import dev.fpub.lang.eval.Evaluation;
import dev.fpub.lang.eval.Evaluator;
import dev.fpub.lang.eval.Event;
import dev.fpub.lang.eval.FieldValue;
import dev.fpub.lang.eval.Reason;
import dev.fpub.lang.eval.Truth;
import dev.fpub.lang.rules.Cause;
import dev.fpub.lang.rules.Rule;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.ObjIntConsumer;
import java.util.regex.Matcher;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A case whose rule is found and whose fields are read, for one release of Falco.
 *
 * @param printed the real alert of the rule that the event is, or is made from
 */
public record BoundCase(
        RuleTest test,
        RuleTest.Case written,
        LoadedRulesfile rulesfile,
        Evaluator evaluator,
        Rule rule,
        Event event,
        Optional<Event> printed,
        Recurrence recurrence,
        Optional<AlertFile> alerts,
        List<Extracted> extracted) {
    private static final String HOW_TO_DECIDE =
            "Give fpub the rules or the plugin that it names. In place of U+FFFD, give the case the real value.";

    /** A value that the plugin must extract. */
    public record Extracted(Term field, FieldValue value) {}

    List<CaseResult> run() {
        if (written.input().isPresent()) {
            return List.of(new PluginCase(this, written.input().get()).run());
        }
        return alerts.map(file -> file.run(this)).orElseGet(() -> List.of(judge(evaluator.ofComplete(event))));
    }

    /** The fields that it needs besides those of the active rules. */
    List<Term.FromField> ownFields() {
        return Stream.concat(
                        evaluator.whyOff(rule).isPresent()
                                ? evaluator.fieldsOf(List.of(rule)).stream()
                                : Stream.empty(),
                        extracted.stream().map(expected ->
                                (Term.FromField) expected.field().extraction()))
                .toList();
    }

    /** Gives the case itself with the line 0, or else the case on each of its alerts with that one's line. */
    void forEachEvent(ObjIntConsumer<BoundCase> action) {
        alerts.ifPresentOrElse(file -> file.forEach(this, action), () -> action.accept(this, 0));
    }

    /** The same case on one of its alerts, or of the plugin's events. */
    BoundCase on(Event other, Optional<Event> alert) {
        return new BoundCase(test, written, rulesfile, evaluator, rule, other, alert, recurrence, alerts, extracted);
    }

    CaseResult judge(Evaluation complete) {
        if (!test.isOfEveryRule()) {
            return judgeRule(complete);
        }
        Evaluation partial = evaluator.ofPartial(event);
        // The silence of a rule that the event is not about proves little of that rule, so the coverage gets no
        // evidence.
        return partial.candidates().stream()
                .filter(other -> partial.matches(other) != Truth.FALSE)
                .sorted(Comparator.comparing(other -> partial.matches(other) != Truth.TRUE))
                .flatMap(other -> new BoundCase(
                                test,
                                written,
                                rulesfile,
                                evaluator,
                                other,
                                event,
                                Optional.empty(),
                                recurrence,
                                alerts,
                                extracted)
                        .judgeRule(complete).failure().stream()
                                .map(failed -> CaseResult.failed(
                                        this,
                                        new CaseResult.Failed(
                                                failed.id(),
                                                failed.problem()
                                                        .replaceFirst(
                                                                "the rule\\b",
                                                                Matcher.quoteReplacement("the " + other.title())),
                                                failed.reasons(),
                                                failed.fix()))))
                .findFirst()
                .orElseGet(() -> CaseResult.passed(this, List.of()));
    }

    private CaseResult judgeRule(Evaluation complete) {
        Truth truth = complete.matches(rule);
        Optional<String> idle =
                evaluator.whyOff(rule).or(() -> complete.dropped().map(Cause::toString));
        if (idle.isPresent()) {
            return written.mustFire()
                    ? failed(idle.get(), List.of(), howToTurnOn())
                    : CaseResult.passed(this, List.of());
        }
        if (printed.isPresent()) {
            return judgeAlert(printed.get(), complete);
        }
        if (truth == Truth.UNDECIDED) {
            return undecided("fpub cannot tell whether the rule matches", rule, complete);
        }
        return written.mustFire() ? fires(complete, truth) : silent(complete, truth);
    }

    private CaseResult judgeAlert(Event alert, Evaluation complete) {
        Evaluation partial = evaluator.ofPartial(event);
        if (written.mustFire() && recurrence.matches(rule, alert, event)) {
            return matched(complete.matches(rule) == Truth.TRUE ? complete : partial, partial);
        }
        Recurrence.Result result = recurrence.of(rule, alert, partial);
        if (result.verdict() == Recurrence.Verdict.UNDECIDED) {
            List<String> missing = result.missing(partial);
            List<Reason> reasons = Reason.of(rule, partial).stream()
                    .filter(reason -> result.open().contains(reason.leaf()))
                    .toList();
            return CaseResult.failed(
                    this,
                    new CaseResult.Failed(
                            written.mustFire() || missing.isEmpty() ? FindingId.TEST_FAILED : FindingId.TEST_VACUOUS,
                            "fpub cannot tell whether the alert would come again"
                                    + (missing.isEmpty() ? "" : ", since it does not print " + Words.list(missing)),
                            reasons,
                            missing.isEmpty()
                                    ? HOW_TO_DECIDE
                                    : "Give each such field in the case, with the value that it had. To have Falco print it, set `"
                                            + AppendOutput.printing(rule.name(), missing) + "`."));
        }
        if (written.mustFire()) {
            return failed(
                    "the rule no longer matches",
                    Reason.of(rule, partial),
                    "Correct the rule. If this alert is meant to go, move the case to 'silent'.");
        }
        return result.verdict() == Recurrence.Verdict.SILENCED
                ? CaseResult.passed(this, List.of(partial))
                : failed(
                        "it would alert again, since the rule matches and nothing excuses it",
                        List.of(),
                        "Give the rule an exception, as `fpub tune` does, or correct the case.");
    }

    private String howToTurnOn() {
        if (evaluator.isSkipped(rule)) {
            return "Correct the field that Falco does not know.";
        }
        return rule.isEnabled() || rule.switchedOff().isPresent()
                ? "Change that setting. If it is meant, list the deployments that this test holds for under its key `deployments`."
                : "Enable it with `enabled: true` and `override: {enabled: replace}`.";
    }

    private CaseResult fires(Evaluation complete, Truth truth) {
        if (truth == Truth.FALSE) {
            return failed(
                    "the rule does not match",
                    Reason.of(rule, complete),
                    written.input().isPresent()
                            ? "Correct the rule, the plugin or the case. `fpub eval --fields` shows all that the plugin extracts."
                            : "Correct the rule, or the case. A field that the case leaves out has no value.");
        }
        return matched(complete, complete);
    }

    /** Earlier rules are tried on {@code forOthers}. They did not hide a real alert, so one must be known to hide it now. */
    private CaseResult matched(Evaluation complete, Evaluation forOthers) {
        Optional<Rule> earlier = rulesfile.matchesAll()
                ? Optional.empty()
                : forOthers
                        .before(rule)
                        .filter(other -> printed.isEmpty() || forOthers.matches(other) == Truth.TRUE)
                        .findFirst();
        if (earlier.isPresent()) {
            String name = "the earlier " + earlier.get().title();
            return complete.matches(earlier.get()) == Truth.UNDECIDED
                    ? undecided("fpub cannot tell whether " + name + " hides it", earlier.get(), complete)
                    : failed(
                            name
                                    + (earlier.get().provenance().index()
                                                    == rule.provenance().index()
                                            ? " may match first, since one entry of `rules` enables both"
                                            : " matches first and hides it"),
                            Reason.of(earlier.get(), complete),
                            "Move this rule before that one, or give that one an exception. "
                                    + evaluator.ruleSet().config().howToMatchAll());
        }
        String output = test.outputs().isEmpty() ? "" : complete.output(rule);
        return test.outputs().stream()
                .filter(text -> !output.contains(text))
                .findFirst()
                .map(text -> failed(
                        "its alert lacks the text '" + text + "': " + output,
                        List.of(),
                        "Correct the rule's output, or give the case the fields that it prints."))
                .orElseGet(() -> CaseResult.passed(this, List.of(complete)));
    }

    private CaseResult silent(Evaluation complete, Truth truth) {
        if (truth == Truth.TRUE) {
            return failed(
                    "the rule matches",
                    Reason.of(rule, complete),
                    "Narrow the rule or give it an exception, or correct the case.");
        }
        Evaluation partial = evaluator.ofPartial(event);
        if (partial.matches(rule) == Truth.FALSE) {
            return CaseResult.passed(this, List.of(partial));
        }
        List<Reason> open = Reason.of(rule, partial);
        // Of the fields that are left out, name those that the silence rests on.
        List<CompiledCondition.Leaf> silencing =
                Reason.of(rule, complete).stream().map(Reason::leaf).toList();
        List<Reason> blamed = open.stream()
                .filter(reason -> silencing.contains(reason.leaf()))
                .toList();
        List<Reason> reasons = blamed.isEmpty() ? open : blamed;
        String fields = reasons.stream()
                .flatMap(reason -> reason.unknownFields().stream())
                .distinct()
                .collect(joining(", "));
        return CaseResult.failed(
                this,
                new CaseResult.Failed(
                        FindingId.TEST_VACUOUS,
                        "the case is vacuous: the rule is silent only because the case leaves out " + fields,
                        reasons,
                        "Give each such field the value that a real event has, or null if it has none. For proc.aname and its like, give a list of all the ancestors."));
    }

    private CaseResult undecided(String problem, Rule open, Evaluation event) {
        return failed(problem, Reason.of(open, event), HOW_TO_DECIDE);
    }

    /** The comparisons of the fields that this case changes come first, since those are what it is about. */
    CaseResult failed(String problem, List<Reason> reasons, String fix) {
        Set<String> changed =
                written.changes().stream().map(RuleTest.GivenField::name).collect(Collectors.toSet());
        List<Reason> sorted = reasons.stream()
                .sorted(Comparator.comparing(reason ->
                        reason.leaf().fields().stream().noneMatch(field -> changed.contains(field.written()))))
                .toList();
        return CaseResult.failed(this, new CaseResult.Failed(FindingId.TEST_FAILED, problem, sorted, fix));
    }
}
