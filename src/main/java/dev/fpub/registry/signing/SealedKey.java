package dev.fpub.registry.signing;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.fpub.base.yaml.Json;
import dev.fpub.base.yaml.JsonObject;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.util.Arrays;
import java.util.Base64;
import java.util.Optional;
import java.util.stream.Stream;
import org.bouncycastle.crypto.engines.XSalsa20Engine;
import org.bouncycastle.crypto.generators.SCrypt;
import org.bouncycastle.crypto.macs.Poly1305;
import org.bouncycastle.crypto.params.KeyParameter;
import org.bouncycastle.crypto.params.ParametersWithIV;

/** cosign's encrypted key file: PKCS#8 in a NaCl secretbox, under a key that scrypt derives from the password. */
final class SealedKey {
    private static final int KEY_BYTES = 32;
    private static final int TAG_BYTES = 16;
    private static final int NONCE_BYTES = 24;
    private static final int COSIGNS_N = 1 << 16;
    private static final long MOST_WORK = 1 << 21;

    private SealedKey() {}

    /**
     * Decrypts the key, or gives empty if the password is wrong. A malformed file throws
     * {@link IllegalArgumentException}.
     */
    static Optional<byte[]> open(byte[] sealed, String password) {
        Json file = Json.parseOrEmpty(sealed);
        byte[] box = Pem.base64(file.get("ciphertext"));
        int[] cost = Stream.of("N", "r", "p")
                .mapToInt(name -> (int) Math.min(
                        MOST_WORK, file.get("kdf").get("params").get(name).number(0)))
                .toArray();
        if (box.length < TAG_BYTES || (double) cost[0] * cost[1] * cost[2] > MOST_WORK) {
            throw new IllegalArgumentException("not a sealed key");
        }
        XSalsa20Engine cipher = cipher(
                password,
                Pem.base64(file.get("kdf").get("salt")),
                cost,
                Pem.base64(file.get("cipher").get("nonce")));
        if (!MessageDigest.isEqual(tag(mac(cipher), box), Arrays.copyOf(box, TAG_BYTES))) {
            return Optional.empty();
        }
        byte[] plain = new byte[box.length - TAG_BYTES];
        cipher.processBytes(box, TAG_BYTES, plain.length, plain, 0);
        return Optional.of(plain);
    }

    static byte[] seal(byte[] plain, String password, SecureRandom random) {
        byte[] salt = new byte[KEY_BYTES];
        byte[] nonce = new byte[NONCE_BYTES];
        random.nextBytes(salt);
        random.nextBytes(nonce);
        int[] cost = {COSIGNS_N, 8, 1};
        XSalsa20Engine cipher = cipher(password, salt, cost, nonce);
        Poly1305 mac = mac(cipher);
        byte[] box = new byte[TAG_BYTES + plain.length];
        cipher.processBytes(plain, 0, plain.length, box, TAG_BYTES);
        System.arraycopy(tag(mac, box), 0, box, 0, TAG_BYTES);
        Base64.Encoder base64 = Base64.getEncoder();
        return new JsonObject()
                .put(
                        "kdf",
                        new JsonObject()
                                .put("name", "scrypt")
                                .put(
                                        "params",
                                        new JsonObject()
                                                .put("N", cost[0])
                                                .put("r", cost[1])
                                                .put("p", cost[2]))
                                .put("salt", base64.encodeToString(salt)))
                .put(
                        "cipher",
                        new JsonObject().put("name", "nacl/secretbox").put("nonce", base64.encodeToString(nonce)))
                .put("ciphertext", base64.encodeToString(box))
                .bytes();
    }

    private static XSalsa20Engine cipher(String password, byte[] salt, int[] cost, byte[] nonce) {
        byte[] key = SCrypt.generate(password.getBytes(UTF_8), salt, cost[0], cost[1], cost[2], KEY_BYTES);
        XSalsa20Engine cipher = new XSalsa20Engine();
        // A stream cipher does the same in both directions.
        cipher.init(true, new ParametersWithIV(new KeyParameter(key), nonce));
        return cipher;
    }

    /** Its key is the start of the cipher's stream. */
    private static Poly1305 mac(XSalsa20Engine cipher) {
        byte[] key = new byte[KEY_BYTES];
        cipher.processBytes(key, 0, KEY_BYTES, key, 0);
        Poly1305 mac = new Poly1305();
        mac.init(new KeyParameter(key));
        return mac;
    }

    private static byte[] tag(Poly1305 mac, byte[] box) {
        mac.update(box, TAG_BYTES, box.length - TAG_BYTES);
        byte[] tag = new byte[TAG_BYTES];
        mac.doFinal(tag, 0);
        return tag;
    }
}
