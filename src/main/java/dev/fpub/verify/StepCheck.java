package dev.fpub.verify;

import dev.fpub.artifact.ArtifactType;
import dev.fpub.artifact.Payload;
import dev.fpub.artifact.Release;
import dev.fpub.artifact.Version;
import dev.fpub.problem.Failure;
import dev.fpub.problem.Finding;
import dev.fpub.problem.FindingId;
import dev.fpub.problem.Location;
import dev.fpub.problem.Log;
import dev.fpub.publish.TagReader;
import dev.fpub.publish.TagState;
import dev.fpub.rules.Bump;
import dev.fpub.rules.Rules;
import dev.fpub.rules.RulesDiff;
import java.util.List;
import java.util.Optional;

/** Whether a rulesfile's version step is as large as its changes since the last release ask for. */
public final class StepCheck {
    private StepCheck() {}

    public static List<Finding> findings(Release release, TagReader destination, TagState state, Log log) {
        Version version = release.version();
        if (release.type() != ArtifactType.RULESFILE || state.versions().contains(version)) {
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
        Payload payload = release.variants().get(0).payload();
        RulesDiff diff;
        try {
            diff = RulesDiff.between(Rules.read(destination.artifact(state, last.get())), Rules.read(payload));
        } catch (Failure failure) {
            // Advice that cannot be given must not stop the release that replaces a broken one.
            log.notice("the version step was not checked: " + failure.getMessage());
            return List.of();
        }
        if (diff.bump().compareTo(taken) <= 0) {
            return List.of();
        }
        return List.of(FindingId.RULES_STEP_TOO_SMALL.at(
                Location.of(payload.origin()),
                last.get() + " to " + version + " is a " + taken + " step, but the changes to " + release.name()
                        + " ask for a " + diff.bump() + " one: "
                        + diff.changes().get(0),
                "`fpub diff " + release.repository().at(last.get()) + " " + payload.origin() + "` lists them."));
    }
}
