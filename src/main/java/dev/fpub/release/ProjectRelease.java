package dev.fpub.release;

import dev.fpub.artifact.Config;
import dev.fpub.artifact.Need;
import dev.fpub.artifact.Release;
import dev.fpub.artifact.Version;
import dev.fpub.check.GitCheck;
import dev.fpub.git.Checkout;
import dev.fpub.index.EntryEdit;
import dev.fpub.index.Index;
import dev.fpub.index.MergedIndexes;
import dev.fpub.index.Metadata;
import dev.fpub.problem.Failure;
import dev.fpub.problem.Finding;
import dev.fpub.problem.FindingId;
import dev.fpub.problem.Location;
import dev.fpub.project.Component;
import dev.fpub.project.Descriptions;
import dev.fpub.project.Destinations;
import dev.fpub.project.NeedsResolver;
import dev.fpub.project.Project;
import dev.fpub.project.Versions;
import dev.fpub.tasks.Task;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A release as a repository and its git tag describe it. The other components are what flags add. */
public record ProjectRelease(
        Project project,
        Versions versions,
        Destinations destinations,
        Metadata metadata,
        List<Need> requires,
        Optional<String> source,
        Function<Version, List<String>> tags) {
    /** {@code outputs} are folders that fpub writes, whose changes do not count as uncommitted. */
    public Draft draft(List<String> only, List<Index> dependencyIndexes, List<Path> outputs) {
        Task<List<Path>> uncommitted =
                Task.start(() -> project.checkout().map(Checkout::uncommitted).orElse(List.of()));
        List<Component> released = versions.released(project.select(only));
        List<Finding> findings =
                new ArrayList<>(new ProjectCheck(project, versions, destinations, requires).findings(released));
        findings.addAll(GitCheck.findings(project, released, uncommitted.join(), outputs));

        Descriptions descriptions = new Descriptions(project, metadata);
        List<Release> releases = new ArrayList<>();
        List<EntryEdit> edits = new ArrayList<>();
        // A component whose files could not be read has its finding, and no release.
        for (Component component :
                released.stream().filter(Component::isReadable).toList()) {
            Release release = release(component, descriptions);
            releases.stream()
                    .filter(other -> other.repository().equals(release.repository()))
                    .findFirst()
                    .ifPresent(other -> {
                        throw Failure.usage(
                                component.spec().location(),
                                other.name() + " and " + release.name() + " would both be published to "
                                        + release.repository(),
                                "Give each its own `path` in fpub.yaml.");
                    });
            releases.add(release);
            edits.add(descriptions.entry(component, release.repository()));
        }
        findings.addAll(leftOut(releases));
        MergedIndexes directory =
                new MergedIndexes(Stream.concat(dependencyIndexes.stream(), Stream.of(project.index()))
                        .toList());
        return new Draft(
                releases,
                findings,
                Optional.of(new Draft.IndexUpdate(project.indexFile(), project.index(), edits)),
                Optional.of(directory),
                !versions.isSnapshot());
    }

    /** Once the index lists the other artifact, its tag is looked up instead. */
    private List<Finding> leftOut(List<Release> releases) {
        Set<String> absent = project.select(List.of()).stream()
                .map(Component::name)
                .filter(name -> project.index().entry(name).isEmpty())
                .collect(Collectors.toSet());
        releases.forEach(release -> absent.remove(release.name()));
        return releases.stream()
                .flatMap(release -> release.config().dependencies().stream()
                        .filter(dependency -> absent.contains(dependency.name()))
                        .map(dependency -> FindingId.DEPENDENCY_MISSING
                                .at(
                                        Location.NOWHERE,
                                        release.name() + " depends on the project's " + dependency.need()
                                                + ", which is neither in this push nor in the index",
                                        "Push it too, or installs will fail.")
                                .asWarning()))
                .toList();
    }

    private Release release(Component component, Descriptions descriptions) {
        Version version = versions.of(component).orElseThrow();
        NeedsResolver needs = new NeedsResolver(project, versions, requires);
        return new Release(
                destinations.of(component),
                component.type(),
                new Config(
                        component.name(),
                        version.toString(),
                        needs.dependencies(component),
                        needs.requirements(component)),
                component.contents().variants(),
                descriptions.annotations(component, version, versions.commit(), source),
                tags.apply(version));
    }
}
