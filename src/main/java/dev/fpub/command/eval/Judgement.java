package dev.fpub.command.eval;

import dev.fpub.lang.alert.Recurrence;
import dev.fpub.lang.eval.PluginEvent;
import dev.fpub.lang.eval.Truth;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * What the rules make of one event.
 *
 * @param place the event's line or number, as in "line 7"
 * @param alert what becomes of the event, if it is an alert
 * @param outputs the text of each rule that matches, by its name and in load order
 * @param explanations one for each rule whose reasons were asked for
 * @param extracted what a plugin made of the event, if it came from one
 */
public record Judgement(
        String place,
        Optional<Alert> alert,
        Map<String, String> outputs,
        List<String> undecided,

        List<Explanation> explanations,
        Optional<PluginEvent> extracted) {

    /** {@code missing} are the fields that would decide it. */
    public record Alert(int line, String rule, Recurrence.Verdict verdict, List<String> missing) {}

    /** Whether a rule matches, and why. */
    public record Explanation(String rule, Truth truth, List<String> reasons) {}
}
