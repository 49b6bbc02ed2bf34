package dev.fpub.command.verify;

import static java.util.stream.Collectors.joining;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Finding;
import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.Location;
import dev.fpub.base.tasks.Parallel;
import dev.fpub.base.version.Dependency;
import dev.fpub.publishing.artifact.Artifact;
import dev.fpub.publishing.artifact.Config;
import dev.fpub.publishing.index.Entry;
import dev.fpub.publishing.index.MergedIndexes;
import dev.fpub.publishing.publish.Channel;
import dev.fpub.publishing.publish.Siblings;
import dev.fpub.publishing.publish.TagReader;
import dev.fpub.publishing.publish.TagState;
import dev.fpub.publishing.publish.TagStatus;
import dev.fpub.publishing.publish.TagTarget;
import dev.fpub.publishing.remote.ArtifactCache;
import dev.fpub.registry.oci.Reference;
import dev.fpub.registry.oci.Repository;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Checks where an entry's floating tags and channels are, and that no release of it was left half published. */
record TagCheck(MergedIndexes indexes, ArtifactCache cache) {
    List<Finding> findings(Entry entry, Artifact latest) {
        Map<String, Repository> siblings = indexes.names().stream()
                .map(indexes::require)
                .filter(other -> other.address().startsWith(entry.repository().host() + "/"))
                .collect(Collectors.toMap(Entry::name, Entry::repository));
        TagReader reader = new TagReader(cache.store(entry.repository()), new Siblings(cache::store, siblings));
        Location location = entry.location("repository");
        try {
            TagState state = reader.whole();
            List<Finding> findings = new ArrayList<>(floatingTags(reader, state, location));
            state.incomplete()
                    .forEach((version, need) -> findings.add(FindingId.RELEASE_INCOMPLETE.at(
                            location,
                            entry.repository().at(version) + " is half of a release: it depends on " + need
                                    + ", which is not published",
                            "Run the push of " + version + " again, or yank it.")));
            boolean hasSibling = latest.config().dependencies().stream()
                    .anyMatch(dependency -> siblings.containsKey(dependency.name()));
            if (hasSibling || state.versions().stream().anyMatch(state::isYanked)) {
                findings.addAll(Parallel.flatMap(
                        Channel.allOf(reader, state),
                        channel -> Stream.concat(
                                        onYanked(channel, entry).stream(),
                                        splits(
                                                channel,
                                                entry,
                                                reader.artifact(channel.points())
                                                        .config(),
                                                state,
                                                siblings))
                                .toList()));
            }
            return findings;
        } catch (Failure failure) {
            failure.throwIfUnavailable();
            // An install needs no listing, and some registries deny one to those who may pull.
            return List.of(FindingId.TAGS_UNCHECKED.at(
                    location, "the floating tags were not checked: " + failure.getMessage(), failure.fix()));
        }
    }

    private static List<Finding> floatingTags(TagReader reader, TagState state, Location location) {
        Repository repository = reader.store().repository();
        List<Finding> findings = new ArrayList<>();
        for (TagStatus status : TagStatus.ofAll(reader, state)) {
            String points = repository.at(status.tag().name()) + " points at "
                    + status.points().map(TagTarget::toString).orElse("nothing");
            if (status.state() == TagStatus.State.MISPLACED) {
                findings.add(FindingId.TAG_MISPLACED.at(
                        location,
                        points + ", but belongs on the tag " + status.belongs().orElseThrow(),
                        repair(repository)));
            } else if (status.state() == TagStatus.State.STRANDED) {
                findings.add(FindingId.TAG_MISPLACED
                        .at(
                                location,
                                points + ", and its range has no stable version that is not yanked",
                                "Publish one.")
                        .asWarning());
            }
        }
        return findings;
    }

    private static Optional<Finding> onYanked(Channel channel, Entry entry) {
        if (channel.state() == TagStatus.State.OK) {
            return Optional.empty();
        }
        return Optional.of(FindingId.TAG_MISPLACED
                .at(
                        entry.location("repository"),
                        entry.repository().at(channel.tag()) + " points at " + channel.points() + ", which is yanked",
                        channel.belongs().isPresent() ? repair(entry.repository()) : "Promote another version to it.")
                .asWarning());
    }

    /**
     * Two artifacts that are released together belong on one release. Their versions may differ where one was released
     * alone: the other then lacks that version.
     */
    private Stream<Finding> splits(
            Channel channel, Entry entry, Config config, TagState state, Map<String, Repository> siblings) {
        return config.dependencies().stream()
                .map(Dependency::need)
                .filter(need -> need.version().equals(config.version()))
                .flatMap(need -> Optional.ofNullable(siblings.get(need.name()))
                        .flatMap(repository -> configAt(repository.at(channel.tag())))
                        .stream())
                .filter(other -> !other.version().equals(config.version())
                        && other.semantic().filter(state::has).isPresent())
                .map(other -> FindingId.CHANNEL_SPLIT.at(
                        indexes.entry(other.name())
                                .filter(sibling -> sibling.name().compareTo(entry.name()) < 0)
                                .orElse(entry)
                                .location("repository"),
                        "the channel " + channel.tag() + " is on two releases: "
                                + Stream.of(config, other)
                                        .sorted(Comparator.comparing(Config::name))
                                        .map(each -> each.name() + " is on " + each.version())
                                        .collect(joining(", and ")),
                        "Run `fpub promote VERSION --to-tag " + channel.tag() + "` with the version that you want."));
    }

    private Optional<Config> configAt(Reference reference) {
        ArtifactCache.Lookup lookup = cache.lookup(reference);
        lookup.failure().ifPresent(failure -> {
            throw failure;
        });
        return lookup.artifact().map(Artifact::config);
    }

    private static String repair(Repository repository) {
        return "Run `fpub tags " + repository + " --repair`.";
    }
}
