package dev.fpub.signing;

import dev.fpub.oci.Digest;
import dev.fpub.oci.Manifest;
import dev.fpub.oci.Store;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** A way to sign, in both formats. */
public interface Signer {
    /** Recognises this signer's own signatures. */
    Identity identity();

    void sign(Store store, Manifest root, Signature.Format format);

    default List<Signature.Format> missingFormats(Store store, Digest root) {
        Set<Signature.Format> present = Signature.formatsBy(identity(), Signature.find(store, root), root);
        return Stream.of(Signature.Format.values())
                .filter(format -> !present.contains(format))
                .toList();
    }

    /** Adds the signatures that are missing, and returns whether there were any. */
    default boolean complete(Store store, Manifest root) {
        List<Signature.Format> missing = missingFormats(store, root.digest());
        missing.forEach(format -> sign(store, root, format));
        return !missing.isEmpty();
    }
}
