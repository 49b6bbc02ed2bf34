package dev.fpub.publishing.publish;

import dev.fpub.registry.oci.Reference;
import dev.fpub.registry.oci.Repository;
import java.util.List;

/**
 * An artifact as a run left it.
 *
 * @param tags the tags that point at the artifact afterwards
 * @param changed whether the run wrote anything for it
 */
public record Outcome(
        Repository repository, ArtifactSummary artifact, List<String> tags, List<TagMove> moves, boolean changed) {
    public Reference reference() {
        return repository.at(artifact.digest());
    }

    public List<TagMove> heldTags() {
        return moves.stream().filter(TagMove::isHeld).toList();
    }

    Outcome asChanged() {
        return new Outcome(repository, artifact, tags, moves, true);
    }
}
