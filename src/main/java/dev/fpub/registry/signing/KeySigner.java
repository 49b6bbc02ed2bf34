package dev.fpub.registry.signing;

import dev.fpub.registry.oci.Descriptor;
import dev.fpub.registry.oci.Store;

/** Signs with a private key, without cosign. */
public record KeySigner(SigningKey key) implements Signer {
    @Override
    public Identity identity() {
        return key.publicKey();
    }

    @Override
    public void sign(Store store, Descriptor manifest, Signature.Format format) {
        if (format == Signature.Format.TAG) {
            new TagFormat(store, manifest.digest()).sign(key);
        } else {
            new BundleFormat(store, manifest.digest()).sign(key, manifest);
        }
    }
}
