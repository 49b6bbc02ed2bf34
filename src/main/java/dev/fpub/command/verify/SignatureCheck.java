package dev.fpub.command.verify;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Finding;
import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.Location;
import dev.fpub.command.sign.Cosign;
import dev.fpub.publishing.index.Entry;
import dev.fpub.publishing.index.SignaturePolicy;
import dev.fpub.registry.oci.Digest;
import dev.fpub.registry.oci.Reference;
import dev.fpub.registry.oci.Store;
import dev.fpub.registry.signing.Signature;
import dev.fpub.registry.signing.VerifyingKey;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;

/**
 * Checks that falcoctl would accept an artifact under its entry's signature policy. {@code keys} fetches a public key
 * by its name.
 */
record SignatureCheck(Function<String, Optional<String>> keys, Cosign cosign) {
    List<Finding> findings(Entry entry, SignaturePolicy policy, Store store, Digest root) {
        Location location = entry.location("signature");
        Reference reference = store.repository().at(root);
        String sign = "Sign it with `fpub sign " + reference + " --key KEY`, or correct the entry's signature.";
        List<Signature> all = Signature.find(store, root);
        // falcoctl 0.12 and later look at the tag format only where there is no bundle, whoever made it.
        Signature.Format decisive = all.stream().anyMatch(each -> each.format() == Signature.Format.BUNDLE)
                ? Signature.Format.BUNDLE
                : Signature.Format.TAG;
        List<Signature> candidates = all.stream()
                .filter(each -> each.format() == decisive && each.covers(root))
                .toList();
        if (candidates.isEmpty()) {
            return List.of(FindingId.SIGNATURE_INVALID.at(
                    location,
                    all.isEmpty()
                            ? reference + " is not signed, but the index demands it"
                            : "the signature of " + reference + " was made for another digest",
                    sign));
        }
        if (policy.key().isEmpty()) {
            return candidates.stream().allMatch(each -> each.certificate().length == 0)
                    ? List.of(FindingId.SIGNATURE_INVALID.at(
                            location,
                            "the index demands a keyless signature, but that of " + reference + " has no certificate",
                            sign))
                    : askCosign(entry, reference, decisive, "the keyless signature of " + reference, sign);
        }
        Optional<String> pem = keys.apply(policy.key());
        if (pem.isEmpty()) {
            return List.of(FindingId.SIGNATURE_UNCHECKED.at(
                    location,
                    "the key " + policy.key() + " is out of reach here",
                    "Make it available as it is to your users, and verify again."));
        }
        Optional<VerifyingKey> key = VerifyingKey.parse(pem.get());
        if (key.isEmpty()) {
            return List.of(FindingId.SIGNATURE_INVALID.at(
                    location,
                    "there is no public key in PEM form at " + policy.key(),
                    "Publish the key there, or correct the entry."));
        }
        List<Signature> valid = candidates.stream().filter(key.get()::made).toList();
        if (valid.isEmpty()) {
            return List.of(FindingId.SIGNATURE_INVALID.at(
                    location,
                    "no " + decisive.name().toLowerCase(Locale.ROOT) + " signature of " + reference
                            + " was made with the key " + policy.key(),
                    sign));
        }
        List<Finding> findings = new ArrayList<>();
        if (!policy.ignoresTlog()) {
            findings.addAll(
                    valid.stream().anyMatch(Signature::logged)
                            ? askCosign(entry, reference, decisive, "the transparency log entry of " + reference, sign)
                            : List.of(FindingId.SIGNATURE_INVALID.at(
                                    location,
                                    "the signature of " + reference
                                            + " has no transparency log entry, which falcoctl demands",
                                    "Add `ignore-tlog: true` beside the key.")));
        }
        if (!Signature.formatsBy(key.get(), all, root).contains(Signature.Format.TAG)) {
            findings.add(FindingId.SIGNATURE_ONE_FORMAT.at(
                    location,
                    reference + " is signed only with a bundle, which Falco before 0.43 cannot verify",
                    sign));
        }
        return findings;
    }

    private List<Finding> askCosign(
            Entry entry, Reference reference, Signature.Format format, String what, String sign) {
        Location location = entry.location("signature");
        try {
            return cosign
                    .refusal(reference, entry.cosignSettings(), format)
                    .map(why -> FindingId.SIGNATURE_INVALID.at(location, "cosign refuses " + what + ": " + why, sign))
                    .stream()
                    .toList();
        } catch (Failure noAnswer) {
            return List.of(FindingId.SIGNATURE_UNCHECKED.at(
                    location, what + " was not verified: " + noAnswer.getMessage(), noAnswer.fix()));
        }
    }
}
