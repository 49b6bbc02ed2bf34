package dev.fpub.app.report;

import static java.util.stream.Collectors.joining;

import dev.fpub.base.problem.Log;
import dev.fpub.base.problem.Words;
import dev.fpub.base.yaml.JsonObject;
import dev.fpub.command.eval.Tally;
import dev.fpub.lang.alert.AppendOutput;
import dev.fpub.lang.alert.Recurrence;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** What became of all the events of a file, in few enough lines to fit a screen. */
record TallyReport(Tally tally) {
    private static final int MOST_RULES = 12;
    private static final int MOST_DOUBTS = 3;

    List<String> lines() {
        List<String> lines = new ArrayList<>();
        List<Map.Entry<String, Tally.Alerts>> loudest = loudest().toList();
        if (!loudest.isEmpty()) {
            lines.addAll(List.of("", "   alerts      fires   silenced  undecided       gone  rule"));
            loudest.stream()
                    .limit(MOST_RULES)
                    .forEach(entry -> lines.add(row(
                            entry.getKey(),
                            LongStream.concat(
                                    LongStream.of(entry.getValue().all()),
                                    Stream.of(Recurrence.Verdict.values()).mapToLong(entry.getValue()::count)))));
            addRest(loudest.size() - MOST_RULES, lines);
        }
        if (!tally.byRule().isEmpty()) {
            int most = loudest.isEmpty() ? tally.byRule().size() : MOST_DOUBTS;
            lines.addAll(List.of(
                    "",
                    "    fires  undecided  " + (loudest.isEmpty() ? "rule" : "another rule that matches the events")));
            tally.byRule().entrySet().stream()
                    .sorted(Comparator.comparingLong(entry -> -entry.getValue().fires()))
                    .limit(most)
                    .forEach(entry -> lines.add(row(
                            entry.getKey(),
                            LongStream.of(
                                    entry.getValue().fires(), entry.getValue().undecided()))));
            addRest(tally.byRule().size() - most, lines);
        }
        lines.add("");
        lines.addAll(doubts());
        lines.addAll(totals());
        return lines;
    }

    private Stream<Map.Entry<String, Tally.Alerts>> loudest() {
        return tally.alerts().entrySet().stream()
                .sorted(Comparator.comparingLong(entry -> -entry.getValue().all()));
    }

    private static String row(String rule, LongStream counts) {
        return counts.mapToObj(count -> String.format(Locale.ROOT, "%9d  ", count))
                        .collect(joining())
                + rule;
    }

    private static void addRest(int rules, List<String> lines) {
        if (rules > 0) {
            lines.add("and " + Words.count(rules, "more rule") + "; --format json has them all");
        }
    }

    private Stream<Map.Entry<String, Tally.Alerts>> undecided() {
        return loudest().filter(entry -> entry.getValue().count(Recurrence.Verdict.UNDECIDED) > 0);
    }

    List<String> doubts() {
        List<String> lines = new ArrayList<>();
        undecided().limit(MOST_DOUBTS).forEach(entry -> {
            String start = "Alerts of '" + entry.getKey() + "' are undecided";
            Set<String> missing = entry.getValue().missing();
            if (!missing.isEmpty()) {
                lines.add(start + ", since they do not print " + Words.list(missing)
                        + ". To have that printed, set `json_output: true` and this in falco.yaml:");
                lines.add("  " + AppendOutput.printing(entry.getKey(), missing));
            }
            entry.getValue().otherDoubt().ifPresent(why -> lines.add(start + ": " + why));
        });
        return lines;
    }

    List<String> totals() {
        List<String> lines = new ArrayList<>();
        tally.since()
                .ifPresent(since ->
                        lines.add("The alerts are taken to come from " + since + "; --since names other rules."));
        if (tally.passedOver() > 0) {
            lines.add("Passed over: " + Words.count(tally.passedOver(), "line")
                    + " of Falco's own log, internal alerts and other text.");
        }
        long gone = tally.count(Recurrence.Verdict.GONE);
        lines.add(Words.count(tally.events(), "event")
                + (tally.alerts().isEmpty()
                        ? ""
                        : ". Alerts that no longer fire: " + tally.count(Recurrence.Verdict.SILENCED)
                                + "; that still fire: " + tally.count(Recurrence.Verdict.FIRES)
                                + "; that may still fire: " + tally.count(Recurrence.Verdict.UNDECIDED)
                                + (gone == 0 ? "" : "; whose rule is gone or off: " + gone) + "."));
        return lines;
    }

    /** Adds the members that {@code eval} and {@code tune} share. */
    JsonObject addTo(JsonObject json) {
        tally.since().ifPresent(since -> json.put("since", since));
        if (tally.passedOver() > 0) {
            json.put("passedOver", tally.passedOver());
        }
        return json.putUnlessEmpty(
                "unprinted",
                undecided()
                        .filter(entry -> !entry.getValue().missing().isEmpty())
                        .toList(),
                entry -> new JsonObject()
                        .put("rule", entry.getKey())
                        .put("fields", entry.getValue().missing())
                        .put(
                                "setting",
                                AppendOutput.printing(
                                        entry.getKey(), entry.getValue().missing())));
    }

    void showUnlisted(Log log) {
        if (tally.problemCount() > tally.problems().size()) {
            log.step("and " + (tally.problemCount() - tally.problems().size()) + " more lines could not be read");
        }
    }
}
