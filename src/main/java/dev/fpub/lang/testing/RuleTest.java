package dev.fpub.lang.testing;

import dev.fpub.base.files.PackedFile;
import dev.fpub.base.problem.Location;
import dev.fpub.lang.eval.PluginInput;
import dev.fpub.lang.eval.WrittenEvent;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * One item of a test file: a rule, an event, and cases that each change that event a little.
 *
 * @param rulesfile the artifact whose rules to test, if the test names one
 * @param deployments the only deployments that it holds for, if it names any
 * @param isAlert whether the event is a real alert of the rule, and so proves that the rule matched
 * @param outputs text that each alert must hold
 * @param extracted the values that the plugin must extract from the event that alerts
 */
public record RuleTest(
        Location location,
        String rule,
        Optional<String> rulesfile,
        List<String> deployments,
        List<GivenField> event,
        boolean isAlert,
        List<Case> cases,
        List<String> outputs,
        List<GivenField> extracted) {

    /** In place of a rule's name, it says that no rule may fire. */
    public static final String EVERY_RULE = "*";

    public boolean isOfEveryRule() {
        return rule.equals(EVERY_RULE);
    }

    /** A field and its value, in the form of {@link WrittenEvent#fields}. */
    public record GivenField(
            Location location, String name, @Nullable Object value) {}

    /**
     * The changes go over each alert's fields, and those go over the shared event. A case with an {@code input} has
     * none of the three: its events come from the plugin.
     */
    public record Case(
            Location location,
            String name,
            boolean mustFire,
            Optional<PackedFile> alerts,
            List<GivenField> changes,
            Optional<PluginInput> input) {
        /** The name of the case that one of its alerts makes. Line 0 stands for the case itself. */
        String nameAt(int alertLine) {
            return alertLine == 0 ? name : name + " (the alert on line " + alertLine + ")";
        }
    }

    public RuleTest ofAnyRulesfile() {
        return new RuleTest(location, rule, Optional.empty(), deployments, event, isAlert, cases, outputs, extracted);
    }

    /** For a rule that Falco does not run, whose fields it may not even have. */
    RuleTest withoutEvents() {
        List<Case> bare = cases.stream()
                .map(each -> new Case(
                        each.location, each.name, each.mustFire, Optional.empty(), List.of(), Optional.empty()))
                .toList();
        return new RuleTest(location, rule, rulesfile, deployments, List.of(), isAlert, bare, outputs, List.of());
    }

    /** The same test with fewer cases. */
    public RuleTest keeping(Predicate<Case> wanted) {
        return new RuleTest(
                location,
                rule,
                rulesfile,
                deployments,
                event,
                isAlert,
                cases.stream().filter(wanted).toList(),
                outputs,
                extracted);
    }
}
