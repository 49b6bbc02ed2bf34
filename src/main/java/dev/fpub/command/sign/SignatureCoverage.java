package dev.fpub.command.sign;

import dev.fpub.base.problem.Finding;
import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.Location;
import dev.fpub.base.problem.Words;
import dev.fpub.base.tasks.Memo;
import dev.fpub.base.tasks.Parallel;
import dev.fpub.base.version.Version;
import dev.fpub.publishing.index.Entry;
import dev.fpub.publishing.index.Index;
import dev.fpub.publishing.index.SignaturePolicy;
import dev.fpub.publishing.publish.BlobOrigin;
import dev.fpub.publishing.publish.Plan;
import dev.fpub.publishing.publish.TagMove;
import dev.fpub.publishing.publish.TagReader;
import dev.fpub.publishing.publish.TagState;
import dev.fpub.publishing.publish.TagTarget;
import dev.fpub.registry.oci.Digest;
import dev.fpub.registry.oci.Repository;
import dev.fpub.registry.oci.Store;
import dev.fpub.registry.signing.CertificateIdentity;
import dev.fpub.registry.signing.Identity;
import dev.fpub.registry.signing.Signature;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Checks that users can still install a repository's releases once its tags and its index entry are written. */
public record SignatureCoverage(TagReader repository, TagState state, String name) {
    private static final int MOST_NAMED = 8;
    private static final int NEWEST_READ = 4;

    /**
     * For a release that this run does not sign.
     *
     * @param entry the index's entry, if it leads users to this repository
     * @param origin where the release's signatures are, if it has any
     */
    public Optional<Finding> unsigned(Plan plan, Optional<Entry> entry, Store origin) {
        List<TagMove> written = plan.moves().stream().filter(TagMove::isWritten).toList();
        if (written.isEmpty()) {
            return Optional.empty();
        }
        Optional<Entry> demanding = entry.filter(listed -> listed.signature().isPresent());
        Optional<String> reason = demanding
                .map(any -> "the index demands a signature of " + name + ", so nobody could install " + plan.version()
                        + " without one")
                .or(() -> lastSigned(plan.version(), written)
                        .map(last -> name + " " + last + " is signed, so users who verify that could not install "
                                + plan.version() + ", which is not"));
        return reason.filter(any -> (plan.origin() instanceof BlobOrigin.Packed && state.isNew(plan.version()))
                        || Signature.find(origin, plan.artifact().digest()).isEmpty())
                .map(message -> FindingId.SIGNATURE_NOT_MADE.at(
                        demanding.map(listed -> listed.location("signature")).orElse(Location.NOWHERE),
                        message,
                        state.isNew(plan.version())
                                ? "Add --sign-key KEY or --sign-keyless, which sign before any tag moves."
                                : "Sign it first, with `fpub sign "
                                        + plan.repository().at(plan.version()) + "` and --key KEY or --keyless."))
                // An exact tag alone leads no follower to the release, and can be signed afterwards.
                .map(finding -> written.stream().allMatch(TagMove::isFixed) ? finding.asWarning() : finding);
    }

    private Optional<Version> lastSigned(Version version, List<TagMove> moves) {
        return state.bestBelow(version)
                .or(() -> moves.stream()
                        .flatMap(move -> move.from().flatMap(TagTarget::version).stream())
                        .findFirst())
                .filter(last -> digestOf(last)
                        .filter(digest ->
                                !Signature.find(repository.store(), digest).isEmpty())
                        .isPresent());
    }

    /**
     * For a run that signs, and writes the signer into the index.
     *
     * @param signedNow tells the versions that this run signs
     */
    public List<Finding> indexed(Index index, SigningSetup signing, Predicate<Version> signedNow) {
        Optional<SignaturePolicy> current = index.entry(name).flatMap(Entry::signature);
        Location location = Location.of(index.name());
        if (signing.policy().isEmpty()) {
            return current.isPresent()
                    ? List.of()
                    : List.of(FindingId.SIGNATURE_NOT_INDEXED.at(
                            location,
                            name + " is signed, but its entry gets no signature block, so falcoctl will not verify it",
                            signing.isKeyless()
                                    ? "Set sign.issuer and sign.identity-regexp in fpub.yaml."
                                    : "Publish the public key and give its address with --public-key URL."));
        }
        return Stream.concat(
                        signing.reusableWorkflow().map(workflow -> reusable(workflow, location)).stream(),
                        olderUnsigned(signing, signedNow, location, current.equals(signing.policy())).stream())
                .toList();
    }

    private static Finding reusable(String workflow, Location location) {
        return FindingId.SIGNATURE_REUSABLE_WORKFLOW.at(
                location,
                "this job's signatures name the reusable workflow " + workflow
                        + ", and falcoctl cannot tell who called it, so the index would accept the signatures of anyone who may",
                "Run fpub in a workflow that has no workflow_call trigger. If only you can call this one, name it in fpub.yaml: `sign: {identity-regexp: '^"
                        + CertificateIdentity.escaped(workflow) + "@'}`.");
    }

    /**
     * An entry's signature block covers every version. Snapshots do not count, since there may be thousands. If the
     * block is there already, this run changes nothing for older versions, so a look at the newest is only advice.
     */
    private Optional<Finding> olderUnsigned(
            SigningSetup signing, Predicate<Version> signedNow, Location location, boolean isDemanded) {
        Identity signer = signing.asUsersSeeIt();
        Memo<Digest, Boolean> lacksSignature = new Memo<>(
                digest -> signer.formatsOn(repository.store(), digest).isEmpty());
        List<Version> older = (isDemanded ? state.stableVersions().stream() : state.versions().descendingSet().stream())
                .filter(version -> !version.isSnapshot() && !signedNow.test(version))
                .limit(isDemanded ? NEWEST_READ : Long.MAX_VALUE)
                .sorted()
                .toList();
        List<Version> unsigned = Parallel.filter(
                older, version -> digestOf(version).filter(lacksSignature::get).isPresent());
        Repository address = repository.store().repository();
        if (unsigned.isEmpty()) {
            return Optional.empty();
        }
        Finding finding = FindingId.SIGNATURE_OLDER_UNSIGNED.at(
                location,
                "the index's signature block covers every version of " + address
                        + ", and these are not known to have that signature, so they cannot be installed: "
                        + Words.first(MOST_NAMED, unsigned),
                "Sign them first: run `fpub sign --all " + address
                        + "` with the same key, or with --keyless in the same workflow.");
        return Optional.of(isDemanded ? finding.asWarning() : finding);
    }

    private Optional<Digest> digestOf(Version version) {
        return state.tagOf(version)
                .flatMap(tag -> state.target(tag).or(() -> repository.target(tag)))
                .map(TagTarget::digest);
    }
}
