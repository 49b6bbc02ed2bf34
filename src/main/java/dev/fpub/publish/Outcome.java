package dev.fpub.publish;

import dev.fpub.artifact.ArtifactType;
import dev.fpub.artifact.Version;
import dev.fpub.oci.Digest;
import dev.fpub.oci.Reference;
import dev.fpub.oci.Repository;
import java.util.List;

/** An artifact as a run left it. {@code tags} point at the digest. */
public record Outcome(
        String name,
        ArtifactType type,
        Version version,
        Repository repository,
        Digest digest,
        List<String> tags,
        List<TagMove> moves,
        boolean changed) {
    public Reference reference() {
        return repository.at(digest);
    }

    public List<TagMove> heldTags() {
        return moves.stream().filter(TagMove::isHeld).toList();
    }

    public Outcome changedIf(boolean wroteMore) {
        return new Outcome(name, type, version, repository, digest, tags, moves, changed || wroteMore);
    }
}
