package dev.fpub.verify;

import dev.fpub.artifact.Artifact;
import dev.fpub.artifact.Need;
import dev.fpub.artifact.Release;
import dev.fpub.artifact.Version;
import dev.fpub.diff.Bump;
import dev.fpub.diff.RulesDiff;
import dev.fpub.falco.FalcoChoice;
import dev.fpub.falco.Releases;
import dev.fpub.falco.Trait;
import dev.fpub.loader.Load;
import dev.fpub.problem.Failure;
import dev.fpub.problem.Finding;
import dev.fpub.problem.FindingId;
import dev.fpub.problem.Log;
import dev.fpub.publish.FloatingTag;
import dev.fpub.publish.TagMove;
import dev.fpub.publish.TagReader;
import dev.fpub.publish.TagState;
import dev.fpub.publish.TagTarget;
import dev.fpub.rules.Rules;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Compares a release with those that are published. Failing to read one stops nothing: it may be the broken one that
 * this replaces.
 */
public record EarlierReleases(Release release, TagReader destination, TagState state, Log log) {
    /**
     * What a project's rules owe to their last release: a large enough version step, and no new need of unknown rules.
     */
    public List<Finding> sinceLastRelease(Load load) {
        Optional<Version> last = state.versions().headSet(release.version(), false).descendingSet().stream()
                .filter(earlier -> earlier.isStable() && !state.isYanked(earlier))
                .findFirst();
        if (state.versions().contains(release.version()) || last.isEmpty()) {
            return List.of();
        }
        Bump taken = Bump.between(last.get(), release.version());
        Map<String, Finding> outside = load.loaded().outsideNames();
        // No change asks for more than a major step.
        if (taken == Bump.MAJOR && outside.isEmpty()) {
            return List.of();
        }
        return orNotice("the version step was not checked", () -> {
            Load before = earlier(destination.artifact(state, last.get()), load);
            outside.keySet().removeAll(before.loaded().outsideNames().keySet());
            Stream<Finding> newlyNeeded = outside.values().stream()
                    .map(finding -> finding.retold(
                            FindingId.RULES_NEW_OUTSIDE_NAME,
                            finding.message() + ", and " + last.get() + " did not need that",
                            finding.fix()));
            return Stream.concat(newlyNeeded, step(RulesDiff.between(before, load), last.get(), taken).stream())
                    .toList();
        });
    }

    /** Warns where a floating tag would leave a release that some Falco loads, for one that it does not. */
    public List<Finding> ofMoves(List<TagMove> moves, Optional<Load> rules) {
        Releases loading = rules.map(load -> load.loaded().loading().or(Releases.KNOWN.without(Trait.MODELLED)))
                .orElseGet(() -> loadingPlugin(release.needs().requirements()).orElse(Releases.KNOWN));
        Map<TagTarget, List<String>> tagsByOld = new LinkedHashMap<>();
        moves.stream()
                .filter(move -> move.isWritten()
                        && FloatingTag.parse(move.tag()).isPresent()
                        && !loading.covers(Releases.KNOWN))
                .forEach(move -> move.from()
                        .ifPresent(old -> tagsByOld
                                .computeIfAbsent(old, absent -> new ArrayList<>())
                                .add(move.tag())));
        return orNotice("the release that the tags leave was not checked", () -> {
            List<Finding> findings = new ArrayList<>();
            tagsByOld.forEach((old, tags) -> {
                Artifact artifact = destination.artifact(old);
                Releases before = artifact.type() != release.type()
                        ? Releases.NONE
                        : rules.map(load -> earlier(artifact, load).loaded().loading())
                                .orElseGet(() -> loadingPlugin(artifact.config().requirements())
                                        .orElse(Releases.NONE));
                Releases dropped = before.without(loading);
                if (!dropped.isEmpty()) {
                    findings.add(FindingId.FALCO_DROPPED.at(
                            release.location(),
                            String.join(", ", tags) + " of " + release.name() + (tags.size() == 1 ? " moves" : " move")
                                    + " from " + old + " to " + release.version() + ", which Falco " + dropped
                                    + " cannot load, though it loaded the old one",
                            "Tell the users of that Falco to pin " + old
                                    + ", or keep the release within what it loads."));
                }
            });
            return findings;
        });
    }

    private Optional<Finding> step(RulesDiff diff, Version last, Bump taken) {
        return Optional.of(diff)
                .filter(changes -> changes.bump().compareTo(taken) > 0)
                .map(changes -> FindingId.RULES_STEP_TOO_SMALL.at(
                        release.location(),
                        last + " to " + release.version() + " is a " + taken + " step, but the changes to "
                                + release.name() + " ask for a " + diff.bump() + " one: "
                                + diff.changes().get(0),
                        "`fpub diff " + release.repository().at(last) + " " + release.location() + "` lists them."));
    }

    private Load earlier(Artifact artifact, Load current) {
        return Load.of(
                Rules.read(artifact), current.surroundings().withoutAnswers(), FalcoChoice.NONE, release.location());
    }

    private static Optional<Releases> loadingPlugin(List<Need> requirements) {
        return requirements.stream()
                .filter(need -> need.name().equals(Need.PLUGIN_API))
                .findFirst()
                .map(need -> Releases.withPluginApiFor(need.version()));
    }

    private List<Finding> orNotice(String what, Supplier<List<Finding>> comparison) {
        try {
            return comparison.get();
        } catch (Failure failure) {
            log.notice(what + ": " + failure.getMessage());
            return List.of();
        }
    }
}
