package dev.fpub.registry.signing;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.fpub.base.yaml.Json;
import java.security.MessageDigest;
import java.util.Arrays;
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
        byte[] key = SCrypt.generate(
                password.getBytes(UTF_8),
                Pem.base64(file.get("kdf").get("salt")),
                cost[0],
                cost[1],
                cost[2],
                KEY_BYTES);
        XSalsa20Engine cipher = new XSalsa20Engine();
        cipher.init(
                false,
                new ParametersWithIV(
                        new KeyParameter(key), Pem.base64(file.get("cipher").get("nonce"))));

        byte[] macKey = new byte[KEY_BYTES];
        cipher.processBytes(macKey, 0, KEY_BYTES, macKey, 0);
        Poly1305 mac = new Poly1305();
        mac.init(new KeyParameter(macKey));
        mac.update(box, TAG_BYTES, box.length - TAG_BYTES);
        byte[] tag = new byte[TAG_BYTES];
        mac.doFinal(tag, 0);
        if (!MessageDigest.isEqual(tag, Arrays.copyOf(box, TAG_BYTES))) {
            return Optional.empty();
        }
        byte[] plain = new byte[box.length - TAG_BYTES];
        cipher.processBytes(box, TAG_BYTES, plain.length, plain, 0);
        return Optional.of(plain);
    }
}
