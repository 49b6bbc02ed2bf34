package dev.fpub.command.tags;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Log;
import dev.fpub.base.version.Version;
import dev.fpub.command.yank.Rollback;
import dev.fpub.command.yank.YankGaps;
import dev.fpub.publishing.project.Address;
import dev.fpub.publishing.publish.Channel;
import dev.fpub.publishing.publish.FloatingTag;
import dev.fpub.publishing.publish.Outcome;
import dev.fpub.publishing.publish.Plan;
import dev.fpub.publishing.publish.PlanText;
import dev.fpub.publishing.publish.Publisher;
import dev.fpub.publishing.publish.Retagging;
import dev.fpub.publishing.publish.Siblings;
import dev.fpub.publishing.publish.TagReader;
import dev.fpub.publishing.publish.TagState;
import dev.fpub.publishing.publish.TagStatus;
import dev.fpub.publishing.publish.YankReason;
import dev.fpub.registry.oci.Repository;
import dev.fpub.registry.oci.Stores;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The job of {@code fpub tags}: shows the tags that move, and puts them where they belong. It writes tags alone.
 *
 * @param project the artifacts of the repository's project; none outside a project
 */
public record TagRepair(Stores stores, Repository repository, List<Address> project, Rollback rollback, Log log) {

    /** A repository's tags, where each that moves points and belongs, and whether the job moved any. */
    public record Overview(
            Repository repository,
            TagState state,
            List<TagStatus> floatingTags,
            List<Channel> channels,
            Map<Version, String> reasons,
            boolean changed) {}

    /** What to do besides showing the tags. */
    public record Request(Optional<Version> yanked, boolean repairs, boolean dryRun) {}

    public Overview run(Request request) {
        Overview overview = request.repairs() || request.yanked().isPresent()
                ? retag(
                        request.yanked(),
                        request.repairs() ? Retagging.Scope.ALL : Retagging.Scope.YANKED,
                        request.dryRun())
                : show();
        explainMissingTags(overview);
        request.yanked()
                .ifPresent(version -> new YankGaps(stores, project, log)
                        .after(List.of(repository), version)
                        .forEach(log::finding));
        return overview;
    }

    private void explainMissingTags(Overview overview) {
        overview.floatingTags().stream()
                .filter(each -> each.state() == TagStatus.State.STRANDED)
                .forEach(each -> log.notice(each.tag().name()
                        + " has no stable version left to point at; it moves with the next release in its range"));
        overview.state()
                .incomplete()
                .forEach((version, need) -> log.notice(repository.at(version) + " gets no tag, since it depends on "
                        + need + ", which is not published; run the push of " + version + " again"));
    }

    private Overview show() {
        TagReader reader = reader(Stores.Access.READ);
        return overview(reader, existing(reader), List.of());
    }

    private Overview retag(Optional<Version> yanked, Retagging.Scope scope, boolean dryRun) {
        TagReader reader = reader(Stores.Access.toPublish(dryRun));
        TagState before = existing(reader);
        Retagging retagging = retagging(reader, before, yanked);
        List<Plan> plans = retagging.plans(retagging.tags(scope));
        List<Outcome> outcomes =
                dryRun ? PlanText.dryRun(plans, log) : new Publisher(stores, log).retag(plans, List.of(retagging));
        yanked.ifPresent(
                version -> rollback.findings(List.of(retagging), version, log).forEach(log::finding));
        if (dryRun) {
            return overview(reader, before, outcomes);
        }
        TagState after = retagging.state();
        yanked.ifPresent(version -> rollback.keepReason(reader.store(), reader.artifact(after, version), version));
        return overview(reader, withLatestChecked(reader, reader.whole().with(after.tags())), outcomes);
    }

    private Retagging retagging(TagReader reader, TagState state, Optional<Version> yanked) {
        Retagging retagging = Retagging.of(reader, state, yanked.stream().toList());
        if (yanked.isPresent() && !retagging.state().has(yanked.get())) {
            throw Failure.refused(
                    repository + " has no version " + yanked.get(),
                    "`fpub tags " + repository + "` lists those that it has.");
        }
        return retagging.sendingChannelsTo(rollback.channelsTo());
    }

    private TagReader reader(Stores.Access access) {
        return new TagReader(stores.open(repository, access), Siblings.in(stores, Address.repositories(project)));
    }

    private TagState existing(TagReader reader) {
        TagState state = reader.whole();
        if (state.tags().isEmpty()) {
            throw Failure.unavailable(repository + " has no tags, or was not found", "Check the repository's name.");
        }
        return withLatestChecked(reader, state);
    }

    /** Another tool may have put latest on half a release, from where a repair takes it back. */
    private static TagState withLatestChecked(TagReader reader, TagState state) {
        return reader.withIncomplete(
                state, known -> known.best(FloatingTag.LATEST).stream().toList());
    }

    private Overview overview(TagReader reader, TagState state, List<Outcome> outcomes) {
        return new Overview(
                repository,
                state,
                TagStatus.ofAll(reader, state),
                Channel.allOf(reader, state),
                YankReason.allIn(reader.store(), state),
                outcomes.stream().anyMatch(Outcome::changed));
    }
}
