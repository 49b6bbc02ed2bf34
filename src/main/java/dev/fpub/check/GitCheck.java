package dev.fpub.check;

import static java.util.stream.Collectors.joining;

import dev.fpub.problem.Finding;
import dev.fpub.problem.FindingId;
import dev.fpub.problem.Location;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Checks that what is published is what the commit holds. */
final class GitCheck {
    private static final int MOST_NAMED = 5;

    private GitCheck() {}

    static List<Finding> findings(Subject.WorkTree uncommitted) {
        List<Finding> findings = new ArrayList<>();
        for (Path file : uncommitted.released()) {
            findings.add(FindingId.GIT_UNCOMMITTED_RELEASE.at(
                    Location.of(file),
                    "the file has uncommitted changes, so the release would not match its commit",
                    "Commit them and tag again, or stash them."));
        }
        List<Path> others = uncommitted.others();
        if (!others.isEmpty()) {
            String more = others.size() > MOST_NAMED ? " and " + (others.size() - MOST_NAMED) + " more" : "";
            findings.add(FindingId.GIT_UNCOMMITTED_OTHER.at(
                    Location.NOWHERE,
                    "uncommitted changes in "
                            + others.stream()
                                    .limit(MOST_NAMED)
                                    .map(Path::toString)
                                    .collect(joining(", ")) + more,
                    "Commit or ignore them, so that the commit is what was built."));
        }
        return findings;
    }
}
