package dev.fpub.publishing.follow;

import static java.util.stream.Collectors.joining;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Finding;
import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.Location;
import dev.fpub.base.tasks.Memo;
import dev.fpub.base.version.Version;
import dev.fpub.lang.diff.Bump;
import dev.fpub.lang.diff.Change;
import dev.fpub.lang.falco.FalcoVersions;
import dev.fpub.lang.loader.LoadedRules;
import dev.fpub.publishing.publish.FloatingTag;
import dev.fpub.publishing.publish.Plan;
import dev.fpub.publishing.publish.TagMove;
import dev.fpub.publishing.publish.TagReader;
import dev.fpub.publishing.publish.TagState;
import dev.fpub.publishing.publish.TagTarget;
import dev.fpub.registry.oci.Stores;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Loads new rules as the nodes would that follow a repository's tags. */
public final class Followers {
    private final InstallReader reader;
    private final Stores stores;
    private final TagReader tags;
    private final TagState state;

    private final Memo<Version, Install> installs;
    private final Memo<Version, Boolean> isInUse;
    private final Memo<Version, Optional<Install.Trouble>> troubles;

    /** The nodes that installed one release, and what the new rules would do to them. */
    private record Victims(Version since, Install.Trouble trouble) {}

    /** {@code rules} are the new ones, loaded with their own plugin and base. */
    public Followers(InstallReader reader, Stores stores, TagReader tags, TagState state, LoadedRules rules) {
        this.reader = reader;
        this.stores = stores;
        this.tags = tags;
        this.state = state;

        this.installs = new Memo<>(version -> reader.read(
                tags.artifact(state, version), stores, tags.store().repository().host()));
        this.isInUse = new Memo<>(
                version -> !runningOn(version).isEmpty() && !reader.hasYankedPlugin(installs.get(version), stores));
        this.troubles = new Memo<>(version -> installs.get(version).troubleWith(rules));
    }

    /** What the plan's tag moves would do to those who follow the tags. */
    public List<Finding> findings(Plan plan, Location location) {
        TagPromise promise = reader.promise();
        List<Finding> findings = new ArrayList<>();
        Map<Boolean, Map<Victims, List<String>>> byPromise = new TreeMap<>(Comparator.reverseOrder());
        List<TagMove> moves = plan.moves().stream()
                .filter(move ->
                        move.isWritten() && !move.isFixed() && move.from().isPresent())
                .toList();
        for (TagMove move : moves) {
            victims(move.tag(), move.from().orElseThrow(), plan.version())
                    .ifPresent(victims -> byPromise
                            .computeIfAbsent(
                                    victims.trouble.isCertain() && promise.covers(move.tag(), plan.version()),
                                    any -> new LinkedHashMap<>())
                            .computeIfAbsent(victims, any -> new ArrayList<>())
                            .add(move.tag()));
        }
        byPromise.forEach((isPromised, groups) ->
                groups.forEach((victims, names) -> findings.add(finding(victims, names, isPromised, plan, location))));
        return findings;
    }

    /** The step that the rules need after the last release so that no promise is broken, if a smaller one would break it. */
    public Optional<Change> step(Version last) {
        TagPromise promise = reader.promise();
        TagTarget current = new TagTarget(tags.artifact(state, last).digest(), Optional.of(last));
        Version next = Bump.PATCH.after(last);
        return Stream.of(promise.widest(last), FloatingTag.of(last).get(0))
                .flatMap(tag ->
                        victims(tag.name(), current, next).filter(victims -> victims.trouble.isCertain()).stream())
                .findFirst()
                .map(victims -> victims.trouble.asChange(promise.step(last), victims.since));
    }

    /** The releases of Falco that the nodes on a release run. */
    public FalcoVersions runningOn(Version release) {
        return installs.get(release).runsOn();
    }

    /** The oldest nodes have the least. The newest are tried too, since a plugin or a base can also lose a name. */
    private Optional<Victims> victims(String tag, TagTarget current, Version next) {
        List<Version> delivered = tags.delivered(state, tag, current).stream()
                .filter(version -> !version.equals(next))
                .toList();
        Optional<Victims> oldest = first(delivered);
        if (oldest.filter(victims -> victims.trouble.isCertain()).isPresent()) {
            return oldest;
        }
        return first(current.version().filter(delivered::contains).stream().toList())
                .filter(newest -> oldest.isEmpty() || newest.trouble.isCertain())
                .or(() -> oldest);
    }

    /** Tries the first of the releases that nodes may still have. Those with a yanked part were told to install another. */
    private Optional<Victims> first(List<Version> releases) {
        for (Version release : releases) {
            try {
                if (!isInUse.get(release)) {
                    continue;
                }
                Optional<Install.Trouble> trouble = troubles.get(release);
                if (trouble.isEmpty() || !reader.hasYankedBase(installs.get(release), stores)) {
                    return trouble.map(found -> new Victims(release, found));
                }
            } catch (Failure unreadable) {
                unreadable.throwIfUnavailable();
                return Optional.of(
                        new Victims(release, new Install.Trouble(unreadable.getMessage(), /* isCertain= */ false)));
            }
        }
        return Optional.empty();
    }

    private Finding finding(Victims victims, List<String> names, boolean isPromised, Plan plan, Location location) {
        String name = plan.artifact().name();
        String followed = names.stream().map(tag -> "`" + tag + "`").collect(joining(" or "));
        String nodes = "nodes that follow " + followed + " of " + name + " since " + victims.since;
        if (!victims.trouble.isCertain()) {
            return FindingId.FOLLOWERS_UNCHECKED.at(
                    location,
                    "it is not confirmed that " + nodes + " can load " + plan.version() + ": "
                            + victims.trouble.reason(),
                    "Run this in the project, in a clone with its history, where the published plugin can be loaded.");
        }
        String parts = installs.get(victims.since).parts();
        String message = nodes + (parts.isEmpty() ? "" : " still have " + parts + ", and") + " cannot load "
                + plan.version() + ", so Falco would not start there again: " + victims.trouble.reason();
        if (!isPromised) {
            return FindingId.FOLLOWERS_LEFT_BEHIND.at(
                    location,
                    message,
                    "Tell those users to install " + name + ":" + plan.version()
                            + " with all that it needs, and to follow `"
                            + reader.promise().widest(plan.version()).name() + "` from then on.");
        }
        return FindingId.FOLLOWERS_BROKEN.at(
                location,
                message,
                names.stream().anyMatch(tag -> FloatingTag.parse(tag).isPresent())
                        ? "Release it as " + instead(plan.version()) + ", which those nodes do not follow."
                        : "Give " + plan.version()
                                + " a new channel. Or have those nodes install it with all that it needs, and then add --ignore "
                                + FindingId.FOLLOWERS_BROKEN.label() + ".");
    }

    /** A yanked version keeps its number, so the step starts at the highest that is taken. */
    private Version instead(Version refused) {
        Bump step = reader.promise().step(refused);
        return step.after(Stream.concat(Stream.of(refused), state.stableVersions().stream())
                .filter(version -> step == Bump.MAJOR || version.major() == refused.major())
                .max(Comparator.naturalOrder())
                .orElseThrow());
    }
}
