package dev.fpub.registry.oci;

import dev.fpub.base.files.Content;
import dev.fpub.base.files.Limits;
import dev.fpub.base.problem.Failure;
import java.util.List;

/** Gives the content behind a descriptor, checked against its digest. */
@FunctionalInterface
public interface BlobSource {
    Content content(Descriptor blob);

    /** Reads a small blob, such as a config, into memory. */
    default byte[] document(Descriptor blob) {
        if (blob.size() > Limits.CONFIG_BYTES) {
            throw Failure.damaged("the blob " + blob.digest() + " has " + blob.size()
                    + " bytes, more than the limit of " + Limits.describe(Limits.CONFIG_BYTES) + " for a config");
        }
        return content(blob).read(0, Limits.CONFIG_BYTES);
    }

    static BlobSource of(List<Blob> blobs) {
        return wanted -> blobs.stream()
                .filter(blob -> blob.descriptor().digest().equals(wanted.digest()))
                .findFirst()
                .orElseThrow()
                .content();
    }
}
