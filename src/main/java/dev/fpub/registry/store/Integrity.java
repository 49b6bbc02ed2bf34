package dev.fpub.registry.store;

import dev.fpub.base.files.Content;
import dev.fpub.base.files.Limits;
import dev.fpub.base.problem.Failure;
import dev.fpub.registry.oci.Descriptor;
import dev.fpub.registry.oci.Digest;
import dev.fpub.registry.oci.Repository;

/** The checks that every store makes on what it reads. */
final class Integrity {
    private Integrity() {}

    static Content check(Repository repository, Descriptor blob, Content content) {
        check(repository, blob.digest(), content);
        if (content.size() != blob.size()) {
            throw Failure.damaged(repository.at(blob.digest()) + " has " + content.size()
                    + " bytes, but its manifest says " + blob.size());
        }
        return content;
    }

    static void check(Repository repository, Digest expected, Content content) {
        Digest actual = Digest.of(content);
        if (!actual.equals(expected)) {
            throw Failure.damaged(
                    "the content of " + repository.at(expected) + " does not match its digest: received " + actual);
        }
    }

    static long boundedSize(Repository repository, Descriptor blob) {
        if (blob.size() > Limits.UNPACKED_BYTES) {
            throw Failure.damaged(repository.at(blob.digest()) + " is larger than the limit of "
                    + Limits.describe(Limits.UNPACKED_BYTES));
        }
        // The limit leaves some room, so that a blob of the wrong length is reported as a mismatch and not as too
        // large.
        return blob.size() + 1024;
    }

    static Failure missing(Repository repository, Descriptor blob) {
        return Failure.damaged("the blob " + repository.at(blob.digest()) + " is missing");
    }
}
