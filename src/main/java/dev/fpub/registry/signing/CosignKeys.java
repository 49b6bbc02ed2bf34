package dev.fpub.registry.signing;

import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.SecureRandom;
import java.security.spec.ECGenParameterSpec;

/** The text of the two files that {@code cosign generate-key-pair} writes. */
public record CosignKeys(String privateKey, String publicKey) {
    public static CosignKeys generate(String password) {
        try {
            SecureRandom random = new SecureRandom();
            KeyPairGenerator generator = KeyPairGenerator.getInstance("EC");
            generator.initialize(new ECGenParameterSpec("secp256r1"), random);
            KeyPair pair = generator.generateKeyPair();
            return new CosignKeys(
                    new Pem(
                                    "ENCRYPTED SIGSTORE PRIVATE KEY",
                                    SealedKey.seal(pair.getPrivate().getEncoded(), password, random))
                            .text(),
                    new Pem("PUBLIC KEY", pair.getPublic().getEncoded()).text());
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException(e);
        }
    }

    @Override
    public String toString() {
        return publicKey;
    }
}
