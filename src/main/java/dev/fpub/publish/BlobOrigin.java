package dev.fpub.publish;

import dev.fpub.oci.Blob;
import dev.fpub.oci.BlobSource;
import dev.fpub.oci.Repository;
import dev.fpub.oci.Store;
import dev.fpub.oci.Stores;
import java.util.List;

/** Where the blobs that a plan uploads come from. */
public sealed interface BlobOrigin {
    BlobSource open(Stores sources);

    /** Blobs that this run packed. */
    record Packed(List<Blob> blobs) implements BlobOrigin {
        @Override
        public BlobSource open(Stores sources) {
            return BlobSource.of(blobs);
        }
    }

    /** Blobs that are fetched from another repository when the plan is applied. */
    record Copied(Repository source) implements BlobOrigin {
        @Override
        public Store open(Stores sources) {
            return sources.open(source, Stores.Access.READ);
        }
    }
}
