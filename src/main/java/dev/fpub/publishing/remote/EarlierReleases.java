package dev.fpub.publishing.remote;

import dev.fpub.base.files.PackedFile;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Finding;
import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.Location;
import dev.fpub.base.problem.Log;
import dev.fpub.base.tasks.Memo;
import dev.fpub.base.version.Version;
import dev.fpub.lang.diff.Bump;
import dev.fpub.lang.diff.Change;
import dev.fpub.lang.diff.RulesDiff;
import dev.fpub.lang.loader.Deployment;
import dev.fpub.lang.loader.LoadedRules;
import dev.fpub.lang.rules.RulesFiles;
import dev.fpub.publishing.artifact.Artifact;
import dev.fpub.publishing.artifact.ArtifactType;
import dev.fpub.publishing.artifact.BaseRules;
import dev.fpub.publishing.artifact.FileChanges;
import dev.fpub.publishing.artifact.Release;
import dev.fpub.publishing.publish.FloatingTag;
import dev.fpub.publishing.publish.TagReader;
import dev.fpub.publishing.publish.TagState;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;

/**
 * Compares a release with those that are published. One that is damaged stops nothing: it may be the broken one that this replaces.
 */
public final class EarlierReleases {
    private final Release release;
    private final TagReader destination;
    private final TagState state;

    private final Memo<Artifact, List<PackedFile>> files = new Memo<>(Artifact::files);

    public EarlierReleases(Release release, TagReader destination, TagState state) {
        this.release = release;
        this.destination = destination;
        this.state = state;
    }

    /**
     * Refuses a name that nothing is known to define. One that the last release used as well passes, since its users
     * must have it, unless it is nearly a name that is defined.
     *
     * @param mayBeDefined whether the release depends on rules that fpub has not read
     */
    public List<Finding> ofOutsideNames(LoadedRules load, boolean mayBeDefined) {
        Map<String, Finding> outside = load.outsideNames();
        if (outside.isEmpty() || state.has(release.version())) {
            return List.of();
        }
        Optional<Version> last = last().or(() -> state.best(FloatingTag.LATEST));
        return orUnchecked("the names that the last release needed were not read", () -> {
            Set<String> needed = last.map(version -> earlier(destination.artifact(state, version), load)
                            .outsideNames()
                            .keySet())
                    .orElse(Set.of());
            return outside.entrySet().stream()
                    .filter(name -> (last.isPresent() && !needed.contains(name.getKey()))
                            || (!mayBeDefined && (last.isEmpty() || load.isMisspelt(name.getKey()))))
                    .map(name -> name.getValue()
                            .retold(
                                    FindingId.RULES_NEW_OUTSIDE_NAME,
                                    name.getValue().message()
                                            + last.filter(any -> !needed.contains(name.getKey()))
                                                    .map(version -> ", and " + version + " did not need that")
                                                    .orElse(", and Falco's default rules do not define it either"),
                                    name.getValue().fix()))
                    .toList();
        });
    }

    /** Warns if the step from the last release is smaller than the changes to a project's rules ask for. */
    public List<Finding> ofStep(LoadedRules load, List<BaseRules> base, Log log) {
        Optional<Version> last = last();
        if (last.isEmpty()) {
            return List.of();
        }
        Bump taken = Bump.between(last.get(), release.version());
        List<BaseRules> pinned =
                base.stream().filter(each -> each.pin().isPresent()).toList();
        // No change asks for more than a major step.
        if (taken == Bump.MAJOR && pinned.isEmpty()) {
            return List.of();
        }
        return orUnchecked("the version step was not checked", () -> {
            Artifact artifact = destination.artifact(state, last.get());
            List<Change> ofBase = BaseRules.of(artifact)
                    .filter(any -> !pinned.isEmpty())
                    .map(old -> BaseChanges.between(old, pinned))
                    .orElse(List.of());
            ofBase.stream()
                    .filter(change -> change.bump() == Bump.MINOR)
                    .forEach(change -> log.notice(release.name() + " " + release.version() + " needs a newer base than "
                            + last.get() + ", so tell your users to install that first: " + change));
            return step(RulesDiff.between(earlier(artifact, load), load).with(ofBase), last.get(), taken).stream()
                    .toList();
        });
    }

    /** Warns if rules come in other files than in the last release. Neither Helm's values nor a node's folder follow. */
    public List<Finding> ofFiles() {
        Optional<Version> last = last().filter(any -> release.type() == ArtifactType.RULESFILE);
        return last.isEmpty()
                ? List.of()
                : orUnchecked("the files were not compared with the last release's", () -> {
                    FileChanges changes = FileChanges.between(
                            files.get(destination.artifact(state, last.get())),
                            release.variants().get(0).payload().files());
                    return changes.isEmpty()
                            ? List.of()
                            : List.of(
                                    FindingId.RULES_FILES_CHANGED.at(
                                            release.location(),
                                            release.name() + " " + changes + " since " + last.get()
                                                    + ": falcoctl removes no file from a node, and Helm loads only those that its values name",
                                            "Tell your users which files to remove and to name. With `join: true`, the file's name stays from then on."));
                });
    }

    /** The stable release before this one, unless this one is published already. */
    private Optional<Version> last() {
        return state.bestBelow(release.version()).filter(any -> !state.has(release.version()));
    }

    private Optional<Finding> step(RulesDiff diff, Version last, Bump taken) {
        return Optional.of(diff)
                .filter(changes -> changes.bump().compareTo(taken) > 0)
                .map(changes -> FindingId.RULES_STEP_TOO_SMALL.at(
                        release.location(),
                        last + " to " + release.version() + " is a " + taken + " step, but the changes to "
                                + release.name() + " ask for a " + diff.bump() + " one: "
                                + diff.changes().get(0),
                        "`fpub diff --only " + release.name() + "` lists them, and gives the version that fits."));
    }

    private LoadedRules earlier(Artifact artifact, LoadedRules current) {
        RulesDiff.refuseTooLarge(files.get(artifact).stream()
                .mapToLong(file -> file.content().size())
                .sum());
        Deployment deployment = current.deployment();
        return deployment
                .holding(RulesFiles.readArchived(files.get(artifact)))
                .with(deployment.plugins().withoutAnswers())
                .load();
    }

    private List<Finding> orUnchecked(String what, Supplier<List<Finding>> comparison) {
        try {
            return comparison.get();
        } catch (Failure failure) {
            return List.of(unchecked(what, failure, release.location()));
        }
    }

    /** A registry that does not answer stops the command, and a damaged release does not. */
    public static Finding unchecked(String what, Failure failure, Location location) {
        failure.throwIfUnavailable();
        return FindingId.EARLIER_RELEASE_UNCHECKED.at(
                location, what + ": " + failure.getMessage(), "Compare the two releases yourself.");
    }
}
