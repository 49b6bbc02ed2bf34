package dev.fpub.publishing.check;

import dev.fpub.base.problem.Finding;
import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.Location;
import dev.fpub.base.problem.Words;
import dev.fpub.base.version.Dependency;
import dev.fpub.base.version.Need;
import dev.fpub.base.version.Needs;
import dev.fpub.base.version.Version;
import dev.fpub.publishing.artifact.Release;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Checks for what flags take out of a release or add to it, where the user may not have meant it. */
public final class ReleaseCheck {
    private ReleaseCheck() {}

    /** What rules state that they need, and what flags have put in its place. */
    public static Subject replacedNeeds(Needs stated, Needs published, Location location) {
        List<Need> requirements = stated.requirements().stream()
                .filter(need -> !published.requirements().contains(need))
                .toList();
        List<Dependency> dependencies = stated.dependencies().stream()
                .filter(dependency -> published.dependencies().stream()
                        .noneMatch(kept -> kept.choices().containsAll(dependency.choices())))
                .toList();
        return () -> Stream.of(
                        dropped("--requires", requirements, location), dropped("--depends-on", dependencies, location))
                .flatMap(Optional::stream)
                .toList();
    }

    private static Optional<Finding> dropped(String flag, List<?> lost, Location location) {
        return Optional.of(Words.list(lost))
                .filter(names -> !names.isEmpty())
                .map(names -> FindingId.METADATA_REPLACED.at(
                        location,
                        flag + " replaces what the rules state, and dropped " + names,
                        "Repeat them with " + flag + ", or leave the flag out."));
    }

    /** The dependencies that a release is published with, beside the plugins that its rules require. */
    public static Subject dependencies(
            String name, List<Dependency> published, List<Dependency> required, Location location) {
        Stream<Finding> shipped = published.stream()
                .filter(dependency -> dependency.need().isShipped() && !name.equals(dependency.name() + "-rules"))
                .map(
                        dependency -> FindingId.DEPENDENCY_SHIPPED.at(
                                location,
                                name + " depends on " + dependency.need()
                                        + ", so falcoctl will replace the plugin that Falco ships with exactly that version, and an install of rulesfiles alone will fail",
                                "Take it out of `depends-on`, and do not set `dependencies` to `declared`. The rules can still require it."));
        List<Finding> findings = Stream.concat(
                        shipped,
                        unmet(name, published.stream().map(Dependency::need).toList(), required, location).stream())
                .toList();
        return () -> findings;
    }

    /** The plugins that falcoctl installs at a version which the rules do not accept. */
    public static List<Finding> unmet(String name, List<Need> installed, List<Dependency> required, Location location) {
        return Dependency.choicesOf(required)
                .flatMap(need -> installed.stream()
                        .filter(plugin -> plugin.name().equals(need.name()) && !plugin.meets(need))
                        .map(plugin -> FindingId.DEPENDENCY_UNMET.at(
                                location,
                                "falcoctl installs " + plugin + " with " + name + ", but the rules require "
                                        + need.version() + ", so Falco refuses them",
                                "Depend on " + need + " in place of " + plugin
                                        + ", or leave it out of `depends-on` and let fpub derive it.")))
                .toList();
    }

    public static Subject namedTags(Version version, List<String> tags) {
        return () -> tags.stream()
                .filter(tag -> Version.ofTag(tag)
                        .filter(other -> !other.equals(version))
                        .isPresent())
                .map(tag -> FindingId.TAG_NOT_THE_VERSION.at(
                        Location.NOWHERE,
                        "the tag " + tag + " looks like a version, but the artifact's is " + version,
                        "Make the tag and --version agree."))
                .toList();
    }

    /** {@code unlisted} names the project's artifacts that are neither in the push nor in the index. */
    public static Subject partialPush(List<Release> releases, Set<String> unlisted) {
        return () -> releases.stream()
                .flatMap(release -> release.needs().dependencies().stream()
                        .filter(dependency -> unlisted.contains(dependency.name()))
                        .map(dependency -> FindingId.DEPENDENCY_MISSING
                                .at(
                                        Location.NOWHERE,
                                        release.name() + " depends on the project's " + dependency.need()
                                                + ", which is neither in this push nor in the index",
                                        "Push it too, or installs will fail.")
                                .asWarning()))
                .toList();
    }
}
