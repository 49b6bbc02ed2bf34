package dev.fpub.command.eval;

import dev.fpub.lang.eval.PluginEvent;
import dev.fpub.lang.eval.Truth;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * What the rules make of one event.
 *
 * @param place the event's line or number, as in "line 7"
 * @param alertOf the rule that raised the event, if that is an alert
 * @param outputs the text of each rule that matches, by its name and in load order
 * @param recurrence for an alert of one of the rules, whether that rule still matches it
 * @param explanations one for each rule whose reasons were asked for
 * @param extracted what a plugin made of the event, if it came from one
 */
public record Judgement(
        String place,
        Optional<String> alertOf,
        Map<String, String> outputs,
        List<String> undecided,
        Optional<Truth> recurrence,
        List<Explanation> explanations,
        Optional<PluginEvent> extracted) {

    /** Whether a rule matches, and why. */
    public record Explanation(String rule, Truth truth, List<String> reasons) {}
}
