package dev.fpub.registry.signing;

import dev.fpub.base.tasks.Parallel;
import dev.fpub.registry.oci.BlobSource;
import dev.fpub.registry.oci.Descriptor;
import dev.fpub.registry.oci.Digest;
import dev.fpub.registry.oci.Manifest;
import dev.fpub.registry.oci.Store;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The manifests that refer to an artifact: through the referrers API, or else the index under {@code sha256-<hex>}. */
record Referrers(Store store, Digest root) {
    List<Manifest> manifests() {
        List<Descriptor> listed = store.referrers(root)
                .orElseGet(() ->
                        store.manifest(root.asTag()).map(Manifest::children).orElse(List.of()));
        return Parallel.flatMap(
                listed,
                entry -> store.manifest(entry.digest().toString()).filter(manifest -> !manifest.isIndex()).stream()
                        .toList());
    }

    /** Stores a referrer and lists it, and returns whether anything had to be written. */
    boolean add(Manifest referrer, BlobSource source) {
        boolean stored = store.manifest(referrer.digest().toString()).isPresent();
        if (!stored) {
            SharedTag.upload(store, referrer.blobs(), source);
            store.put(referrer);
        }
        boolean listed = store.referrers(root).isEmpty()
                && new SharedTag(store, root.asTag()).extend(current -> listing(current, referrer));
        return !stored || listed;
    }

    private static Optional<Manifest> listing(Optional<Manifest> current, Manifest referrer) {
        if (current.stream()
                .flatMap(index -> index.children().stream())
                .anyMatch(entry -> entry.digest().equals(referrer.digest()))) {
            return Optional.empty();
        }
        List<Object> entries = new ArrayList<>();
        current.ifPresent(index -> entries.addAll(index.json().get("manifests").items()));
        entries.add(referrer.descriptor()
                .toJson()
                .putUnlessEmpty(
                        "artifactType", referrer.json().get("artifactType").text())
                .putUnlessEmpty("annotations", referrer.annotations()));
        return Optional.of(Manifest.of(Manifest.start(Manifest.INDEX).put("manifests", entries)));
    }
}
