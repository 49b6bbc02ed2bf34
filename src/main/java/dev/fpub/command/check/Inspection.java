package dev.fpub.command.check;

import dev.fpub.base.problem.Finding;
import dev.fpub.lang.loader.LoadResult;
import dev.fpub.publishing.artifact.BaseRules;
import dev.fpub.publishing.check.RulesCheck;
import dev.fpub.publishing.check.Subject;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * What was read for the checks that need no registry.
 *
 * @param title what a summary of the findings calls it
 * @param downgrade turns into warnings the errors that need not stop this kind of release
 */
public record Inspection(String title, List<Subject> subjects, UnaryOperator<Finding> downgrade) {
    public static Inspection of(String title, List<Subject> subjects) {
        return new Inspection(title, subjects, UnaryOperator.identity());
    }

    /** A line for each set of rules that says where it loads. */
    public List<String> verdicts() {
        return rulesfiles()
                .map(rules -> rules.name() + ": " + rules.load().verdict().sentence())
                .toList();
    }

    /** A sentence for each comment that waives a finding which its item does not have. */
    public List<String> idleWaivers() {
        return rulesfiles()
                .flatMap(rules -> rules.load().loaded().idleWaivers().stream())
                .distinct()
                .toList();
    }

    public Optional<LoadResult> loadOf(String name) {
        return rulesfiles()
                .filter(rules -> rules.name().equals(name))
                .map(RulesCheck::load)
                .findFirst();
    }

    public List<BaseRules> baseOf(String name) {
        return rulesfiles()
                .filter(rules -> rules.name().equals(name))
                .flatMap(rules -> rules.base().stream())
                .toList();
    }

    public Inspection onlyWarningOf(Predicate<Finding> lenient) {
        return new Inspection(
                title, subjects, finding -> lenient.test(finding) ? finding.asWarning() : downgrade.apply(finding));
    }

    private Stream<RulesCheck> rulesfiles() {
        return subjects.stream().filter(RulesCheck.class::isInstance).map(RulesCheck.class::cast);
    }
}
