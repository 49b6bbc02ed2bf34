package dev.fpub.publishing.check;

import dev.fpub.base.problem.Finding;
import java.util.List;

/** Something to check, with every fact that its checks need. Whoever makes one has done the reading already. */
@FunctionalInterface
public interface Subject {
    List<Finding> findings();

    /** A finding that was made while reading: a file that cannot be read or was left out, or a real Falco's refusal. */
    static Subject found(Finding finding) {
        return () -> List.of(finding);
    }

    static List<Finding> findings(List<Subject> subjects) {
        return subjects.stream().flatMap(subject -> subject.findings().stream()).toList();
    }
}
