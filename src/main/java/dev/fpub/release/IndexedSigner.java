package dev.fpub.release;

import static java.util.stream.Collectors.joining;

import dev.fpub.artifact.Version;
import dev.fpub.index.Entry;
import dev.fpub.index.Index;
import dev.fpub.index.SignaturePolicy;
import dev.fpub.oci.Repository;
import dev.fpub.problem.Finding;
import dev.fpub.problem.FindingId;
import dev.fpub.problem.Location;
import dev.fpub.publish.TagReader;
import dev.fpub.publish.TagState;
import dev.fpub.signing.KeySigner;
import dev.fpub.signing.Signature;
import dev.fpub.signing.Signer;
import dev.fpub.tasks.Parallel;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** A way to sign, and how an index can name the signer, if it can. */
public record IndexedSigner(Signer signing, Optional<SignaturePolicy> policy) {
    /** A warning for an entry that will not tell falcoctl to verify what this signer signs. */
    Optional<Finding> unindexed(Index index, String name) {
        if (policy.isPresent() || index.entry(name).flatMap(Entry::signature).isPresent()) {
            return Optional.empty();
        }
        return Optional.of(FindingId.SIGNATURE_NOT_INDEXED.at(
                Location.of(index.name()),
                name + " is signed, but its entry gets no signature block, so falcoctl will not verify it",
                signing instanceof KeySigner
                        ? "Publish the public key and give its address with --public-key URL."
                        : "Set sign.issuer and sign.identity-regexp in fpub.yaml."));
    }

    /** A warning for the versions that an entry with this signer's block makes uninstallable. */
    Optional<Finding> olderUnsigned(TagReader repository, TagState state, Set<Version> signedNow, Location location) {
        List<Version> older = state.versions().stream()
                .filter(version -> !signedNow.contains(version))
                .toList();
        List<Version> unsigned = Parallel.filter(
                older,
                (Version version) -> repository
                        .target(state.tagOf(version).orElseThrow())
                        .filter(target -> signing.missingFormats(repository.store(), target.digest())
                                        .size()
                                == Signature.Format.values().length)
                        .isPresent());
        Repository name = repository.store().repository();
        return unsigned.isEmpty()
                ? Optional.empty()
                : Optional.of(FindingId.SIGNATURE_OLDER_UNSIGNED.at(
                        location,
                        "the index's signature block covers every version of " + name
                                + ", so these unsigned ones cannot be installed: "
                                + unsigned.stream().map(Version::toString).collect(joining(", ")),
                        "Sign them with `fpub sign " + name + " --all` and the same key."));
    }
}
