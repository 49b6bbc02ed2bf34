package dev.fpub.command.init;

import dev.fpub.base.problem.Failure;
import dev.fpub.publishing.artifact.Artifact;
import dev.fpub.publishing.artifact.ArtifactType;
import dev.fpub.publishing.index.Entry;
import dev.fpub.publishing.project.Component;
import dev.fpub.publishing.project.Destinations;
import dev.fpub.publishing.project.GitTags;
import dev.fpub.publishing.project.Project;
import dev.fpub.registry.oci.Denial;
import dev.fpub.registry.oci.Manifest;
import dev.fpub.registry.oci.Reference;
import dev.fpub.registry.oci.Store;
import dev.fpub.registry.oci.Stores;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.function.Function;

/** Asks the registry for an artifact's latest release, if anything suggests that it has one. */
final class LatestReleases {
    private final Destinations destinations;
    private final Function<String, Stores> storesFor;
    private final boolean asksAlways;
    private final Set<String> unasked = new ConcurrentSkipListSet<>();

    LatestReleases(Destinations destinations, Function<String, Stores> storesFor, boolean asksAlways) {
        this.destinations = destinations;
        this.storesFor = storesFor;
        this.asksAlways = asksAlways;
    }

    Optional<Artifact> of(Component component) {
        Project project = destinations.project();
        String name = component.likelyName();
        if (!asksAlways
                && project.index().entry(name).isEmpty()
                && project.catalogued(name).isEmpty()
                && new GitTags(project)
                        .versionsIn(project.tagHistory().reachable(), component)
                        .isEmpty()) {
            return Optional.empty();
        }
        try {
            return project.index()
                    .entry(name)
                    .map(Entry::repository)
                    .or(() -> destinations.find(component))
                    .flatMap(repository -> {
                        Store store = storesFor.apply(repository.host()).toRead(repository);
                        Optional<Artifact> latest = Denial.orAbsent(
                                        repository, () -> store.manifest(Reference.LATEST), Optional.<Manifest>empty())
                                .map(root -> Artifact.read(store, root));
                        // The files are read here, so that a failure to fetch them is one like any other.
                        latest.filter(artifact -> artifact.type() == ArtifactType.RULESFILE)
                                .ifPresent(Artifact::rules);
                        return latest;
                    });
        } catch (Failure failure) {
            if (failure.kind() != Failure.Kind.USAGE) {
                unasked.add(failure.getMessage());
            }
            return Optional.empty();
        }
    }

    /** A sentence on the first failure, if there was one. */
    Optional<String> doubt() {
        return unasked.stream()
                .findFirst()
                .map(why ->
                        "fpub could not see what is published, so compare `fpub inspect` with `fpub push --dry-run` before you release, and set `dependencies` if they differ: "
                                + why);
    }
}
