package dev.fpub.registry.signing;

import dev.fpub.registry.oci.Digest;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Base64;
import java.util.Optional;
import org.bouncycastle.crypto.Signer;
import org.bouncycastle.crypto.params.AsymmetricKeyParameter;
import org.bouncycastle.crypto.util.PublicKeyFactory;
import org.bouncycastle.crypto.util.SubjectPublicKeyInfoFactory;

/** A public key. */
public final class VerifyingKey implements Identity {
    private final AsymmetricKeyParameter key;

    VerifyingKey(AsymmetricKeyParameter key) {
        this.key = key;
    }

    public static Optional<VerifyingKey> parse(String text) {
        Optional<Pem> pem = Pem.find(text, "PUBLIC KEY");
        if (pem.isEmpty()) {
            return Optional.empty();
        }
        try {
            AsymmetricKeyParameter key = PublicKeyFactory.createKey(pem.get().bytes());
            // Setting up a verifier fails for a kind of key that cosign has no scheme for.
            Schemes.of(key).init(false, key);
            return Optional.of(new VerifyingKey(key));
        } catch (IOException | RuntimeException malformed) {
            return Optional.empty();
        }
    }

    @Override
    public boolean made(Signature signature) {
        Signer verifier = Schemes.of(key);
        verifier.init(false, key);
        verifier.update(signature.message(), 0, signature.message().length);
        return verifier.verifySignature(signature.value());
    }

    /** The hint by which a bundle names this key: the SHA-256 of its DER form, in base64. */
    public String hint() {
        try {
            return Base64.getEncoder()
                    .encodeToString(Digest.newHash()
                            .digest(SubjectPublicKeyInfoFactory.createSubjectPublicKeyInfo(key)
                                    .getEncoded("DER")));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
