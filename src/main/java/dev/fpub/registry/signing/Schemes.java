package dev.fpub.registry.signing;

import org.bouncycastle.crypto.Signer;
import org.bouncycastle.crypto.digests.SHA256Digest;
import org.bouncycastle.crypto.params.AsymmetricKeyParameter;
import org.bouncycastle.crypto.params.ECKeyParameters;
import org.bouncycastle.crypto.params.RSAKeyParameters;
import org.bouncycastle.crypto.signers.DSADigestSigner;
import org.bouncycastle.crypto.signers.ECDSASigner;
import org.bouncycastle.crypto.signers.Ed25519Signer;
import org.bouncycastle.crypto.signers.HMacDSAKCalculator;
import org.bouncycastle.crypto.signers.RSADigestSigner;

/** The signature scheme that falcoctl expects with each kind of key. All are deterministic. */
final class Schemes {
    private Schemes() {}

    static Signer of(AsymmetricKeyParameter key) {
        if (key instanceof ECKeyParameters) {
            return new DSADigestSigner(new ECDSASigner(new HMacDSAKCalculator(new SHA256Digest())), new SHA256Digest());
        }
        return key instanceof RSAKeyParameters ? new RSADigestSigner(new SHA256Digest()) : new Ed25519Signer();
    }
}
