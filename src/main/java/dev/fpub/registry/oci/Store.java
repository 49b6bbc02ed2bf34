package dev.fpub.registry.oci;

import dev.fpub.base.problem.Failure;
import java.util.List;
import java.util.Optional;
import java.util.function.LongConsumer;

/** One repository, in a registry or an OCI layout. Thread-safe; every read is checked against its digest. */
public interface Store extends BlobSource {

    Repository repository();

    /** All the repository's tags, or none if it does not exist. This throws rather than give part of the list. */
    List<String> tags();

    Optional<Manifest> manifest(String tagOrDigest);

    boolean has(Descriptor blob);

    /** The manifests whose subject is the digest, or empty if the store has no referrers API. */
    Optional<List<Descriptor>> referrers(Digest subject);

    /** Uploads a blob, and tells {@code progress} how many bytes have been sent so far. */
    void put(Blob blob, LongConsumer progress);

    void put(Manifest manifest);

    void tag(Manifest manifest, String tag);

    /** Logs in ahead of the first real request, where that takes time. */
    default void warmUp() {}

    /** Does work that writes many tags. A store may keep them back until the work has ended, but for its own reads. */
    default void batch(Runnable work) {
        work.run();
    }

    /** Reads a manifest that another one points at. Its absence means that the artifact is damaged. */
    default Manifest manifest(Descriptor child) {
        return manifest(child.digest().toString())
                .orElseThrow(
                        () -> Failure.damaged("the manifest " + repository().at(child.digest()) + " is missing"));
    }
}
