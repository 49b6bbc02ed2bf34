package dev.fpub.command.yank;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Finding;
import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.Location;
import dev.fpub.base.problem.Log;
import dev.fpub.base.tasks.Parallel;
import dev.fpub.base.version.Need;
import dev.fpub.base.version.Version;
import dev.fpub.publishing.artifact.Config;
import dev.fpub.publishing.project.Address;
import dev.fpub.publishing.publish.FloatingTag;
import dev.fpub.publishing.publish.TagReader;
import dev.fpub.publishing.publish.TagState;
import dev.fpub.publishing.publish.Tags;
import dev.fpub.registry.oci.Repository;
import dev.fpub.registry.oci.Stores;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * Warns of what would keep a yanked version in use: the other half of its release, and releases that depend on it.
 *
 * @param project the artifacts that may be looked at; none outside a project
 */
public record YankGaps(Stores stores, List<Address> project, Log log) {
    private static final String WHOLE = "Run `fpub yank` with no --only, or yank that one too.";

    /** The gaps once the version is yanked in the given repositories. It never fails: a rollback must go ahead. */
    public List<Finding> after(List<Repository> repositories, Version version) {
        try {
            Set<Config> yanked = new LinkedHashSet<>();
            for (Repository repository : repositories) {
                TagReader reader = new TagReader(stores.toRead(repository));
                reader.target(version.toString())
                        .ifPresent(target -> yanked.add(reader.artifact(target).config()));
            }
            List<Finding> findings = new ArrayList<>(
                    Parallel.flatMap(project, address -> inProject(address, repositories, yanked, version)));
            yanked.forEach(config -> findings.addAll(outsideProject(config, version)));
            return findings;
        } catch (Failure failure) {
            log.notice("fpub could not check the other artifacts of this release: " + failure.getMessage());
            return List.of();
        }
    }

    private List<Finding> inProject(
            Address address, List<Repository> repositories, Set<Config> yanked, Version version) {
        TagReader reader = new TagReader(stores.toRead(address.repository()));
        TagState state = reader.whole()
                .with(repositories.contains(address.repository()) ? List.of(Tags.yankMarker(version)) : List.of());
        if (state.has(version) && !state.isYanked(version)) {
            Config own = reader.artifact(state, version).config();
            Optional<Config> half = yanked.stream()
                    .filter(other -> needs(own, other.name(), version) || needs(other, own.name(), version))
                    .findFirst();
            if (half.isPresent()) {
                return List.of(half(half.get().name(), own.name(), version, WHOLE));
            }
        }
        return state.best(FloatingTag.LATEST).stream()
                .map(latest -> reader.artifact(state, latest).config())
                .flatMap(latest -> yanked.stream()
                        .filter(other -> needs(latest, other.name(), version))
                        .map(other -> FindingId.YANK_PARTIAL.at(
                                Location.NOWHERE,
                                latest.name() + " " + latest.version() + " stays the latest, and installs the yanked "
                                        + other.name() + " " + version,
                                "Yank that one too, or release it again to have it depend on another version.")))
                .toList();
    }

    /** With no project to ask, a dependency at the same version whose name differs only by -rules is the other half. */
    private List<Finding> outsideProject(Config yanked, Version version) {
        String partner =
                yanked.name().endsWith("-rules") ? yanked.name().replaceFirst("-rules$", "") : yanked.name() + "-rules";
        return needs(yanked, partner, version)
                        && project.stream().noneMatch(address -> address.name().equals(partner))
                ? List.of(half(
                        yanked.name(),
                        partner,
                        version,
                        "Yank that one too, if you have not. In the project, `fpub yank " + version + "` does both."))
                : List.of();
    }

    private static Finding half(String yanked, String other, Version version, String fix) {
        return FindingId.YANK_PARTIAL.at(
                Location.NOWHERE,
                yanked + " is half of the release " + version + ", and this does not yank " + other,
                fix);
    }

    private static boolean needs(Config dependant, String name, Version version) {
        return dependant.dependencies().stream()
                .anyMatch(dependency -> dependency.need().equals(new Need(name, version.toString())));
    }
}
