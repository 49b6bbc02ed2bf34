package dev.fpub.project;

import dev.fpub.problem.Failure;
import java.util.Optional;

/**
 * How to sign, and how the index is to name the signer, from flags or from {@code sign} in fpub.yaml.
 *
 * @param publicKey where users find the public half of the key
 */
public record SignSettings(
        Optional<Method> method,
        Optional<String> publicKey,
        Optional<String> issuer,
        Optional<String> identityPattern) {
    /** A way to sign. */
    public sealed interface Method {}

    /** With the private key at a path or in {@code env://NAME}. */
    public record Key(String name) implements Method {}

    /** With a short-lived certificate, through cosign. */
    public record Keyless() implements Method {}

    public static SignSettings ofFlags(Optional<String> key, Optional<Keyless> keyless, Optional<String> publicKey) {
        if (key.isPresent() && keyless.isPresent()) {
            throw Failure.usage("both a key and keyless signing were asked for", "Choose one.");
        }
        return new SignSettings(
                key.<Method>map(Key::new).or(() -> keyless), publicKey, Optional.empty(), Optional.empty());
    }

    /** These settings, with their gaps filled from others. */
    public SignSettings or(SignSettings other) {
        return new SignSettings(
                method.or(other::method),
                publicKey.or(other::publicKey),
                issuer.or(other::issuer),
                identityPattern.or(other::identityPattern));
    }
}
