package dev.fpub.command.verify;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Finding;
import dev.fpub.base.problem.FindingId;
import dev.fpub.publishing.artifact.Config;
import dev.fpub.publishing.check.IndexCheck;
import dev.fpub.publishing.index.Entry;
import dev.fpub.publishing.index.MergedIndexes;
import dev.fpub.publishing.remote.ArtifactCache;
import dev.fpub.registry.oci.Annotations;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Does with one artifact of an install what falcoctl does: fetches, verifies and unpacks it. */
record MemberCheck(MergedIndexes indexes, ArtifactCache cache, SignatureCheck signatures) {
    List<Finding> findings(Member member) {
        Entry entry = member.entry();
        Config config = member.config();
        List<Finding> findings = new ArrayList<>();
        if (!config.name().equals(entry.name())) {
            findings.add(IndexCheck.nameMismatch(entry, config.name()));
        }
        findings.addAll(IndexCheck.typeMismatch(entry, member.artifact().type()));
        try {
            checkLayer(member);
            Optional<Entry> guardian = indexes.entry(config.name()).or(() -> Optional.of(entry));
            guardian.flatMap(Entry::signature)
                    .ifPresent(policy -> findings.addAll(signatures.findings(
                            guardian.get(),
                            policy,
                            cache.store(entry.repository()),
                            member.artifact().digest())));
        } catch (Failure failure) {
            failure.throwIfUnavailable();
            findings.add(failure.finding()
                    .map(Finding::id)
                    .orElse(FindingId.ARTIFACT_DAMAGED)
                    .at(entry.location("name"), failure.getMessage(), failure.fix()));
        }

        return findings;
    }

    private static void checkLayer(Member member) {
        String title = member.image().layer().annotations().getOrDefault(Annotations.TITLE, "");
        if (title.isEmpty() || title.startsWith("/") || title.startsWith("../")) {
            throw Failure.damaged("the layer of " + member + " has no usable " + Annotations.TITLE
                    + " annotation, which falcoctl names its download by");
        }
        member.artifact().fingerprint(member.image());
        member.image().manifest().layers().stream()
                .skip(1)
                .forEach(member.artifact().blobs()::content);
    }
}
