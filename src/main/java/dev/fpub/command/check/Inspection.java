package dev.fpub.command.check;

import dev.fpub.base.problem.Finding;
import dev.fpub.publishing.check.Subject;
import dev.fpub.publishing.deployment.DeployedRules;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * What was read for the checks that need no registry.
 *
 * @param title what a summary of the findings calls it
 * @param rulesfiles the rules among the subjects, as they were loaded
 * @param downgrade turns into warnings the errors that need not stop this kind of release
 */
public record Inspection(
        String title, List<Subject> subjects, List<DeployedRules> rulesfiles, UnaryOperator<Finding> downgrade) {
    public static Inspection of(String title, List<Subject> subjects, List<DeployedRules> rulesfiles) {
        return new Inspection(title, subjects, rulesfiles, UnaryOperator.identity());
    }

    public Inspection with(List<Subject> more) {
        return new Inspection(
                title, Stream.concat(subjects.stream(), more.stream()).toList(), rulesfiles, downgrade);
    }

    /** The findings that need no registry. */
    public List<Finding> findings() {
        return Subject.findings(subjects).stream().map(downgrade).toList();
    }

    /** A line for each set of rules that says where it loads. */
    public List<String> verdicts() {
        return rulesfiles.stream()
                .map(rules -> rules.name() + ": " + rules.loaded().verdict().sentence())
                .toList();
    }

    /** A sentence for each comment that waives a finding which its item does not have. */
    public List<String> idleWaivers() {
        return rulesfiles.stream()
                .flatMap(rules -> rules.loaded().idleWaivers().stream())
                .distinct()
                .toList();
    }

    public Optional<DeployedRules> rulesNamed(String name) {
        return rulesfiles.stream().filter(rules -> rules.name().equals(name)).findFirst();
    }

    public Inspection onlyWarningOf(Predicate<Finding> lenient) {
        return new Inspection(
                title,
                subjects,
                rulesfiles,
                finding -> lenient.test(finding) ? finding.asWarning() : downgrade.apply(finding));
    }
}
