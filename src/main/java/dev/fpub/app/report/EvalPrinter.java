package dev.fpub.app.report;

import dev.fpub.base.problem.Escapes;
import dev.fpub.base.problem.Finding;
import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.Location;
import dev.fpub.base.problem.Words;
import dev.fpub.base.yaml.JsonObject;
import dev.fpub.command.eval.Judgement;
import dev.fpub.command.eval.PluginReplay;
import dev.fpub.command.eval.Tally;
import dev.fpub.lang.binding.Term;
import dev.fpub.lang.eval.Ending;
import dev.fpub.lang.eval.PluginEvent;
import dev.fpub.lang.eval.Truth;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** Prints each event of {@code fpub eval} as soon as it is judged, and then the counts. */
public final class EvalPrinter {
    /** Nobody reads the output any more, as after {@code | head}. */
    public static final class OutputClosed extends RuntimeException {
        private static final long serialVersionUID = 1;
    }

    private static final int NAMED_UNDECIDED = 3;
    private static final int EVENTS_BETWEEN_FLUSHES = 256;

    private final Console console;
    private final PrintWriter out;
    private final boolean matchesAll;
    private final List<Term.FromField> shown;
    private long printed;

    /** {@code shown} are the fields to print of each event of a plugin. */
    public EvalPrinter(Console console, boolean matchesAll, List<Term.FromField> shown) {
        this.shown = shown;
        this.console = console;
        this.out = console.invocation().out();
        this.matchesAll = matchesAll;
    }

    public void print(Judgement judgement) {
        if (console.format() == Format.JSON) {
            JsonObject reasons = new JsonObject();
            judgement.explanations().forEach(explanation -> reasons.put(explanation.rule(), explanation.reasons()));
            JsonObject event = new JsonObject()
                    .put("fires", judgement.outputs().keySet())
                    .put("undecided", judgement.undecided())
                    .put("outputs", judgement.outputs());
            fields(judgement).ifPresent(fields -> event.put("fields", fields.toJson()));
            judgement.extracted().flatMap(PluginEvent::unreadable).ifPresent(error -> event.put("unreadable", error));
            out.write((printed > 0 ? "," : "{\"events\":[")
                    + Escapes.json(
                            (judgement.explanations().isEmpty() ? event : event.put("reasons", reasons)).toString()));
        } else {
            lines(judgement).forEach(line -> out.write(Escapes.line(line) + "\n"));
        }
        if (++printed % EVENTS_BETWEEN_FLUSHES == 0) {
            flush();
        }
    }

    /** Throws {@link OutputClosed}, so that a run on an endless input ends with its reader. */
    public void flush() {
        if (out.checkError()) {
            throw new OutputClosed();
        }
    }

    public void finish(Tally tally) {
        List<Finding> problems = tally.problems().stream()
                .map(problem -> problem.asFinding(FindingId.EVENT_INVALID, Location.NOWHERE))
                .toList();
        finish(tally, problems, Optional.empty());
        if (tally.problemCount() > problems.size()) {
            console.step("and " + (tally.problemCount() - problems.size()) + " more lines are no events");
        }
    }

    public void finish(PluginReplay.Outcome outcome) {
        Optional<Ending> early = outcome.ending().filter(Ending::isCutShort);
        finish(outcome.tally(), outcome.fault().stream().toList(), early.map(Ending::cause));
        early.ifPresent(ending -> console.notice(ending.sentence()));
    }

    private void finish(Tally tally, List<Finding> findings, Optional<Ending.Cause> stopped) {
        if (console.format() == Format.JSON) {
            JsonObject rest = new JsonObject().putUnlessEmpty("findings", findings, FindingsReport::toJson);
            stopped.ifPresent(cause -> rest.put("stopped", cause));
            String members = Escapes.json(rest.toString().substring(1));
            out.write((printed > 0 ? "" : "{\"events\":[") + (members.equals("}") ? "]" : "],") + members + "\n");
            out.flush();
        } else {
            console.print(new JsonObject().put("count", tally.events()), counts(tally));
        }
        findings.forEach(console::finding);
    }

    private Optional<ExtractedFields> fields(Judgement judgement) {
        return judgement
                .extracted()
                .filter(any -> !shown.isEmpty())
                .map(event -> new ExtractedFields(shown, event.event()));
    }

    private List<String> lines(Judgement judgement) {
        List<String> lines = new ArrayList<>(List.of(judgement.place() + ": "
                + judgement
                        .recurrence()
                        .map(truth -> "the alert of '"
                                + judgement.alertOf().orElseThrow() + "' "
                                + switch (truth) {
                                    case TRUE -> "still fires";
                                    case FALSE -> "no longer fires";
                                    case UNDECIDED -> "may still fire";
                                })
                        .orElseGet(() -> judgement.outputs().isEmpty()
                                ? judgement.extracted().isPresent()
                                                && judgement.undecided().isEmpty()
                                        ? "no rule fires"
                                        : "no rule is known to fire"
                                : judgement.outputs().size()
                                        + (judgement.outputs().size() == 1 ? " rule fires" : " rules fire"))));
        judgement
                .outputs()
                .forEach((rule, output) -> lines.add(
                        (lines.size() > 1 && !matchesAll ? "  matches, but the first hides it: " : "  fires: ") + rule
                                + ": " + output));
        List<String> undecided = judgement.undecided();
        if (!undecided.isEmpty()) {
            lines.add("  undecided: " + Words.first(NAMED_UNDECIDED, undecided));
        }
        fields(judgement)
                .ifPresentOrElse(
                        fields -> lines.addAll(fields.lines()),
                        () -> judgement
                                .extracted()
                                .flatMap(PluginEvent::unreadable)
                                .ifPresent(error ->
                                        lines.add("  no field that the rules read has a value, and " + error)));
        for (Judgement.Explanation explanation : judgement.explanations()) {
            lines.add("  '" + explanation.rule() + "' "
                    + switch (explanation.truth()) {
                        case TRUE -> "matches";
                        case FALSE -> "does not match";
                        case UNDECIDED -> "is undecided";
                    }
                    + ":");
            explanation.reasons().forEach(reason -> lines.add("    " + reason));
        }
        return lines;
    }

    private static List<String> counts(Tally tally) {
        List<String> lines =
                new ArrayList<>(tally.byRule().isEmpty() ? List.of() : List.of("", "    fires  undecided  rule"));
        tally.byRule().entrySet().stream()
                .sorted(Comparator.comparingLong(entry -> -entry.getValue().fires()))
                .forEach(entry -> lines.add(String.format(
                        Locale.ROOT,
                        "%9d  %9d  %s",
                        entry.getValue().fires(),
                        entry.getValue().undecided(),
                        entry.getKey())));
        Map<Truth, Long> alerts = tally.alerts();
        lines.addAll(List.of(
                "",
                Words.count(tally.events(), "event")
                        + (alerts.isEmpty()
                                ? ""
                                : ". Alerts that no longer fire: " + alerts.getOrDefault(Truth.FALSE, 0L)
                                        + "; that still fire: " + alerts.getOrDefault(Truth.TRUE, 0L)
                                        + "; that may still fire: " + alerts.getOrDefault(Truth.UNDECIDED, 0L) + ".")));
        return lines;
    }
}
