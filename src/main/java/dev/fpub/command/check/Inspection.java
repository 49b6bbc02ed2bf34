package dev.fpub.command.check;

import dev.fpub.base.problem.Finding;
import dev.fpub.publishing.check.Subject;
import dev.fpub.publishing.deployment.DeployedRules;
import dev.fpub.publishing.deployment.DeploymentTests;
import dev.fpub.publishing.deployment.NamedDeployments;
import dev.fpub.publishing.deployment.Setups;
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
        String title,
        List<Subject> subjects,
        List<DeployedRules> rulesfiles,
        List<Setups.Started> deployments,
        UnaryOperator<Finding> downgrade) {
    public static Inspection of(String title, List<Subject> subjects, List<DeployedRules> rulesfiles) {
        return new Inspection(title, subjects, rulesfiles, List.of(), UnaryOperator.identity());
    }

    public Inspection with(List<Subject> more) {
        return new Inspection(
                title, Stream.concat(subjects.stream(), more.stream()).toList(), rulesfiles, deployments, downgrade);
    }

    /** With the project's deployments, and the tests on them. */
    public Inspection on(NamedDeployments named) {
        List<Setups.Started> started = named.withWorkTree();
        if (started.isEmpty()) {
            return this;
        }
        Stream<Finding> more = Stream.concat(
                NamedDeployments.findings(started, findings()).stream(),
                DeploymentTests.findings(named.project(), started).stream());
        return with(more.map(Subject::found).toList()).listing(started);
    }

    Inspection listing(List<Setups.Started> started) {
        return new Inspection(
                title,
                subjects,
                Stream.concat(rulesfiles.stream(), started.stream().map(Setups.Started::rules))
                        .toList(),
                started,
                downgrade);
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
                deployments,
                finding -> lenient.test(finding) ? finding.asWarning() : downgrade.apply(finding));
    }
}
