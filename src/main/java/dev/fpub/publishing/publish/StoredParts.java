package dev.fpub.publishing.publish;

import dev.fpub.base.files.Limits;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.tasks.Lazy;
import dev.fpub.base.tasks.Memo;
import dev.fpub.base.tasks.Parallel;
import dev.fpub.registry.oci.Descriptor;
import dev.fpub.registry.oci.Digest;
import dev.fpub.registry.oci.Manifest;
import dev.fpub.registry.oci.Store;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/** What a store holds. Each blob and manifest is asked about once, so a question can be put ahead of time. */
public final class StoredParts {
    private final Store store;
    private final Map<Digest, Lazy<Boolean>> blobs = new ConcurrentHashMap<>();
    private final Memo<Digest, Optional<Manifest>> manifests = new Memo<>(this::fetch);

    public StoredParts(Store store) {
        this.store = store;
    }

    public Store store() {
        return store;
    }

    public boolean has(Descriptor blob) {
        return blobs.computeIfAbsent(blob.digest(), absent -> new Lazy<>(() -> store.has(blob)))
                .get();
    }

    boolean has(Manifest manifest) {
        return manifests.get(manifest.digest()).isPresent();
    }

    /** Asks about every part of a published artifact, since a re-run is likely to pack the same parts. */
    public void askAbout(Digest published) {
        manifests
                .get(published)
                .ifPresent(root -> Parallel.each(
                        root.isIndex() ? childrenOf(root) : List.of(root),
                        image -> Parallel.each(image.blobs(), blob -> has(blob))));
    }

    private List<Manifest> childrenOf(Manifest index) {
        return Parallel.flatMap(
                index.children().stream().limit(Limits.PLATFORMS).toList(),
                child -> manifests.get(child.digest()).stream().toList());
    }

    private Optional<Manifest> fetch(Digest digest) {
        try {
            return store.manifest(digest.toString());
        } catch (Failure failure) {
            // A manifest that is damaged or denied counts as missing. Writing it mends it, or gives the better error.
            failure.throwIfUnavailable();
            return Optional.empty();
        }
    }
}
