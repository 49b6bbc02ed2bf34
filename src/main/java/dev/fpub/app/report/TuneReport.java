package dev.fpub.app.report;

import dev.fpub.base.files.Limits;
import dev.fpub.base.problem.Words;
import dev.fpub.base.yaml.JsonObject;
import dev.fpub.base.yaml.YamlText;
import dev.fpub.command.eval.Tally;
import dev.fpub.command.tune.Acceptance;
import dev.fpub.command.tune.Exemption;
import dev.fpub.command.tune.Tuning;
import dev.fpub.lang.alert.Group;
import dev.fpub.lang.alert.Groups;
import dev.fpub.lang.alert.Recurrence;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;

/** The groups that {@code fpub tune} found, loudest first. */
public record TuneReport(Tuning.Survey survey, Function<Group, Tuning.Proposal> proposals) implements Result {
    private static final int IN_FULL = 10;
    private static final int IN_A_LINE = 20;
    private static final int LONGEST_LINE = 200;

    private double share(Groups.Counted group) {
        Tally tally = survey.tally();
        return (double) group.count()
                / (tally.count(Recurrence.Verdict.FIRES) + tally.count(Recurrence.Verdict.UNDECIDED));
    }

    private String heading(Groups.Counted each) {
        double percent = 100 * share(each);
        return each.group().id() + "  " + Words.count(each.count(), "alert") + " ("
                + (percent < 0.1 ? "<0.1" : String.format(Locale.ROOT, "%.1f", percent)) + "%) of '"
                + each.group().rule() + "'";
    }

    @Override
    public List<String> lines() {
        List<String> lines = new ArrayList<>();
        List<Groups.Counted> groups = survey.groups();
        for (Groups.Counted each : groups.subList(0, Math.min(IN_FULL, groups.size()))) {
            lines.add(heading(each));
            if (!each.first().isEmpty()) {
                lines.add(each.count() == 1 ? "  at " + each.first() : "  from " + each.first() + " to " + each.last());
            }
            Tuning.Proposal proposal = proposals.apply(each.group());
            proposal.exemption().ifPresent(exemption -> lines.add("  exception: " + exemption.condition()));
            proposal.refusal()
                    .ifPresent(refusal -> lines.addAll(List.of(
                            "  " + fields(each.group()),
                            "  no exception, since " + refusal.getMessage(),
                            "  fix: " + refusal.fix())));
            lines.add("");
        }
        groups.stream()
                .skip(IN_FULL)
                .limit(IN_A_LINE)
                .forEach(each -> lines.addAll(
                        List.of(heading(each), "  " + Words.shortened(fields(each.group()), LONGEST_LINE))));
        int rest = groups.size() - IN_FULL - IN_A_LINE;
        if (rest > 0) {
            lines.add("and " + Words.count(rest, "rarer group")
                    + "; --rule NAME shows those of one rule, and --format json all");
        }
        if (survey.dropped() > 0) {
            lines.add("There are more than " + Limits.ALERT_GROUPS + " groups, so "
                    + Words.count(survey.dropped(), "alert") + " of the rarest are not counted in any.");
        }
        if (groups.size() > IN_FULL) {
            lines.add("");
        }
        TallyReport tally = new TallyReport(survey.tally());
        lines.addAll(tally.doubts());
        lines.addAll(tally.totals());
        if (!groups.isEmpty()) {
            lines.add("If a group is a false alarm, excuse it with --accept ID --reason TEXT.");
        }
        return lines;
    }

    private static String fields(Group group) {
        return Words.list(group.shown().entrySet(), field -> field.getKey() + ": " + YamlText.terse(field.getValue()));
    }

    @Override
    public JsonObject toJson() {
        JsonObject json = new JsonObject().put("groups", survey.groups(), each -> {
            Tuning.Proposal proposal = proposals.apply(each.group());
            JsonObject group = toJson(each)
                    .put("share", BigDecimal.valueOf(share(each)).setScale(6, RoundingMode.HALF_UP))
                    .putUnlessEmpty("first", each.first())
                    .putUnlessEmpty("last", each.last())
                    .put("exception", proposal.exemption().map(TuneReport::toJson));
            proposal.refusal()
                    .ifPresent(refusal -> group.put(
                            "refusal",
                            new JsonObject()
                                    .put("message", refusal.getMessage())
                                    .put("fix", refusal.fix())));
            return group;
        });
        return new TallyReport(survey.tally())
                .addTo(survey.dropped() > 0 ? json.put("ungrouped", survey.dropped()) : json);
    }

    private static JsonObject toJson(Groups.Counted each) {
        return new JsonObject()
                .put("id", each.group().id())
                .put("rule", each.group().rule())
                .put("count", each.count())
                .put("fields", each.group().shown());
    }

    private static JsonObject toJson(Exemption exemption) {
        return new JsonObject()
                .put("fields", exemption.fields())
                .put("comps", exemption.comps())
                .put("values", List.of(exemption.values()));
    }

    public void printTo(Console console) {
        survey.tally().problems().forEach(console::finding);
        new TallyReport(survey.tally()).showUnlisted(console);
        console.printWithFindings(this);
    }

    public static void print(Acceptance.Accepted accepted, Console console) {
        console.print(
                new JsonObject()
                        .put(
                                "accepted",
                                toJson(accepted.group())
                                        .put("count", accepted.silenced())
                                        .put("exception", toJson(accepted.exemption())))
                        .put(
                                "files",
                                List.of(
                                        accepted.rulesFile().toString(),
                                        accepted.testFile().toString())),
                List.of(
                        accepted.rulesFile() + ":" + accepted.line() + ": '"
                                + accepted.group().group().rule() + "' now excuses "
                                + accepted.exemption().condition(),
                        accepted.testFile() + ": its test",
                        "The rules load. " + accepted.tests() + ". Alerts that go: " + accepted.silenced()
                                + "; that stay: " + accepted.others() + "."));
    }
}
