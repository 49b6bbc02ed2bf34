package dev.fpub.command.inspect;

import dev.fpub.base.tasks.Task;
import dev.fpub.base.version.Version;
import dev.fpub.publishing.artifact.Artifact;
import dev.fpub.publishing.publish.Tags;
import dev.fpub.publishing.publish.YankReason;
import dev.fpub.registry.oci.Reference;
import dev.fpub.registry.oci.Store;
import dev.fpub.registry.signing.Signature;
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
