package dev.fpub.command.push;

import dev.fpub.base.version.Need;
import dev.fpub.command.check.Inspection;
import dev.fpub.publishing.artifact.BaseRules;
import dev.fpub.publishing.artifact.Release;
import dev.fpub.publishing.deployment.DeploymentGate;
import dev.fpub.publishing.follow.InstallReader;
import dev.fpub.publishing.index.MergedIndexes;
import dev.fpub.publishing.plugin.PluginSetup;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * Releases that have been read, and are not yet checked, packed or planned.
 *
 * @param mayBeRerun false for a local build, and if an artifact could not be read and so has no candidate
 * @param dependencies empty if their tags are not to be checked
 * @param gate empty outside a project, and for a local build
 */
public record Draft(
        Inspection inspection,
        List<Candidate> candidates,
        boolean mayBeRerun,
        Optional<IndexUpdate> index,
        Optional<Dependencies> dependencies,
        Optional<DeploymentGate> gate) {

    /** Where to look up dependencies, and the needs that are known to be met. */
    public record Dependencies(MergedIndexes indexes, Set<Need> met) {}

    /**
     * A release, how it is compared with the last one, and how its users are to set it up.
     *
     * @param installs tells what the followers of its tags have; empty if nobody can follow them
     */
    public record Candidate(
            Release release,
            Lineage lineage,
            PluginSetup setup,
            List<BaseRules> base,
            Optional<InstallReader> installs) {}

    /** What a release owes to the last one. */
    public enum Lineage {
        /** A project's release: its files, its version step and the names that it needs. */
        FOLLOWS_LAST_RELEASE,
        /** Given files, which falcoctl would publish at any version. */
        KEEPS_ITS_FILES,
        /** A build of a branch: the names that it needs. */
        SNAPSHOT,
        /** A local build. */
        NONE;

        boolean isRelease() {
            return this == FOLLOWS_LAST_RELEASE || this == KEEPS_ITS_FILES;
        }
    }

    List<Release> releases() {
        return candidates.stream().map(Candidate::release).toList();
    }

    /** The registry that a login without a host is for: that of the first release. */
    String host() {
        return candidates.isEmpty()
                ? ""
                : candidates.get(0).release().repository().host();
    }
}
