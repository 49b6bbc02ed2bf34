package dev.fpub.command.sign;

import static java.util.stream.Collectors.joining;

import dev.fpub.base.problem.Finding;
import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.Location;
import dev.fpub.base.tasks.Parallel;
import dev.fpub.base.version.Version;
import dev.fpub.publishing.index.Entry;
import dev.fpub.publishing.index.Index;
import dev.fpub.publishing.publish.TagReader;
import dev.fpub.publishing.publish.TagState;
import dev.fpub.registry.oci.Repository;
import dev.fpub.registry.signing.Identity;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Checks that an index's signature block and a repository's signatures agree. It needs no private key. */
public record SignatureCoverage(Index index, TagReader repository, TagState state) {
    /** Only so many of the newest versions are read. For the rest, the listing shows how many have a signature's tag. */
    private static final int MOST_READ = 4;

    /** For a version that is about to be published. */
    public Optional<Finding> of(String name, Version version, Optional<SigningSetup> signing) {
        if (signing.isEmpty()) {
            return notMade(name, version);
        }
        return signing.get().policy().isPresent()
                ? olderUnsigned(signing.get().asUsersSeeIt(), Set.of(version))
                : notIndexed(index, name, signing.get());
    }

    private Optional<Finding> notMade(String name, Version version) {
        return index.entry(name)
                .filter(entry -> entry.signature().isPresent() && !state.has(version))
                .map(entry -> FindingId.SIGNATURE_NOT_MADE.at(
                        entry.location("signature"),
                        "the index demands a signature of " + name
                                + ", so this version cannot be installed until it has one",
                        "Add --sign-key or --sign-keyless, which sign before any tag moves."));
    }

    /** For a signer that the index cannot name: a warning, unless the entry has a signature block already. */
    static Optional<Finding> notIndexed(Index index, String name, SigningSetup signing) {
        if (index.entry(name).flatMap(Entry::signature).isPresent()) {
            return Optional.empty();
        }
        return Optional.of(FindingId.SIGNATURE_NOT_INDEXED.at(
                Location.of(index.name()),
                name + " is signed, but its entry gets no signature block, so falcoctl will not verify it",
                signing.isKeyless()
                        ? "Set sign.issuer and sign.identity-regexp in fpub.yaml."
                        : "Publish the public key and give its address with --public-key URL."));
    }

    /** A warning for the versions that falcoctl will refuse once the entry demands this signer's signature. */
    Optional<Finding> olderUnsigned(Identity signer, Set<Version> signedNow) {
        List<Version> stable = state.stableVersions();
        List<Version> older = (stable.size() > MOST_READ ? stable.stream() : state.versions().descendingSet().stream())
                .filter(version -> !signedNow.contains(version))
                .toList();
        List<Version> unsigned = Parallel.filter(
                older.stream().limit(MOST_READ).sorted().toList(),
                version -> repository
                        .target(state.tagOf(version).orElseThrow())
                        .filter(target -> signer.formatsOn(repository.store(), target.digest())
                                .isEmpty())
                        .isPresent());
        long signatureTags = state.tags().stream()
                .filter(tag -> tag.startsWith("sha256-") && tag.endsWith(".sig"))
                .count();
        long more = older.size() <= MOST_READ ? 0 : Math.max(0, older.size() - signatureTags - unsigned.size());
        if (unsigned.isEmpty() && more == 0) {
            return Optional.empty();
        }
        Repository name = repository.store().repository();
        return Optional.of(FindingId.SIGNATURE_OLDER_UNSIGNED.at(
                Location.of(index.name()),
                "the index's signature block covers every version of " + name
                        + ", so these unsigned ones cannot be installed: "
                        + Stream.concat(
                                        unsigned.stream().map(Version::toString),
                                        Stream.of("at least " + more + " older ones")
                                                .filter(any -> more > 0))
                                .collect(joining(", ")),
                "Sign them with `fpub sign " + name + " --all` and the same key."));
    }
}
