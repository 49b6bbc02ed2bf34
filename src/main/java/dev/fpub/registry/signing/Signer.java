package dev.fpub.registry.signing;

import dev.fpub.base.tasks.Parallel;
import dev.fpub.registry.oci.Descriptor;
import dev.fpub.registry.oci.Manifest;
import dev.fpub.registry.oci.Store;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Signs artifacts in cosign's formats. */
public interface Signer {
    /** Recognises this signer's own signatures. */
    Identity identity();

    void sign(Store store, Descriptor manifest, Signature.Format format);

    /**
     * Adds the signatures that are missing, and returns whether there were any. Each platform's manifest is signed too,
     * since Harbor can be set to serve no manifest that lacks a signature of its own.
     */
    default boolean complete(Store store, Manifest root, Set<Signature.Format> formats) {
        return !Parallel.filter(root.withChildren(), manifest -> complete(store, manifest, formats))
                .isEmpty();
    }

    private boolean complete(Store store, Descriptor manifest, Set<Signature.Format> formats) {
        Set<Signature.Format> present = identity().formatsOn(store, manifest.digest());
        List<Signature.Format> missing = Stream.of(Signature.Format.values())
                .filter(format -> formats.contains(format) && !present.contains(format))
                .toList();
        missing.forEach(format -> sign(store, manifest, format));
        return !missing.isEmpty();
    }
}
