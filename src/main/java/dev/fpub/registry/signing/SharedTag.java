package dev.fpub.registry.signing;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.tasks.Parallel;
import dev.fpub.base.tasks.Task;
import dev.fpub.registry.oci.Blob;
import dev.fpub.registry.oci.BlobSource;
import dev.fpub.registry.oci.Descriptor;
import dev.fpub.registry.oci.Manifest;
import dev.fpub.registry.oci.Store;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** A tag whose manifest several signers add to. Registries have no compare-and-set, so each write is read back. */
record SharedTag(Store store, String tag) {
    private static final int MOST_WRITES = 5;

    /**
     * Adds to the tag's manifest, and returns whether it wrote. {@code addition} gives the next manifest, or nothing
     * when the current one has what it should.
     */
    boolean extend(Function<Optional<Manifest>, Optional<Manifest>> addition) {
        for (int writes = 0; writes < MOST_WRITES; writes++) {
            Optional<Manifest> next = addition.apply(store.manifest(tag));
            if (next.isEmpty()) {
                return writes > 0;
            }
            store.tag(next.get(), tag);
            // A replica may still give the old manifest, and rivals that write again at once would meet again.
            Task.pause(Duration.ofMillis(300L * writes * writes));
        }
        throw Failure.unavailable(
                "the signature written to " + store.repository().at(tag) + " keeps being replaced",
                "Run the command again when other signers have ended.");
    }

    static void upload(Store store, List<Descriptor> blobs, BlobSource source) {
        Parallel.each(
                Parallel.filter(blobs, blob -> !store.has(blob)),
                blob -> store.put(new Blob(blob, source.content(blob)), sent -> {}));
    }
}
