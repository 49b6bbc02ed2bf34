package dev.fpub.publish;

import static java.util.stream.Collectors.joining;

import dev.fpub.artifact.Artifact;
import dev.fpub.artifact.ArtifactComparison;
import dev.fpub.artifact.Version;
import dev.fpub.oci.Digest;
import dev.fpub.oci.Reference;
import dev.fpub.problem.Failure;
import java.util.List;
import java.util.Optional;

/** Makes a {@link Plan}, reading the destination and writing nothing. */
public record Planner(TagReader destination, TagState state, boolean force) {
    /** For a fresh artifact. If the version is published with the same content, the published digest is kept. */
    public Plan push(Artifact offered, MissingParts missing, Version version, List<String> tags) {
        Optional<TagTarget> rival = otherThan(offered, version);
        if (rival.isEmpty()) {
            return plan(offered, missing, version, tags);
        }
        List<String> differences = differences(rival.get(), offered);
        if (differences.isEmpty()) {
            Artifact published = destination.artifact(rival.get());
            // A layer that the comparison did not have to fetch is the offered one, and may have been lost.
            List<Digest> layers = published.images().stream()
                    .map(image -> image.layer().digest())
                    .toList();
            MissingParts lost = new MissingParts(
                    missing.blobs().stream()
                            .filter(blob -> layers.contains(blob.digest()))
                            .toList(),
                    List.of(),
                    Optional.empty());
            return plan(
                    new Artifact(published.type(), published.root(), published.images(), offered.blobs()),
                    lost,
                    version,
                    tags);
        }
        if (!force) {
            throw Failure.refused(
                    name(version) + " is already published with other content: " + String.join("; ", differences),
                    "Releases never change: publish this as a new version, or add --force to replace what users may have installed.");
        }
        return plan(offered, missing, version, tags);
    }

    /** For an artifact whose digest must be kept, because signatures name it. */
    public Plan copy(Artifact source, Version version, List<String> tags) {
        Optional<TagTarget> rival = otherThan(source, version);
        if (rival.isPresent() && !force) {
            throw Failure.refused(
                    name(version) + " is already published as " + rival.get().digest() + ", not as " + source.digest(),
                    "Releases never change: copy to another repository, or add --force to replace it.");
        }
        return plan(source, MissingParts.from(destination.store(), source), version, tags);
    }

    /** For tags alone, on a version that is already there. */
    public Plan retag(Version version, List<String> tags) {
        return plan(destination.artifact(state, version), MissingParts.NOTHING, version, tags);
    }

    private Optional<TagTarget> otherThan(Artifact artifact, Version version) {
        return state.tagOf(version)
                .flatMap(state::target)
                .filter(target -> !target.digest().equals(artifact.digest()));
    }

    private List<String> differences(TagTarget published, Artifact offered) {
        try {
            return ArtifactComparison.differences(destination.artifact(published), offered);
        } catch (Failure failure) {
            if (failure.kind() != Failure.Kind.DAMAGED && failure.finding().isEmpty()) {
                throw failure;
            }
            return List.of(failure.getMessage());
        }
    }

    private Plan plan(Artifact artifact, MissingParts missing, Version version, List<String> tags) {
        TagPolicy policy = new TagPolicy(state, force);
        List<TagMove> moves = tags.stream()
                .map(tag -> policy.move(tag, version, artifact.digest()))
                .toList();
        refuseIfAllHeld(name(version), moves);
        return new Plan(destination, state, artifact, version, missing, moves, force);
    }

    static void refuseIfAllHeld(Reference release, List<TagMove> moves) {
        if (moves.stream().allMatch(TagMove::isHeld)) {
            throw Failure.refused(
                    "every tag asked for " + release + " is held back: "
                            + moves.stream()
                                    .map(move -> move.tag() + " (" + move.reason() + ")")
                                    .collect(joining(", ")),
                    "Add --tag " + release.tag()
                            + " to publish under the exact version, or --force to move them anyway.");
        }
    }

    private Reference name(Version version) {
        return destination.store().repository().at(version);
    }
}
