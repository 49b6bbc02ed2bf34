package dev.fpub.publishing.follow;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Finding;
import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.Location;
import dev.fpub.base.version.Need;
import dev.fpub.lang.falco.FalcoVersions;
import dev.fpub.lang.falco.Feature;
import dev.fpub.lang.loader.LoadedRules;
import dev.fpub.publishing.publish.Plan;
import dev.fpub.publishing.publish.TagMove;
import dev.fpub.publishing.publish.TagReader;
import dev.fpub.publishing.publish.TagTarget;
import dev.fpub.publishing.remote.DroppedPlatforms;
import dev.fpub.publishing.remote.EarlierReleases;
import dev.fpub.registry.oci.Stores;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** All that is checked of a plan's tag moves, for a push and a promotion alike. */
public record TagMoves(Plan plan, TagReader tags, Location location) {
    public List<Finding> ofPlugin(List<Need> requirements) {
        FalcoVersions loading = loadingPlugin(requirements).orElse(FalcoVersions.KNOWN);
        return Stream.concat(
                        droppedFalcos(
                                loading,
                                old -> loadingPlugin(tags.artifact(old).config().requirements())
                                        .orElse(FalcoVersions.NONE))
                                .stream(),
                        DroppedPlatforms.of(plan, tags, location).stream())
                .toList();
    }

    /** {@code rules} are the new ones, loaded with their own plugin and base. */
    public List<Finding> ofRules(LoadedRules rules, InstallReader installs, Stores stores) {
        Followers followers = new Followers(installs, stores, tags, plan.before(), rules);
        FalcoVersions loading = rules.loading().or(FalcoVersions.KNOWN.without(Feature.MODELLED));
        return Stream.concat(
                        followers.findings(plan, location).stream(),
                        droppedFalcos(
                                loading,
                                old -> old.version()
                                        .filter(plan.before()::has)
                                        .map(followers::runningOn)
                                        .orElse(FalcoVersions.NONE))
                                .stream())
                .toList();
    }

    /** Whether a tag leaves another release, so that someone may be following it. */
    public boolean leaveAnyRelease() {
        return !TagMove.tagsByOld(plan.moves().stream()).isEmpty();
    }

    /** Warns where a tag would leave a release that some Falco loads, for one that it does not. */
    private List<Finding> droppedFalcos(FalcoVersions loading, Function<TagTarget, FalcoVersions> loadingOld) {
        List<Finding> findings = new ArrayList<>();
        Stream<TagMove> followed = plan.moves().stream()
                .filter(move ->
                        !move.isFixed() && !plan.version().isSnapshot() && !loading.covers(FalcoVersions.KNOWN));
        TagMove.tagsByOld(followed).forEach((old, names) -> {
            try {
                FalcoVersions dropped = loadingOld.apply(old).without(loading);
                if (!dropped.isEmpty()) {
                    findings.add(FindingId.FALCO_DROPPED.at(
                            location,
                            TagMove.describe(names, plan.artifact().name(), old, plan.version()) + ", which Falco "
                                    + dropped + " cannot load, though it loaded the old one",
                            "Tell the users of that Falco to pin " + old
                                    + ", or keep the release within what it loads."));
                }
            } catch (Failure failure) {
                findings.add(EarlierReleases.unchecked(
                        "the release that the tags leave was not checked", failure, location));
            }
        });
        return findings;
    }

    private static Optional<FalcoVersions> loadingPlugin(List<Need> requirements) {
        return requirements.stream()
                .filter(need -> need.name().equals(Need.PLUGIN_API))
                .findFirst()
                .map(need -> FalcoVersions.withPluginApiFor(need.version()));
    }
}
