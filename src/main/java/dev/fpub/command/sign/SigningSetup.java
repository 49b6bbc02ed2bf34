package dev.fpub.command.sign;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Finding;
import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.Location;
import dev.fpub.base.problem.Log;
import dev.fpub.base.problem.Secrets;
import dev.fpub.base.tasks.Memo;
import dev.fpub.publishing.index.SignaturePolicy;
import dev.fpub.publishing.project.SignSettings;
import dev.fpub.publishing.publish.Plan;
import dev.fpub.publishing.publish.Publisher;
import dev.fpub.publishing.publish.TagMove;
import dev.fpub.publishing.remote.Documents;
import dev.fpub.publishing.remote.Network;
import dev.fpub.registry.oci.Digest;
import dev.fpub.registry.oci.Store;
import dev.fpub.registry.signing.CertificateIdentity;
import dev.fpub.registry.signing.Identity;
import dev.fpub.registry.signing.KeySigner;
import dev.fpub.registry.signing.Signature;
import dev.fpub.registry.signing.Signer;
import dev.fpub.registry.signing.SigningKey;
import dev.fpub.registry.signing.VerifyingKey;
import java.nio.file.Files;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;

/**
 * A job's way of signing. What the index and the checks need is known from the settings alone; only {@link #signer}
 * touches a secret.
 */
public final class SigningSetup {
    /** The schemes by which cosign names a key that a service or a token holds. */
    private static final Pattern KEY_SERVICE =
            Pattern.compile("(?:[a-z]*kms|hashivault|openbao|k8s|gitlab|github)://|pkcs11:");

    private static final Identity NOBODY = signature -> false;
    private static final Identity ANYBODY = signature -> true;

    private final SignSettings settings;
    private final Optional<String> reusableWorkflow;
    private final Network network;
    private final Log log;
    private final Memo<String, Optional<VerifyingKey>> published = new Memo<>(this::readPublicKey);
    private final Memo<String, Signer> signers = new Memo<>(this::openSigner);
    private final Memo<String, Identity> publicKeys = new Memo<>(this::fetchPublicKey);

    private SigningSetup(SignSettings settings, Optional<String> reusableWorkflow, Network network, Log log) {
        this.reusableWorkflow = reusableWorkflow;
        this.settings = settings;
        this.network = network;
        this.log = log;
    }

    /**
     * Empty if the settings ask for no signature.
     *
     * @param reusableWorkflow one that the settings' identity accepts, though no user has named it
     */
    public static Optional<SigningSetup> of(
            SignSettings settings, Optional<String> reusableWorkflow, Network network, Log log) {
        settings.publicKey().ifPresent(SignaturePolicy::refuseInline);
        settings.method()
                .filter(SignSettings.Key.class::isInstance)
                .map(SignSettings.Key.class::cast)
                .ifPresent(key -> refuseKeyService(key.name()));
        return settings.method().isEmpty() && settings.publicKey().isEmpty()
                ? Optional.empty()
                : Optional.of(new SigningSetup(settings, reusableWorkflow, network, log));
    }

    /** Holds a job that publishes to {@code sign.required}. A dry run only warns, since a pull request has no secrets. */
    public static void require(Optional<SigningSetup> signing, boolean dryRun, Log log) {
        if (signing.flatMap(setup -> setup.settings.method()).isPresent()) {
            return;
        }
        String refusal =
                "sign.required in fpub.yaml refuses a release that is not signed, since users could not install it";
        if (!dryRun) {
            throw Failure.refused(
                    refusal, "Give --sign-keyless or --sign-key KEY, or let the release workflow publish it.");
        }
        log.notice("a real run would stop here: " + refusal);
    }

    private static void refuseKeyService(String name) {
        Matcher address = KEY_SERVICE.matcher(name);
        if (address.lookingAt()) {
            throw Failure.usage(
                    "the key is a KMS address (" + address.group()
                            + "), and fpub signs only with a key that it can read",
                    "Publish with `fpub push --tag X.Y.Z`, sign the printed references with `cosign sign --key` and that address, then move the tags with `fpub tags --repair`. Or give a PEM key's path or env://NAME, or sign keyless.");
        }
    }

    Set<Signature.Format> formats() {
        return settings.formats().orElse(Signature.Format.BOTH);
    }

    Optional<String> reusableWorkflow() {
        return reusableWorkflow;
    }

    boolean isKeyless() {
        return settings.isKeyless();
    }

    /** The signature block for the index, if the settings say how users can recognise the signer. */
    public Optional<SignaturePolicy> policy() {
        return isKeyless()
                ? settings.identityPattern()
                        .flatMap(pattern -> settings.issuer().map(issuer -> SignaturePolicy.keyless(issuer, pattern)))
                : settings.publicKey().map(SignaturePolicy::ofKey);
    }

    /**
     * The signer as falcoctl will know it: by its certificate's name, or by the published public key. That key is
     * fetched only when there is a signature to test.
     */
    Identity asUsersSeeIt() {
        return isKeyless()
                ? certificateIdentity()
                : signature ->
                        settings.publicKey().map(publicKeys::get).orElse(NOBODY).made(signature);
    }

    /** Opens the private key, or finds cosign. {@code host} is the registry that a login without a host is for. */
    Signer signer(String host) {
        return signers.get(host);
    }

    private Signer openSigner(String host) {
        SignSettings.Method method = settings.method()
                .orElseThrow(() -> Failure.usage(
                        "a public key was given, but no key to sign with",
                        "Add --sign-key KEY, or leave the public key out."));
        return method instanceof SignSettings.Key key
                ? new KeySigner(privateKey(key.name()))
                : new Cosign(network, host).signer(certificateIdentity(), log);
    }

    public Publisher.SignatureStage stage(String host) {
        Signer signer = signer(host);
        return (plan, destination) -> {
            boolean added = signer.complete(destination, plan.artifact().root(), formats());
            if (added) {
                log.step(plan.artifact() + " signed");
            }
            return added;
        };
    }

    /** A finding if a tag would move to a signature that the published key does not verify. A key that is not published yet passes. */
    public List<Finding> keyFindings(String host, List<Plan> plans) {
        boolean movesTags =
                plans.stream().flatMap(plan -> plan.moves().stream()).anyMatch(TagMove::isWritten);
        return settings.publicKey().stream()
                .filter(name -> movesTags
                        && signer(host).identity() instanceof VerifyingKey own
                        && published
                                .get(name)
                                .filter(key -> !key.hint().equals(own.hint()))
                                .isPresent())
                .map(
                        name -> FindingId.SIGNATURE_OTHER_KEY.at(
                                Location.NOWHERE,
                                "the signing key does not belong to the public key at " + name
                                        + ", so falcoctl would refuse the release",
                                "Sign with that key's other half. To change keys, run `fpub sign --all` with the new one, and then publish its public half."))
                .toList();
    }

    /** Whether the private key, or cosign, is at hand. */
    public boolean canSign(String host) {
        try {
            signer(host);
            return true;
        } catch (Failure absent) {
            return false;
        }
    }

    /** Whether a digest has each format of signature by the signer that users know, or by anyone if they know none. */
    public boolean hasSigned(Store store, Digest root) {
        return (policy().isPresent() ? asUsersSeeIt() : ANYBODY)
                .formatsOn(store, root)
                .containsAll(formats());
    }

    /** Tells a dry run whether the real one could sign here. It is no failure if not: a pull request has no secrets. */
    public void rehearse(String host) {
        try {
            signer(host);
        } catch (Failure failure) {
            log.notice("a real push could not sign here: " + failure.getMessage());
        }
    }

    private SigningKey privateKey(String name) {
        if (name.contains(Documents.PEM_START)) {
            throw Failure.usage(
                    "the key itself was given where its name is expected",
                    "Put it in a file or a variable, and give the path or env://NAME.");
        }
        Documents documents = network.documents();
        if (!name.startsWith(Documents.ENV_SCHEME)
                && !Files.isReadable(documents.directory().resolve(name))) {
            throw Failure.usage(
                    "the signing key " + Secrets.keyName(name) + " does not exist, or cannot be read",
                    "Give a PEM file's path. To give the key itself, decode it into a variable and write env://NAME.");
        }
        String text = documents.secret(name);
        if (text.isBlank()) {
            throw Failure.usage(
                    "the signing key " + Secrets.keyName(name) + " is empty or not set",
                    "Put the private key there, in PEM form.");
        }
        return SigningKey.parse(text, documents.environment().getOrDefault("COSIGN_PASSWORD", ""), Location.of(name));
    }

    private Optional<VerifyingKey> readPublicKey(String name) {
        return network.documents().key(name).flatMap(VerifyingKey::parse);
    }

    /** A key that is not published yet is the other half of the one that signs. */
    private Identity fetchPublicKey(String name) {
        Optional<VerifyingKey> key = published.get(name);
        if (key.isPresent()) {
            return key.get();
        }
        boolean hasPrivateKey = canSign("");
        log.notice("no public key could be read at " + name + ", so "
                + (hasPrivateKey ? "only signatures by the signing key count" : "no signature counts as made with it"));
        return hasPrivateKey ? signer("").identity() : NOBODY;
    }

    private Identity certificateIdentity() {
        try {
            return settings.identityPattern()
                    .map(Pattern::compile)
                    .<Identity>map(CertificateIdentity::new)
                    .orElse(NOBODY);
        } catch (PatternSyntaxException e) {
            throw Failure.usage(
                    "sign.identity-regexp is not a regular expression: " + e.getDescription(),
                    "Correct it in fpub.yaml.");
        }
    }
}
