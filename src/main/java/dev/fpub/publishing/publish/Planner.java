package dev.fpub.publishing.publish;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Words;
import dev.fpub.base.version.Version;
import dev.fpub.publishing.artifact.Artifact;
import dev.fpub.publishing.artifact.ArtifactComparison;
import dev.fpub.registry.oci.Blob;
import dev.fpub.registry.oci.Digest;
import dev.fpub.registry.oci.Reference;
import dev.fpub.registry.oci.Repository;
import java.util.List;
import java.util.Optional;

/** Makes a {@link Plan}, reading the destination and writing nothing. */
public record Planner(TagReader destination, TagState state, boolean force) {
    /**
     * Plans a freshly packed artifact. If its version is published with the same content, the published digest is kept.
     */
    public Plan push(Artifact offered, MissingParts missing, Version version, List<String> tags) {
        Optional<TagTarget> rival = otherThan(offered, version);
        if (rival.isEmpty()) {
            return plan(offered, missing, packed(offered, missing), version, tags);
        }
        List<String> differences = differences(rival.get(), offered);
        if (differences.isEmpty()) {
            Artifact published = destination.artifact(rival.get());
            // A published layer with an offered layer's digest was not fetched for the comparison, so it may have been
            // lost.
            List<Digest> layers = published.images().stream()
                    .map(image -> image.layer().digest())
                    .toList();
            MissingParts lost = new MissingParts(
                    missing.blobs().stream()
                            .filter(blob -> layers.contains(blob.digest()))
                            .toList(),
                    List.of(),
                    Optional.empty());
            return plan(published, lost, packed(offered, lost), version, tags);
        }
        if (!force) {
            throw Failure.refused(
                    name(version) + " is already published with other content: " + String.join("; ", differences),
                    "Releases never change: publish this as a new version, or add --force to replace what users may have installed.");
        }
        return plan(offered, missing, packed(offered, missing), version, tags);
    }

    /** Plans an artifact from another repository. Its digest must be kept, because signatures name it. */
    public Plan copy(Artifact source, Repository from, Version version, List<String> tags) {
        Optional<TagTarget> rival = otherThan(source, version);
        if (rival.isPresent() && !force) {
            throw Failure.refused(
                    name(version) + " is already published as " + rival.get().digest() + ", not as " + source.digest(),
                    "Releases never change: copy to another repository, or add --force to replace it.");
        }
        return plan(
                source,
                MissingParts.from(new StoredParts(destination.store()), source),
                new BlobOrigin.Copied(from),
                version,
                tags);
    }

    /** Plans tags alone, for a version that is already published. */
    public Plan retag(Version version, List<String> tags) {
        return plan(destination.artifact(state, version), MissingParts.NOTHING, new BlobOrigin.None(), version, tags);
    }

    private Optional<TagTarget> otherThan(Artifact artifact, Version version) {
        return state.tagOf(version)
                .flatMap(state::target)
                .filter(target -> !target.digest().equals(artifact.digest()));
    }

    private List<String> differences(TagTarget published, Artifact offered) {
        try {
            return ArtifactComparison.differences(destination.artifact(published), offered, force);
        } catch (Failure failure) {
            if (failure.kind() != Failure.Kind.DAMAGED && failure.finding().isEmpty()) {
                throw failure;
            }
            return List.of(failure.getMessage());
        }
    }

    private static BlobOrigin packed(Artifact offered, MissingParts missing) {
        return new BlobOrigin.Packed(missing.blobs().stream()
                .map(blob -> new Blob(blob, offered.blobs().content(blob)))
                .toList());
    }

    private Plan plan(Artifact artifact, MissingParts missing, BlobOrigin origin, Version version, List<String> tags) {
        TagPolicy policy = new TagPolicy(state, force);
        List<TagMove> moves = tags.stream()
                .map(tag -> policy.move(tag, version, artifact.digest()))
                .toList();
        if (origin.hasContent()) {
            refuseIfAllHeld(name(version), moves);
        }
        return new Plan(
                destination.store().repository(),
                ArtifactSummary.of(artifact, version),
                state,
                missing,
                origin,
                moves,
                force);
    }

    static void refuseIfAllHeld(Reference release, List<TagMove> moves) {
        if (moves.stream().allMatch(TagMove::isHeld)) {
            throw Failure.refused(
                    "none of the tags that you named may move to " + release + " now: "
                            + Words.list(moves, move -> move.tag() + " (" + move.reason() + ")"),
                    "Add --tag " + release.tag()
                            + " to publish under the exact version, or --force to move them anyway.");
        }
    }

    private Reference name(Version version) {
        return destination.store().repository().at(version);
    }
}
