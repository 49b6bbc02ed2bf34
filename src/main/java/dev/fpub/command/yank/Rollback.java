package dev.fpub.command.yank;

import dev.fpub.base.problem.Finding;
import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.Location;
import dev.fpub.base.problem.Log;
import dev.fpub.base.version.Version;
import dev.fpub.publishing.artifact.Artifact;
import dev.fpub.publishing.publish.Retagging;
import dev.fpub.publishing.publish.Tags;
import dev.fpub.publishing.publish.YankReason;
import dev.fpub.registry.oci.Store;
import java.util.List;
import java.util.Optional;

/**
 * What a user says of a yank, besides its version.
 *
 * @param channelsTo where the channels that are on the version go, in place of their previous choice
 */
public record Rollback(Optional<Version> channelsTo, Optional<String> reason) {
    /** What to tell once the tags have moved: the channels that had nowhere to go, or that --to was of no use. */
    public List<Finding> findings(List<Retagging> retaggings, Version yanked, Log log) {
        if (channelsTo.isPresent()
                && retaggings.stream().allMatch(each -> each.channelsOnYanked().isEmpty())) {
            log.notice("--to has no effect: no channel is on " + yanked
                    + ", and floating tags follow the highest version");
        }
        return retaggings.stream()
                .flatMap(each -> each.stranded().stream()
                        .filter(Tags::isChannel)
                        .map(channel -> FindingId.CHANNEL_STRANDED.at(
                                Location.NOWHERE,
                                each.reader().store().repository().at(channel) + " stays on the yanked " + yanked
                                        + ", since the registry has no record of an earlier choice that can take its place",
                                "Run the yank again with --to VERSION.")))
                .toList();
    }

    /** It comes after the tags have moved, so that a failure here holds no rollback up. */
    public boolean keepReason(Store store, Artifact artifact, Version yanked) {
        return reason.map(text -> YankReason.write(store, artifact, yanked, text))
                .orElse(false);
    }
}
