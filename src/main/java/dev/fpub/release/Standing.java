package dev.fpub.release;

import dev.fpub.artifact.Artifact;
import dev.fpub.artifact.Version;
import dev.fpub.oci.Reference;
import dev.fpub.oci.Store;
import dev.fpub.publish.Tags;
import dev.fpub.publish.YankReason;
import dev.fpub.signing.Signature;
import dev.fpub.tasks.Task;
import java.util.List;
import java.util.Optional;

/**
 * What a repository holds about an artifact, beside the artifact itself.
 *
 * @param reason why it was yanked, if its publisher has said
 * @param signatures those that name its digest. None is verified.
 */
public record Standing(boolean yanked, Optional<String> reason, List<Signature> signatures) {
    public static Standing of(Store store, Artifact artifact) {
        Task<List<Signature>> signatures = Task.start(() -> Signature.find(store, artifact.digest()));
        Optional<Version> yanked = artifact.config()
                .semantic()
                .filter(version -> Reference.isTag(Tags.yankMarker(version))
                        && store.manifest(Tags.yankMarker(version)).isPresent());
        return new Standing(
                yanked.isPresent(),
                yanked.flatMap(version -> YankReason.read(store, version)),
                signatures.join().stream()
                        .filter(signature -> signature.covers(artifact.digest()))
                        .toList());
    }
}
