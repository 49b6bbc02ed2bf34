package dev.fpub.app.report;

import dev.fpub.base.problem.Escapes;
import dev.fpub.base.problem.Finding;
import dev.fpub.base.problem.Words;
import dev.fpub.base.yaml.JsonObject;
import dev.fpub.command.eval.Judgement;
import dev.fpub.command.eval.PluginReplay;
import dev.fpub.command.eval.Tally;
import dev.fpub.lang.binding.Term;
import dev.fpub.lang.eval.Ending;
import dev.fpub.lang.eval.PluginEvent;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Prints each event of {@code fpub eval} as soon as it is judged, and then the counts. */
public final class EvalPrinter {
    /** Nobody reads the output any more, as after {@code | head}. */
    public static final class OutputClosed extends RuntimeException {
        private static final long serialVersionUID = 1;
    }

    private static final int NAMED_UNDECIDED = 3;
    private static final int EVENTS_BETWEEN_FLUSHES = 256;

    /** More alerts than this at once are a log, which gets only a summary. Fewer are a sample, or a live stream. */
    private static final int FEW_ALERTS = 10;

    private static final long FIRST_PROGRESS = 1 << 17;

    /** Which of the alerts the text shows one by one. */
    public enum Detail {
        EACH,
        OF_A_FEW,
        /** The same, and a long input gets a line now and then, since it may have no end. */
        OF_A_FEW_WITH_PROGRESS
    }

    private final List<Judgement> held = new ArrayList<>();
    private final Detail detail;
    private boolean isLog;
    private final Console console;
    private final PrintWriter out;
    private final boolean matchesAll;
    private final List<Term.FromField> shown;
    private long printed;

    /** {@code shown} are the fields to print of each event of a plugin. */
    public EvalPrinter(Console console, boolean matchesAll, List<Term.FromField> shown, Detail detail) {
        this.shown = shown;
        this.detail = detail;
        this.console = console;
        this.out = console.invocation().out();
        this.matchesAll = matchesAll;
    }

    public void print(Judgement judgement) {
        if (console.format() == Format.JSON) {
            JsonObject reasons = new JsonObject();
            judgement.explanations().forEach(explanation -> reasons.put(explanation.rule(), explanation.reasons()));
            JsonObject event = new JsonObject();
            judgement
                    .alert()
                    .ifPresent(alert -> event.put("line", alert.line())
                            .put("rule", alert.rule())
                            .put("verdict", alert.verdict())
                            .putUnlessEmpty("missing", alert.missing()));
            event.put("fires", judgement.outputs().keySet())
                    .put("undecided", judgement.undecided())
                    .put("outputs", judgement.outputs());
            fields(judgement).ifPresent(fields -> event.put("fields", fields.toJson()));
            judgement.extracted().flatMap(PluginEvent::unreadable).ifPresent(error -> event.put("unreadable", error));
            out.write((printed > 0 ? "," : "{\"events\":[")
                    + Escapes.json(
                            (judgement.explanations().isEmpty() ? event : event.put("reasons", reasons)).toString()));
        } else if (detail == Detail.EACH || (judgement.alert().isEmpty() && held.isEmpty() && !isLog)) {
            write(judgement);
        } else {
            hold(judgement);
        }
        if (++printed % EVENTS_BETWEEN_FLUSHES == 0) {
            flush();
        }
    }

    private void hold(Judgement judgement) {
        if (!isLog) {
            held.add(judgement);
            isLog = held.size() > FEW_ALERTS;
        }
        if (isLog && !held.isEmpty()) {
            held.clear();
            console.notice("a log gets only a summary, once it has ended; --each shows each alert as it comes");
        }
        if (detail == Detail.OF_A_FEW_WITH_PROGRESS && printed >= FIRST_PROGRESS && Long.bitCount(printed) == 1) {
            out.write(printed + " events so far\n");
        }
    }

    private void write(Judgement judgement) {
        lines(judgement).forEach(line -> out.write(Escapes.line(line) + "\n"));
    }

    /** Throws {@link OutputClosed}, so that a run on an endless input ends with its reader. */
    public void flush() {
        held.forEach(this::write);
        held.clear();
        if (out.checkError()) {
            throw new OutputClosed();
        }
    }

    public void finish(Tally tally) {
        held.forEach(this::write);
        finish(tally, tally.problems(), Optional.empty());
        new TallyReport(tally).showUnlisted(console);
    }

    public void finish(PluginReplay.Outcome outcome) {
        Optional<Ending> early = outcome.ending().filter(Ending::isCutShort);
        finish(outcome.tally(), outcome.fault().stream().toList(), early.map(Ending::cause));
        early.ifPresent(ending -> console.notice(ending.sentence()));
    }

    private void finish(Tally tally, List<Finding> findings, Optional<Ending.Cause> stopped) {
        if (console.format() == Format.JSON) {
            JsonObject rest = new TallyReport(tally)
                    .addTo(new JsonObject())
                    .putUnlessEmpty("findings", findings, FindingsReport::toJson);
            stopped.ifPresent(cause -> rest.put("stopped", cause));
            String members = Escapes.json(rest.toString().substring(1));
            out.write((printed > 0 ? "" : "{\"events\":[") + (members.equals("}") ? "]" : "],") + members + "\n");
            out.flush();
        } else {
            console.print(
                    new JsonObject().put("count", tally.events()),
                    new TallyReport(tally)
                            .lines().stream()
                                    .dropWhile(line -> isLog && line.isEmpty())
                                    .toList());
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
                        .alert()
                        .map(alert -> "the alert of '" + alert.rule() + "' "
                                + switch (alert.verdict()) {
                                    case FIRES -> "still fires";
                                    case SILENCED -> "no longer fires";
                                    case GONE -> "no longer fires, since that rule is gone or off";
                                    case UNDECIDED ->
                                        "may still fire"
                                                + (alert.missing().isEmpty()
                                                        ? ""
                                                        : ", since it does not print " + Words.list(alert.missing()));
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
        if (!undecided.isEmpty() && judgement.alert().isEmpty()) {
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
}
