package dev.fpub.signing;

import dev.fpub.oci.Manifest;
import dev.fpub.oci.Store;

/** Signs with a private key, without cosign. */
public record KeySigner(SigningKey key) implements Signer {
    @Override
    public Identity identity() {
        return key.publicKey();
    }

    @Override
    public void sign(Store store, Manifest root, Signature.Format format) {
        if (format == Signature.Format.TAG) {
            new TagFormat(store, root.digest()).sign(key);
        } else {
            new BundleFormat(store, root.digest()).sign(key, root);
        }
    }
}
