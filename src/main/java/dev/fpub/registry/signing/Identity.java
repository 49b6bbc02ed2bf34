package dev.fpub.registry.signing;

import dev.fpub.registry.oci.Digest;
import dev.fpub.registry.oci.Store;
import java.util.Set;

/** Tells one signer's signatures from others'. */
@FunctionalInterface
public interface Identity {
    boolean made(Signature signature);

    /** The formats in which this signer has signed the digest. */
    default Set<Signature.Format> formatsOn(Store store, Digest root) {
        return Signature.formatsBy(this, Signature.find(store, root), root);
    }
}
