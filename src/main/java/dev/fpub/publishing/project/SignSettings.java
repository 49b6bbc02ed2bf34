package dev.fpub.publishing.project;

import dev.fpub.base.problem.Failure;
import dev.fpub.publishing.index.SignaturePolicy;
import dev.fpub.registry.signing.Signature;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/**
 * How to sign, and how the index is to name the signer, from flags or from {@code sign} in fpub.yaml.
 *
 * @param publicKey where users find the public half of the key
 * @param isRequired whether a push that would not sign is refused
 */
public record SignSettings(
        Optional<Method> method,
        Optional<String> publicKey,
        Optional<String> issuer,
        Optional<String> identityPattern,
        Optional<Set<Signature.Format>> formats,
        boolean isRequired) {
    /** A way to sign. */
    public sealed interface Method {}

    /** With the private key at a path or in {@code env://NAME}. */
    public record Key(String name) implements Method {}

    /** With a short-lived certificate, through cosign. */
    public record Keyless() implements Method {}

    public static SignSettings ofFlags(Optional<String> key, boolean keyless, Optional<String> publicKey) {
        if (key.isPresent() && keyless) {
            throw Failure.usage("both a key and keyless signing were asked for", "Choose one.");
        }
        return new SignSettings(
                keyless ? Optional.of(new Keyless()) : key.map(Key::new),
                publicKey,
                Optional.empty(),
                Optional.empty(),
                Optional.empty(),
                /* isRequired= */ false);
    }

    /** The identity of a keyless signer, and nothing else. */
    public static SignSettings ofIdentity(Optional<String> issuer, Optional<String> pattern) {
        return new SignSettings(
                Optional.empty(), Optional.empty(), issuer, pattern, Optional.empty(), /* isRequired= */ false);
    }

    /** Where these settings do not say how users know the signer, the policy does, if it is for the same way of signing. */
    SignSettings knownAs(SignaturePolicy policy) {
        Function<String, Optional<String>> given = text -> text.isEmpty() ? Optional.empty() : Optional.of(text);
        return method.map(way -> or(
                        way instanceof Keyless
                                ? ofIdentity(given.apply(policy.issuer()), given.apply(policy.identityPattern()))
                                : ofFlags(Optional.empty(), /* keyless= */ false, given.apply(policy.key()))))
                .orElse(this);
    }

    /** The formats that a value of {@code --sign-format} stands for. */
    public static Set<Signature.Format> parseFormat(String name) {
        if (!name.equals("both") && !name.equals("tag")) {
            throw Failure.usage("the signature format is neither both nor tag", "Give one of those.");
        }
        return name.equals("tag") ? Set.of(Signature.Format.TAG) : Signature.Format.BOTH;
    }

    public SignSettings inFormats(Optional<Set<Signature.Format>> chosen) {
        return new SignSettings(method, publicKey, issuer, identityPattern, chosen, isRequired);
    }

    public boolean isKeyless() {
        return method.filter(Keyless.class::isInstance).isPresent();
    }

    /** These settings, with their gaps filled from others. */
    public SignSettings or(SignSettings other) {
        return new SignSettings(
                method.or(other::method),
                publicKey.or(other::publicKey),
                issuer.or(other::issuer),
                identityPattern.or(other::identityPattern),
                formats.or(other::formats),
                isRequired || other.isRequired);
    }
}
