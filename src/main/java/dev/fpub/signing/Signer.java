package dev.fpub.signing;

import dev.fpub.oci.Manifest;
import dev.fpub.oci.Store;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Signs artifacts in cosign's formats. */
public interface Signer {
    /** Recognises this signer's own signatures. */
    Identity identity();

    void sign(Store store, Manifest root, Signature.Format format);

    /** Adds the signatures that are missing, and returns whether there were any. */
    default boolean complete(Store store, Manifest root, Set<Signature.Format> formats) {
        Set<Signature.Format> present = identity().formatsOn(store, root.digest());
        List<Signature.Format> missing = Stream.of(Signature.Format.values())
                .filter(format -> formats.contains(format) && !present.contains(format))
                .toList();
        missing.forEach(format -> sign(store, root, format));
        return !missing.isEmpty();
    }
}
