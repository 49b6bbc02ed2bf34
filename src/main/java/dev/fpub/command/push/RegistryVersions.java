package dev.fpub.command.push;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Log;
import dev.fpub.base.tasks.Memo;
import dev.fpub.base.version.Version;
import dev.fpub.publishing.artifact.Artifact;
import dev.fpub.publishing.artifact.Config;
import dev.fpub.publishing.index.Entry;
import dev.fpub.publishing.project.Component;
import dev.fpub.publishing.project.Destinations;
import dev.fpub.publishing.project.PublishedVersions;
import dev.fpub.publishing.publish.TagReader;
import dev.fpub.publishing.publish.TagState;
import dev.fpub.registry.oci.Denial;
import dev.fpub.registry.oci.Reference;
import dev.fpub.registry.oci.Repository;
import dev.fpub.registry.oci.Store;
import dev.fpub.registry.oci.Stores;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** Looks up a project's artifacts where it publishes them, and where its index has them. */
public final class RegistryVersions implements PublishedVersions {
    private final Destinations destinations;
    private final Log log;
    private final Memo<String, Stores> storesFor;
    private final Memo<Reference, Optional<Config>> configs = new Memo<>(this::readConfig);

    public RegistryVersions(Destinations destinations, Function<String, Stores> storesFor, Log log) {
        this.destinations = destinations;
        this.storesFor = new Memo<>(storesFor);
        this.log = log;
    }

    /** A staging registry may lack what users have, so the index's repository counts too. */
    @Override
    public List<Version> offered(Component component) {
        Repository destination = destinations.of(component);
        return Stream.concat(
                        Stream.of(destination),
                        destinations.project().index().entry(component.name()).map(Entry::repository).stream())
                .distinct()
                .flatMap(repository -> offered(repository, destination))
                .sorted(Comparator.reverseOrder())
                .toList();
    }

    private Stream<Version> offered(Repository repository, Repository destination) {
        try {
            TagState state = new TagReader(storesFor.get(destination.host()).toRead(repository)).whole();
            return state.stableVersions().stream().filter(state::isOffered);
        } catch (Failure failure) {
            if (!Denial.is(failure) && repository.equals(destination)) {
                throw failure;
            }
            log.notice("the releases in " + repository + " are unknown: " + failure.getMessage());
            return Stream.empty();
        }
    }

    @Override
    public Optional<Config> config(Component component, Version version) {
        return configs.get(destinations.of(component).at(version));
    }

    private Optional<Config> readConfig(Reference reference) {
        Store store = storesFor.get(reference.repository().host()).toRead(reference.repository());
        try {
            return Artifact.find(store, reference.selector()).map(Artifact::config);
        } catch (Failure failure) {
            // The push reads this tag again, and reports a denial or damage then.
            failure.throwIfUnavailable();
            return Optional.empty();
        }
    }
}
