package dev.fpub.release;

import dev.fpub.check.Subject;
import dev.fpub.problem.Finding;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;

/**
 * What was read for the checks that need no registry.
 *
 * @param title what a summary of the findings calls it
 * @param weighing turns into warnings the errors that need not stop this kind of release
 */
public record Inspection(String title, List<Subject> subjects, UnaryOperator<Finding> weighing) {
    static Inspection of(String title, List<Subject> subjects) {
        return new Inspection(title, subjects, UnaryOperator.identity());
    }

    Inspection onlyWarningOf(Predicate<Finding> lenient) {
        return new Inspection(
                title, subjects, finding -> lenient.test(finding) ? finding.asWarning() : weighing.apply(finding));
    }
}
