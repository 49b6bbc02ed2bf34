package dev.fpub.publishing.publish;

import dev.fpub.base.tasks.Parallel;
import dev.fpub.base.tasks.Task;
import dev.fpub.publishing.artifact.Artifact;
import dev.fpub.registry.oci.Descriptor;
import dev.fpub.registry.oci.Digest;
import dev.fpub.registry.oci.Manifest;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The parts of an artifact that a store lacks. */
public record MissingParts(List<Descriptor> blobs, List<Manifest> children, Optional<Manifest> root) {
    public static final MissingParts NOTHING = new MissingParts(List.of(), List.of(), Optional.empty());

    /** Asks the store about every part at once. */
    public static MissingParts from(StoredParts store, Artifact artifact) {
        Map<Digest, Descriptor> blobs = new LinkedHashMap<>();
        artifact.images()
                .forEach(image -> image.manifest().blobs().forEach(blob -> blobs.putIfAbsent(blob.digest(), blob)));
        Task<List<Descriptor>> absentBlobs =
                Task.start(() -> Parallel.filter(blobs.values(), blob -> !store.has(blob)));

        Map<Digest, Manifest> manifests = new LinkedHashMap<>(Map.of(artifact.digest(), artifact.root()));
        artifact.images()
                .forEach(image -> manifests.putIfAbsent(image.manifest().digest(), image.manifest()));
        List<Manifest> absent = Parallel.filter(manifests.values(), manifest -> !store.has(manifest));
        return new MissingParts(
                absentBlobs.join(),
                absent.stream()
                        .filter(manifest -> !manifest.digest().equals(artifact.digest()))
                        .toList(),
                Optional.of(artifact.root()).filter(absent::contains));
    }

    public long bytes() {
        return blobs.stream().mapToLong(Descriptor::size).sum();
    }
}
