package dev.fpub.release;

import dev.fpub.artifact.Version;
import dev.fpub.oci.Repository;
import dev.fpub.problem.Failure;
import dev.fpub.publish.Plan;
import dev.fpub.publish.Planner;
import dev.fpub.publish.TagReader;
import dev.fpub.publish.TagState;
import dev.fpub.publish.TagStatus;
import dev.fpub.publish.Tags;
import dev.fpub.tasks.Parallel;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** Plans that put floating tags where they belong. They write tags alone, so no digest changes. */
public record TagRepair(TagReader repository, TagState state) {
    /**
     * A yank moves the tags that exist in its ranges; a repair mends all. The yank's marker is written before any tag
     * moves, so an interrupted run is finished by the next.
     */
    public List<Plan> plans(Optional<Version> yanked, boolean repairAll) {
        List<String> markers = yanked.map(Tags::yankMarker).stream().toList();
        TagState before = repository.read(state, markers);
        Planner planner = new Planner(repository, before.with(markers), false);
        Map<Version, List<String>> tags = new TreeMap<>();
        yanked.ifPresent(version -> tags.put(published(version), markers));
        TagStatus.survey(repository, planner.state()).stream()
                .filter(status -> repairAll
                        ? status.needsRepair()
                        : status.status() == TagStatus.State.MISPLACED
                                && yanked.filter(status.tag()::covers).isPresent())
                .forEach(status -> tags.computeIfAbsent(status.belongs().orElseThrow(), absent -> new ArrayList<>())
                        .add(status.tag().name()));
        return Parallel.map(
                tags.entrySet(),
                (Map.Entry<Version, List<String>> target) -> planner.retag(target.getKey(), target.getValue()));
    }

    private Version published(Version version) {
        if (!state.versions().contains(version)) {
            Repository name = repository.store().repository();
            throw Failure.refused(
                    name + " has no version " + version, "`fpub tags " + name + "` lists those that it has.");
        }
        return version;
    }
}
