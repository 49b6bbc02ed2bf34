package dev.fpub.command.index;

import dev.fpub.base.files.Content;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.FindingPolicy;
import dev.fpub.base.problem.Log;
import dev.fpub.publishing.check.Subject;
import dev.fpub.publishing.index.Catalogue;
import dev.fpub.publishing.index.Entry;
import dev.fpub.publishing.index.EntryEdit;
import dev.fpub.publishing.index.Index;
import dev.fpub.publishing.index.IndexChange;
import dev.fpub.publishing.index.Metadata;
import dev.fpub.publishing.index.PreparedIndex;
import dev.fpub.publishing.project.Component;
import dev.fpub.publishing.project.Descriptions;
import dev.fpub.publishing.project.Destinations;
import dev.fpub.publishing.project.Project;
import dev.fpub.publishing.remote.Network;
import dev.fpub.registry.oci.Reference;
import dev.fpub.registry.oci.Repository;
import dev.fpub.registry.oci.Stores;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * The job of {@code fpub index}: works out the change to the index, and then writes it, and commits it if asked.
 *
 * @param network is asked for only if published artifacts must be read
 */
public record IndexUpkeep(Destinations destinations, Supplier<Network> network, FindingPolicy policy, Log log) {
    /** The edited index, not yet written. */
    public PreparedIndex prepare(IndexRequest request) {
        Project project = destinations.project();
        Path file = project.indexFile();
        policy.enforce(project.index().findings(), log);
        request.removals().stream()
                .filter(name -> project.index().entry(name).isEmpty())
                .forEach(name -> log.notice(file + " has no entry '" + name + "' to remove"));
        List<EntryEdit> edits = edits(request);
        if (edits.isEmpty() && request.catalogue().isEmpty() && !Files.exists(file)) {
            throw Failure.usage(
                    file + " does not exist, and there is nothing to put in it",
                    "Give a REF, or run this in a project whose plugin is built.");
        }
        IndexChange change = new IndexChange(edits, request.removals());
        return PreparedIndex.of(
                file,
                project.index(),
                request.offline() ? change : change.movingOnlyTo(this::hasLatest, project.index(), log));
    }

    /** A repository that fpub may not look at is no place to send users to. */
    private boolean hasLatest(Repository repository) {
        try {
            return network.get()
                    .open(repository, Stores.Access.READ)
                    .manifest(Reference.LATEST)
                    .isPresent();
        } catch (Failure failure) {
            if (failure.kind() == Failure.Kind.UNAVAILABLE) {
                throw IndexEntries.unanswered(failure);
            }
            return false;
        }
    }

    private List<EntryEdit> edits(IndexRequest request) {
        if (request.catalogue().isPresent() || !request.references().isEmpty()) {
            return published(request, network.get());
        }
        Project project = destinations.project();
        if (!request.asIs() && request.removals().isEmpty() && !project.isEmpty()) {
            return ofProject(project.select(request.only()), new Descriptions(project, request.metadata()));
        }
        if (!request.metadata().equals(Metadata.NONE)) {
            throw Failure.usage("there is no entry for the metadata flags to describe", "Give the artifact's REF too.");
        }
        return List.of();
    }

    private List<EntryEdit> published(IndexRequest request, Network connected) {
        List<EntryEdit> edits = new ArrayList<>();
        request.catalogue()
                .ifPresent(from -> edits.addAll(IndexEntries.ofCatalogue(
                        Catalogue.parse(
                                from.file().toString(), Content.of(from.file()).readDocument()),
                        from.base(),
                        request.offline() ? Optional.empty() : Optional.of(connected.storesFor(from.base())),
                        log)));
        request.references().stream()
                .findFirst()
                .ifPresent(first -> edits.addAll(IndexEntries.ofPublished(
                        request.references(),
                        connected.storesFor(first.repository().host()),
                        request.metadata())));
        return edits;
    }

    private List<EntryEdit> ofProject(List<Component> components, Descriptions descriptions) {
        Index index = destinations.project().index();
        List<Subject> listings = new ArrayList<>();
        List<EntryEdit> edits = new ArrayList<>();
        for (Component component : components) {
            // With no remote to derive a repository from, the entry's own is the best there is.
            Repository repository = destinations
                    .find(component)
                    .or(() -> index.entry(component.name()).map(Entry::repository))
                    .orElseGet(() -> destinations.of(component));
            listings.add(destinations.listing(component.name(), component.type(), repository));
            edits.add(descriptions.entry(component, repository));
        }
        policy.enforce(Subject.findings(listings), log);
        return edits;
    }
}
