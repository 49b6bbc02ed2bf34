package dev.fpub.command.eval;

import dev.fpub.lang.eval.Truth;
import dev.fpub.lang.eval.WrittenEvent;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * What the rules make of one event.
 *
 * @param outputs the text of each rule that matches, by its name and in load order
 * @param recurrence for an alert of one of the rules, whether that rule still matches it
 * @param explanations one for each rule whose reasons were asked for
 */
public record Judgement(
        WrittenEvent written,
        Map<String, String> outputs,
        List<String> undecided,
        Optional<Truth> recurrence,
        List<Explanation> explanations) {

    /** Whether a rule matches, and why. */
    public record Explanation(String rule, Truth truth, List<String> reasons) {}
}
