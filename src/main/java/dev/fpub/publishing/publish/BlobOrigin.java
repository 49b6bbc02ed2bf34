package dev.fpub.publishing.publish;

import dev.fpub.registry.oci.Blob;
import dev.fpub.registry.oci.BlobSource;
import dev.fpub.registry.oci.Repository;
import dev.fpub.registry.oci.Store;
import dev.fpub.registry.oci.Stores;
import java.util.List;

/** Where the blobs that a plan uploads come from. */
public sealed interface BlobOrigin {
    BlobSource open(Stores sources);

    /** Whether the plan publishes an artifact, and does not only move tags. */
    default boolean hasContent() {
        return true;
    }

    /** For a plan that only moves tags. */
    record None() implements BlobOrigin {
        @Override
        public BlobSource open(Stores sources) {
            return BlobSource.of(List.of());
        }

        @Override
        public boolean hasContent() {
            return false;
        }
    }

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
            return sources.toRead(source);
        }
    }
}
