package dev.fpub.verify;

import dev.fpub.artifact.Release;
import dev.fpub.artifact.Version;
import dev.fpub.problem.Failure;
import dev.fpub.problem.Finding;
import dev.fpub.problem.FindingId;
import dev.fpub.problem.Log;
import dev.fpub.publish.TagReader;
import dev.fpub.publish.TagState;
import dev.fpub.rules.Bump;
import dev.fpub.rules.Rules;
import dev.fpub.rules.RulesDiff;
import java.util.List;
import java.util.Optional;

/** Checks that a rulesfile's version step is as large as its changes since the last release ask for. */
public final class VersionStepCheck {
    private VersionStepCheck() {}

    public static List<Finding> findings(Release release, Rules rules, TagReader destination, TagState state, Log log) {
        Version version = release.version();
        if (state.versions().contains(version)) {
            return List.of();
        }
        Optional<Version> last = state.versions().headSet(version, false).descendingSet().stream()
                .filter(earlier -> earlier.isStable() && !state.isYanked(earlier))
                .findFirst();
        // No change asks for more than a major step, and a first release has nothing to compare with.
        Bump taken = last.map(earlier -> Bump.between(earlier, version)).orElse(Bump.MAJOR);
        if (taken == Bump.MAJOR) {
            return List.of();
        }

        RulesDiff diff;
        try {
            diff = RulesDiff.between(Rules.read(destination.artifact(state, last.get())), rules);
        } catch (Failure failure) {
            // The last release may be the broken one that this replaces, so failing to read it must not stop the push.
            log.notice("the version step was not checked: " + failure.getMessage());
            return List.of();
        }
        if (diff.bump().compareTo(taken) <= 0) {
            return List.of();
        }
        return List.of(FindingId.RULES_STEP_TOO_SMALL.at(
                release.location(),
                last.get() + " to " + version + " is a " + taken + " step, but the changes to " + release.name()
                        + " ask for a " + diff.bump() + " one: "
                        + diff.changes().get(0),
                "`fpub diff " + release.repository().at(last.get()) + " " + release.location() + "` lists them."));
    }
}
