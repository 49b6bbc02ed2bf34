package dev.fpub.publishing.publish;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.tasks.Parallel;
import dev.fpub.base.version.Version;
import dev.fpub.registry.oci.Repository;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Works out the tags to write so that some versions are yanked, and no other tag is left on them.
 *
 * @param state the repository's tags, with the markers of those versions
 * @param chosen where the user sends the channels that are on them, whatever their history says
 */
public record Retagging(TagReader reader, TagState state, Collection<Version> yanked, Optional<Version> chosen) {
    public Retagging(TagReader reader, TagState state, Collection<Version> yanked) {
        this(reader, state, yanked, Optional.empty());
    }

    /** Which floating tags are moved. */
    public enum Scope {
        /** Those that exist and follow a yanked version. With no yank, none. */
        YANKED,
        /** Every one that is misplaced or missing. */
        ALL
    }

    public static Retagging of(TagReader reader, TagState listed, Collection<Version> yanked) {
        List<String> markers = yanked.stream().map(Tags::yankMarker).toList();
        List<String> wanted = Stream.of(
                        markers,
                        listed.channels(),
                        listed.floatingTags().stream().map(FloatingTag::name).toList())
                .flatMap(List::stream)
                .toList();
        List<String> named = yanked.stream()
                .filter(version -> !listed.isYanked(version) || yanked.size() == 1)
                .flatMap(version -> Stream.concat(Tags.standard(version).stream(), Stream.of(Tags.yankMarker(version))))
                .distinct()
                .toList();
        TagState state = reader.readByName(reader.read(listed, wanted), named).with(markers);
        Function<TagState, Collection<Version>> candidates = known -> replacements(known, yanked);
        return new Retagging(
                reader, reader.withIncomplete(reader.withUnlistedYanks(state, candidates), candidates), yanked);
    }

    /** This, with its channels sent to a version. Throws if one is to go there and cannot. */
    public Retagging sendingChannelsTo(Optional<Version> version) {
        if (version.isEmpty() || channelsOnYanked().isEmpty()) {
            return this;
        }
        TagState known = reader.readByName(state, List.of(version.get().toString()));
        if (!known.has(version.get()) || !reader.canTakeTags(known, version.get())) {
            Repository repository = reader.store().repository();
            throw Failure.refused(
                    "no channel can go to " + repository.at(version.get()) + ": it "
                            + (known.has(version.get()) ? "is yanked, or lacks a dependency" : "does not exist"),
                    "Give --to another version; `fpub tags " + repository + "` lists them.");
        }
        return new Retagging(reader, known, yanked, version);
    }

    public List<String> channelsOnYanked() {
        return state.channels().stream()
                .filter(tag -> state.target(tag).filter(this::isYanked).isPresent())
                .toList();
    }

    private Optional<Version> destination(Channel channel) {
        return chosen.filter(any -> isYanked(channel.points())).or(channel::belongs);
    }

    private static List<Version> replacements(TagState state, Collection<Version> yanked) {
        return yanked.stream()
                .flatMap(version -> Stream.concat(
                        FloatingTag.of(version).stream().flatMap(tag -> state.best(tag).stream()),
                        state.bestBelow(version).stream()))
                .toList();
    }

    /**
     * The plans that are still needed now that the markers are written. A push that was under way has not seen them, and
     * may have moved tags to a yanked version since.
     */
    public List<Plan> remainder() {
        Retagging now = of(reader, reader.whole().with(state.tags()), yanked).sendingChannelsTo(chosen);
        SortedMap<Version, List<String>> tags = now.tags(Scope.YANKED);
        tags.keySet().removeAll(yanked);
        return now.plans(tags);
    }

    /** This, as it will be once more versions have arrived. */
    public Retagging gaining(Collection<Version> versions) {
        return new Retagging(
                reader, state.with(versions.stream().map(Version::toString).toList()), yanked, chosen);
    }

    /** The tags to write, by the version that each goes to. Markers are among them whether they exist or not. */
    public SortedMap<Version, List<String>> tags(Scope scope) {
        SortedMap<Version, List<String>> tags = new TreeMap<>();
        BiConsumer<Version, String> add = (version, tag) ->
                tags.computeIfAbsent(version, absent -> new ArrayList<>()).add(tag);
        yanked.forEach(version -> add.accept(version, Tags.yankMarker(version)));
        for (TagStatus status : TagStatus.ofAll(reader, state)) {
            if (scope == Scope.ALL
                    ? status.needsRepair()
                    : status.state() == TagStatus.State.MISPLACED
                            && yanked.stream().anyMatch(status.tag()::covers)) {
                add.accept(status.belongs().orElseThrow(), status.tag().name());
            }
        }
        Channel.allOf(reader, state).stream()
                .filter(channel ->
                        channel.state() != TagStatus.State.OK && (scope == Scope.ALL || isYanked(channel.points())))
                .forEach(channel -> destination(channel).ifPresent(version -> add.accept(version, channel.tag())));
        return tags;
    }

    /** The tags that stay on a yanked version for want of another. Not every registry can delete a tag. */
    public List<String> stranded() {
        return Stream.concat(
                        state.floatingTags().stream()
                                .filter(tag -> state.best(tag).isEmpty())
                                .map(FloatingTag::name),
                        Channel.allOf(reader, state).stream()
                                .filter(channel -> destination(channel).isEmpty())
                                .map(Channel::tag))
                .filter(tag -> state.target(tag).filter(this::isYanked).isPresent())
                .toList();
    }

    /** Markers are written before any tag moves, so that the next run finishes an interrupted one. */
    public List<Plan> plans(Map<Version, List<String>> tags) {
        Planner planner = new Planner(reader, state, /* force= */ false);
        return Parallel.map(tags.entrySet(), each -> planner.retag(each.getKey(), each.getValue()));
    }

    private boolean isYanked(TagTarget target) {
        return target.version().filter(yanked::contains).isPresent();
    }
}
