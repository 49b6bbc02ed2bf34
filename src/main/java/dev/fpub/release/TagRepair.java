package dev.fpub.release;

import dev.fpub.artifact.Version;
import dev.fpub.oci.Repository;
import dev.fpub.oci.Stores;
import dev.fpub.problem.Failure;
import dev.fpub.problem.Log;
import dev.fpub.publish.Outcome;
import dev.fpub.publish.Plan;
import dev.fpub.publish.PlanText;
import dev.fpub.publish.Planner;
import dev.fpub.publish.Publisher;
import dev.fpub.publish.Safeguards;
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

/** The job of {@code fpub tags}: shows floating tags, and puts them where they belong. It writes tags alone. */
public record TagRepair(Stores stores, Repository repository, Log log) {
    /** Which floating tags are moved. */
    public enum Scope {
        /** Those that exist and are on the yanked version. With no yank, none. */
        YANKED,
        /** Every one that is misplaced or missing. */
        ALL
    }

    /** A repository's tags, where each floating one points and belongs, and whether the job moved any. */
    public record Overview(TagState state, List<TagStatus> floatingTags, boolean changed) {}

    public Overview show() {
        TagReader reader = reader(Stores.Access.READ);
        return overview(reader, existing(reader), List.of());
    }

    public Overview dryRun(Optional<Version> yanked, Scope scope) {
        TagReader reader = reader(Stores.Access.READ);
        TagState state = existing(reader);
        return overview(reader, state, PlanText.dryRun(plans(reader, state, yanked, scope), log));
    }

    public Overview run(Optional<Version> yanked, Scope scope) {
        TagReader reader = reader(Stores.Access.WRITE);
        List<Outcome> outcomes = new Publisher(stores, log)
                .apply(plans(reader, existing(reader), yanked, scope), Publisher.SignatureStage.NONE);
        return overview(reader, reader.whole(), outcomes);
    }

    /** A yank's marker is written before any tag moves, so that the next run finishes an interrupted one. */
    private List<Plan> plans(TagReader reader, TagState state, Optional<Version> yanked, Scope scope) {
        if (yanked.isPresent() && !state.versions().contains(yanked.get())) {
            throw Failure.refused(
                    repository + " has no version " + yanked.get(),
                    "`fpub tags " + repository + "` lists those that it has.");
        }
        List<String> markers = yanked.map(Tags::yankMarker).stream().toList();
        Planner planner = new Planner(reader, reader.read(state, markers).with(markers), Safeguards.ON);
        Map<Version, List<String>> tags = new TreeMap<>();
        yanked.ifPresent(version -> tags.put(version, markers));
        for (TagStatus status : TagStatus.ofAll(reader, planner.state())) {
            boolean moves = scope == Scope.ALL
                    ? status.needsRepair()
                    : status.state() == TagStatus.State.MISPLACED
                            && yanked.filter(status.tag()::covers).isPresent();
            if (moves) {
                tags.computeIfAbsent(status.belongs().orElseThrow(), absent -> new ArrayList<>())
                        .add(status.tag().name());
            }
        }
        return Parallel.map(
                tags.entrySet(),
                (Map.Entry<Version, List<String>> target) -> planner.retag(target.getKey(), target.getValue()));
    }

    private TagReader reader(Stores.Access access) {
        return new TagReader(stores.open(repository, access));
    }

    private TagState existing(TagReader reader) {
        TagState state = reader.whole();
        if (state.tags().isEmpty()) {
            throw Failure.unavailable(repository + " has no tags, or was not found", "Check the repository's name.");
        }
        return state;
    }

    private static Overview overview(TagReader reader, TagState state, List<Outcome> outcomes) {
        return new Overview(
                state, TagStatus.ofAll(reader, state), outcomes.stream().anyMatch(Outcome::changed));
    }
}
