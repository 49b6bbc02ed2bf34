package dev.fpub.publishing.check;

import static java.util.stream.Collectors.joining;

import dev.fpub.base.problem.Finding;
import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.Location;
import dev.fpub.base.version.Dependency;
import dev.fpub.base.version.Need;
import dev.fpub.base.version.Version;
import dev.fpub.lang.falco.BuiltIns;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Checks for what flags take out of a release or add to it, where the user may not have meant it. */
final class ReleaseCheck {
    private ReleaseCheck() {}

    static List<Finding> replacedNeeds(Subject.ReplacedNeeds needs) {
        List<Need> requirements = needs.stated().requirements().stream()
                .filter(need -> !needs.published().requirements().contains(need))
                .toList();
        List<Dependency> dependencies = needs.stated().dependencies().stream()
                .filter(stated -> needs.published().dependencies().stream()
                        .noneMatch(kept -> kept.choices().containsAll(stated.choices())))
                .toList();
        return Stream.of(
                        dropped("--requires", requirements, needs.location()),
                        dropped("--depends-on", dependencies, needs.location()))
                .flatMap(Optional::stream)
                .toList();
    }

    private static Optional<Finding> dropped(String flag, List<?> lost, Location location) {
        return Optional.of(lost.stream().map(Object::toString).collect(joining(", ")))
                .filter(names -> !names.isEmpty())
                .map(names -> FindingId.METADATA_REPLACED.at(
                        location,
                        flag + " replaces what the rules state, and dropped " + names,
                        "Repeat them with " + flag + ", or leave the flag out."));
    }

    static List<Finding> shippedPlugins(Subject.Dependant dependant) {
        return dependant.dependencies().stream()
                .filter(dependency -> BuiltIns.isShipped(dependency.name())
                        && !dependant.name().equals(dependency.name() + "-rules"))
                .map(dependency -> FindingId.DEPENDENCY_SHIPPED.at(
                        dependant.location(),
                        dependant.name() + " depends on " + dependency.need()
                                + ", so falcoctl will replace the plugin that Falco ships with exactly that version, and an install of rulesfiles alone will fail",
                        "To publish without it, " + dependant.way() + ". The rules can still require it."))
                .toList();
    }

    static List<Finding> namedTags(Subject.NamedTags named) {
        return named.tags().stream()
                .filter(tag -> Version.ofTag(tag)
                        .filter(other -> !other.equals(named.version()))
                        .isPresent())
                .map(tag -> FindingId.TAG_NOT_THE_VERSION.at(
                        Location.NOWHERE,
                        "the tag " + tag + " looks like a version, but the artifact's is " + named.version(),
                        "Make the tag and --version agree."))
                .toList();
    }

    static List<Finding> partialPush(Subject.PartialPush push) {
        return push.releases().stream()
                .flatMap(release -> release.needs().dependencies().stream()
                        .filter(dependency -> push.unlisted().contains(dependency.name()))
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
