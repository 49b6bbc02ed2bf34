package dev.fpub.publish;

import static java.util.stream.Collectors.joining;

import dev.fpub.artifact.Artifact;
import dev.fpub.artifact.Sameness;
import dev.fpub.artifact.Version;
import dev.fpub.oci.Descriptor;
import dev.fpub.oci.Digest;
import dev.fpub.oci.Manifest;
import dev.fpub.problem.Failure;
import dev.fpub.tasks.Parallel;
import dev.fpub.tasks.Task;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Makes a {@link Plan}, reading the destination and writing nothing. */
public record Planner(Surveyor destination, TagState state, boolean force) {
    /** For a fresh artifact. If the version is published with the same content, the published digest is kept. */
    public Plan push(Artifact offered, Version version, List<String> tags) {
        Optional<Target> published =
                published(version).filter(target -> !target.digest().equals(offered.digest()));
        if (published.isEmpty()) {
            return withUploads(offered, version, allowed(offered, version, tags));
        }
        List<String> differences = differences(published.get(), offered);
        if (differences.isEmpty()) {
            Artifact kept = destination.artifact(published.get());
            List<Descriptor> lost = missingBlobs(kept);
            return new Plan(
                    destination,
                    state,
                    new Artifact(kept.type(), kept.root(), kept.images(), offered.blobs()),
                    version,
                    lost,
                    List.of(),
                    allowed(kept, version, tags),
                    force);
        }
        if (!force) {
            throw Failure.refused(
                    name(version) + " is already published with other content: " + String.join("; ", differences),
                    "Releases never change: publish this as a new version, or add --force to replace what users may have installed.");
        }
        return withUploads(offered, version, allowed(offered, version, tags));
    }

    /** For an artifact whose digest must be kept, because signatures name it. */
    public Plan copy(Artifact source, Version version, List<String> tags) {
        published(version)
                .filter(target -> !force && !target.digest().equals(source.digest()))
                .ifPresent(target -> {
                    throw Failure.refused(
                            name(version) + " is already published as " + target.digest() + ", not as "
                                    + source.digest(),
                            "Releases never change: copy to another repository, or add --force to replace it.");
                });
        return withUploads(source, version, allowed(source, version, tags));
    }

    /** For tags alone, on a version that is already there. */
    public Plan retag(Version version, List<String> tags) {
        Artifact artifact = destination.artifact(state, version);
        return new Plan(
                destination, state, artifact, version, List.of(), List.of(), moves(artifact, version, tags), force);
    }

    private Optional<Target> published(Version version) {
        return state.tagOf(version).flatMap(state::target);
    }

    private List<String> differences(Target published, Artifact offered) {
        try {
            return Sameness.differences(destination.artifact(published), offered);
        } catch (Failure failure) {
            if (failure.kind() != Failure.Kind.DAMAGED && failure.finding().isEmpty()) {
                throw failure;
            }
            return List.of(failure.getMessage());
        }
    }

    private List<TagMove> allowed(Artifact artifact, Version version, List<String> tags) {
        List<TagMove> moves = moves(artifact, version, tags);
        if (moves.stream().allMatch(TagMove::isHeld)) {
            throw Failure.refused(
                    "every tag asked for " + name(version) + " is held back: "
                            + moves.stream()
                                    .map(move -> move.tag() + " (" + move.reason() + ")")
                                    .collect(joining(", ")),
                    "Add --tag " + version + " to publish under the exact version, or --force to move them anyway.");
        }
        return moves;
    }

    private List<TagMove> moves(Artifact artifact, Version version, List<String> tags) {
        TagPolicy policy = new TagPolicy(state, force);
        return tags.stream()
                .map(tag -> policy.move(tag, version, artifact.digest()))
                .toList();
    }

    private Plan withUploads(Artifact artifact, Version version, List<TagMove> moves) {
        Task<List<Descriptor>> blobs = Task.start(() -> missingBlobs(artifact));
        List<Manifest> manifests = Stream.concat(
                        artifact.images().stream().map(Artifact.Image::manifest), Stream.of(artifact.root()))
                .distinct()
                .toList();
        List<Manifest> missing = Parallel.filter(
                manifests, manifest -> state.tagsOn(manifest.digest()).isEmpty() && !isStored(manifest));
        return new Plan(destination, state, artifact, version, blobs.join(), missing, moves, force);
    }

    private boolean isStored(Manifest manifest) {
        try {
            return destination.store().manifest(manifest.digest().toString()).isPresent();
        } catch (Failure failure) {
            // Writing it again mends a damaged copy, and if access is denied the write has the better error.
            if (failure.kind() == Failure.Kind.UNAVAILABLE) {
                throw failure;
            }
            return false;
        }
    }

    private List<Descriptor> missingBlobs(Artifact artifact) {
        Map<Digest, Descriptor> blobs = new LinkedHashMap<>();
        artifact.images()
                .forEach(image -> image.manifest().blobs().forEach(blob -> blobs.putIfAbsent(blob.digest(), blob)));
        return Parallel.filter(blobs.values(), blob -> !destination.store().has(blob));
    }

    private String name(Version version) {
        return destination.store().repository().at(version).toString();
    }
}
