package dev.fpub.publishing.remote;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.tasks.Memo;
import dev.fpub.publishing.artifact.Artifact;
import dev.fpub.registry.oci.Reference;
import dev.fpub.registry.oci.Repository;
import dev.fpub.registry.oci.Store;
import dev.fpub.registry.oci.Stores;
import java.util.Optional;

/** The artifacts that index entries lead to, each read once however many installs need it. */
public final class ArtifactCache {
    /** An artifact, or why there is none. A tag that does not exist has neither. */
    public record Lookup(Optional<Artifact> artifact, Optional<Failure> failure) {
        public boolean isUnreachable() {
            return failure.filter(cause -> cause.kind() == Failure.Kind.UNAVAILABLE)
                    .isPresent();
        }

        public boolean isDamaged() {
            return failure.filter(cause -> cause.kind() == Failure.Kind.DAMAGED).isPresent();
        }

        public String problem(Reference reference) {
            return failure.map(Failure::getMessage).orElse(reference + " does not exist");
        }
    }

    private final Memo<Repository, Store> stores;
    private final Memo<Reference, Lookup> lookups = new Memo<>(this::read);

    public ArtifactCache(Stores all, Stores.Access access) {
        this.stores = new Memo<>(repository -> all.open(repository, access));
    }

    public Store store(Repository repository) {
        return stores.get(repository);
    }

    public Lookup lookup(Reference reference) {
        return lookups.get(reference);
    }

    private Lookup read(Reference reference) {
        Store store = store(reference.repository());
        try {
            String tag = reference.selector();
            return new Lookup(Reference.isTag(tag) ? Artifact.find(store, tag) : Optional.empty(), Optional.empty());
        } catch (Failure failure) {
            if (failure.kind() == Failure.Kind.USAGE) {
                throw failure;
            }
            return new Lookup(Optional.empty(), Optional.of(failure));
        }
    }
}
