package dev.fpub.lang.testing;

import dev.fpub.base.problem.Location;
import dev.fpub.lang.eval.WrittenEvent;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One item of a test file: a rule, an event, and cases that each change that event a little.
 *
 * @param rulesfile the artifact whose rules to test, if the test names one
 * @param outputs text that each alert must hold
 */
public record RuleTest(
        Location location,
        String rule,
        Optional<String> rulesfile,
        List<GivenField> event,
        List<Case> cases,
        List<String> outputs) {

    /** A field and its value, in the form of {@link WrittenEvent#fields}. */
    public record GivenField(
            Location location, String name, @Nullable Object value) {}

    /** The changes go over the alert's fields, and those go over the shared event. */
    public record Case(
            Location location, String name, boolean mustFire, Optional<WrittenEvent> alert, List<GivenField> changes) {}

    RuleTest ofAnyRulesfile() {
        return new RuleTest(location, rule, Optional.empty(), event, cases, outputs);
    }
}
