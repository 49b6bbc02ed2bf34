package dev.fpub.command.index;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Log;
import dev.fpub.base.tasks.Parallel;
import dev.fpub.publishing.artifact.Artifact;
import dev.fpub.publishing.index.Catalogue;
import dev.fpub.publishing.index.EntryEdit;
import dev.fpub.publishing.index.Metadata;
import dev.fpub.registry.oci.Annotations;
import dev.fpub.registry.oci.Denial;
import dev.fpub.registry.oci.Reference;
import dev.fpub.registry.oci.Stores;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Makes index entries for what is published: for given artifacts, or for all that a registry.yaml lists. */
final class IndexEntries {
    private IndexEntries() {}

    /** Entries for published artifacts. Name and type come from the artifact, so they cannot be mistyped. */
    static List<EntryEdit> ofPublished(List<Reference> references, Stores stores, Metadata stated) {
        List<EntryEdit> edits = Parallel.map(references, reference -> {
            Artifact artifact = Artifact.read(stores.toRead(reference.repository()), reference.selector());
            if (artifact.config().name().isEmpty()) {
                throw Failure.refused(
                        reference + " has no name in its config",
                        "Publish it again with fpub, or give a reference to a newer version.");
            }
            Map<String, String> notes = artifact.root().annotations();
            Metadata annotated = new Metadata(
                    notes.getOrDefault(Annotations.DESCRIPTION, ""),
                    "",
                    List.of(),
                    notes.getOrDefault(Annotations.LICENSES, ""),
                    List.of(),
                    List.of());
            return EntryEdit.of(artifact.config().name(), artifact.type(), reference.repository(), stated, annotated);
        });
        return unique(edits);
    }

    /**
     * Entries for a catalogue. As in the official index, what has no {@code latest} is left out, unless there are no
     * stores to ask.
     */
    static List<EntryEdit> ofCatalogue(Catalogue catalogue, String base, Optional<Stores> stores, Log log) {
        List<Catalogue.Listing> listings = catalogue.listings(base);
        try {
            listings = stores.isEmpty()
                    ? listings
                    : Parallel.filter(listings, listing -> isPublished(listing, stores.get(), log));
        } catch (Failure failure) {
            if (failure.kind() != Failure.Kind.UNAVAILABLE) {
                throw failure;
            }
            throw unanswered(failure);
        }
        return unique(listings.stream().map(Catalogue.Listing::edit).toList());
    }

    static Failure unanswered(Failure cause) {
        return Failure.unavailable(
                        "the index was left as it is, since fpub could not ask what is published: "
                                + cause.getMessage(),
                        "Run the command again when the registry answers, or add --offline not to ask it.")
                .causedBy(cause);
    }

    private static boolean isPublished(Catalogue.Listing listing, Stores stores, Log log) {
        Optional<Boolean> hasLatest = Denial.orAbsent(
                listing.repository(),
                () -> Optional.of(stores.toRead(listing.repository())
                        .manifest(Reference.LATEST)
                        .isPresent()),
                Optional.empty());
        if (!hasLatest.orElse(false)) {
            log.notice("left out " + listing.edit().name() + ": "
                    + (hasLatest.isPresent() ? "it has no latest tag" : "it is missing or private"));
        }
        return hasLatest.orElse(false);
    }

    private static List<EntryEdit> unique(List<EntryEdit> edits) {
        Map<String, EntryEdit> byName = new LinkedHashMap<>();
        for (EntryEdit edit : edits) {
            EntryEdit other = byName.put(edit.name(), edit);
            if (other != null && !other.set().equals(edit.set())) {
                throw Failure.refused(
                        "two different artifacts are named " + edit.name(),
                        "An index has each name once: publish one of them under another name.");
            }
        }
        return List.copyOf(byName.values());
    }
}
