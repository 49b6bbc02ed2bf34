package dev.fpub.publishing.check;

import dev.fpub.base.problem.Finding;
import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.Location;
import dev.fpub.base.problem.Words;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * Checks that what is published is what the commit holds.
 *
 * @param released the uncommitted files that the release is made from
 * @param others the rest of the uncommitted files
 */
public record GitCheck(Map<Path, Uncommitted> released, List<Path> others) implements Subject {
    private static final int MOST_NAMED = 5;

    /** How a file of the release differs from the commit. */
    public enum Uncommitted {
        CHANGED,
        /** Changed or left out, where git has been told not to look. */
        UNWATCHED,
        IGNORED,
        /** A submodule that is not checked out at the recorded commit. */
        SUBMODULE
    }

    @Override
    public List<Finding> findings() {
        List<Finding> findings = new ArrayList<>();
        released.forEach((file, how) -> findings.add(finding(Location.of(file), how)));
        if (!others.isEmpty()) {
            findings.add(FindingId.GIT_UNCOMMITTED_OTHER.at(
                    Location.NOWHERE,
                    "uncommitted changes in " + Words.first(MOST_NAMED, others),
                    "Commit or ignore them, so that the commit is what was built."));
        }
        return findings;
    }

    private static Finding finding(Location location, Uncommitted how) {
        String problem =
                switch (how) {
                    case CHANGED -> "the file has uncommitted changes";
                    case UNWATCHED ->
                        "the file is left out or has uncommitted changes, which git has been told not to show";
                    case IGNORED -> "the file is uncommitted, since git ignores it";
                    case SUBMODULE -> "the submodule is not checked out at the commit that is recorded for it";
                };
        String fix =
                switch (how) {
                    case CHANGED -> "Commit them and tag again, or stash them.";
                    case UNWATCHED ->
                        "Widen the sparse checkout, or undo `git update-index --assume-unchanged` or `--skip-worktree`.";
                    case IGNORED ->
                        "Commit it. If a build writes it, give its rulesfile `generated: true` in fpub.yaml.";
                    case SUBMODULE ->
                        "Run `git submodule update --init`, or commit the submodule's new state and tag again.";
                };
        return FindingId.GIT_UNCOMMITTED_RELEASE.at(
                location, problem + ", so the release would not match its commit", fix);
    }
}
