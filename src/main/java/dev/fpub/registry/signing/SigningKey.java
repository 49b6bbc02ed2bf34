package dev.fpub.registry.signing;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Location;
import java.io.IOException;
import java.util.Base64;
import org.bouncycastle.asn1.pkcs.PKCSObjectIdentifiers;
import org.bouncycastle.asn1.pkcs.PrivateKeyInfo;
import org.bouncycastle.asn1.pkcs.RSAPrivateKey;
import org.bouncycastle.asn1.sec.ECPrivateKey;
import org.bouncycastle.asn1.x509.AlgorithmIdentifier;
import org.bouncycastle.asn1.x9.X9ObjectIdentifiers;
import org.bouncycastle.crypto.CryptoException;
import org.bouncycastle.crypto.Signer;
import org.bouncycastle.crypto.params.AsymmetricKeyParameter;
import org.bouncycastle.crypto.params.ECPrivateKeyParameters;
import org.bouncycastle.crypto.params.ECPublicKeyParameters;
import org.bouncycastle.crypto.params.Ed25519PrivateKeyParameters;
import org.bouncycastle.crypto.params.RSAKeyParameters;
import org.bouncycastle.crypto.params.RSAPrivateCrtKeyParameters;
import org.bouncycastle.crypto.util.PrivateKeyFactory;

/** A private key: cosign's, or a plain PEM key as openssl makes it. */
public final class SigningKey {
    private final AsymmetricKeyParameter key;
    private final VerifyingKey publicKey;

    private SigningKey(AsymmetricKeyParameter key) {
        this.key = key;
        this.publicKey = new VerifyingKey(publicHalf(key));
    }

    public static SigningKey parse(String text, String password, Location origin) {
        Failure unusable = Failure.usage(
                origin,
                "this is not a cosign key or an unencrypted ECDSA, RSA or Ed25519 private key in PEM form",
                "Make one with `cosign generate-key-pair` or `openssl ecparam -name prime256v1 -genkey`.");
        Pem pem = Pem.find(text, "PRIVATE KEY").orElseThrow(() -> unusable);
        try {
            PrivateKeyInfo info =
                    switch (pem.label()) {
                        case "ENCRYPTED SIGSTORE PRIVATE KEY", "ENCRYPTED COSIGN PRIVATE KEY" ->
                            PrivateKeyInfo.getInstance(SealedKey.open(pem.bytes(), password)
                                    .orElseThrow(() -> Failure.usage(
                                            origin,
                                            "the password does not open this key",
                                            "Set COSIGN_PASSWORD to the key's password.")));
                        case "EC PRIVATE KEY" -> {
                            ECPrivateKey ec = ECPrivateKey.getInstance(pem.bytes());
                            yield new PrivateKeyInfo(
                                    new AlgorithmIdentifier(
                                            X9ObjectIdentifiers.id_ecPublicKey, ec.getParametersObject()),
                                    ec);
                        }
                        case "RSA PRIVATE KEY" ->
                            new PrivateKeyInfo(
                                    new AlgorithmIdentifier(PKCSObjectIdentifiers.rsaEncryption),
                                    RSAPrivateKey.getInstance(pem.bytes()));
                        default -> PrivateKeyInfo.getInstance(pem.bytes());
                    };
            return new SigningKey(PrivateKeyFactory.createKey(info));
        } catch (Failure wrongPassword) {
            throw wrongPassword;
        } catch (IOException | RuntimeException malformed) {
            // BouncyCastle reports malformed ASN.1 with many kinds of unchecked exception.
            throw unusable.causedBy(malformed);
        }
    }

    public VerifyingKey publicKey() {
        return publicKey;
    }

    String sign(byte[] message) {
        Signer signer = Schemes.of(key);
        signer.init(true, key);
        signer.update(message, 0, message.length);
        try {
            return Base64.getEncoder().encodeToString(signer.generateSignature());
        } catch (CryptoException e) {
            throw Failure.usage("the key cannot sign: " + e.getMessage(), "Use another key.")
                    .causedBy(e);
        }
    }

    private static AsymmetricKeyParameter publicHalf(AsymmetricKeyParameter key) {
        if (key instanceof ECPrivateKeyParameters ec) {
            return new ECPublicKeyParameters(ec.getParameters().getG().multiply(ec.getD()), ec.getParameters());
        }
        if (key instanceof RSAPrivateCrtKeyParameters rsa) {
            return new RSAKeyParameters(false, rsa.getModulus(), rsa.getPublicExponent());
        }
        return ((Ed25519PrivateKeyParameters) key).generatePublicKey();
    }
}
