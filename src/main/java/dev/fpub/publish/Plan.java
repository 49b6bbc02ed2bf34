package dev.fpub.publish;

import dev.fpub.artifact.Artifact;
import dev.fpub.artifact.Version;
import dev.fpub.oci.Store;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** All that publishing one artifact will write. A dry run prints this and stops. */
public record Plan(
        TagReader destination,
        TagState before,
        Artifact artifact,
        Version version,
        MissingParts missing,
        List<TagMove> moves,
        boolean force) {
    public Store store() {
        return destination.store();
    }

    /** What will be true afterwards, if no other run comes between. */
    public Outcome outcome() {
        return outcome(moves);
    }

    Outcome outcome(List<TagMove> made) {
        Set<String> tags = new LinkedHashSet<>();
        made.stream().filter(move -> !move.isHeld()).forEach(move -> tags.add(move.tag()));
        tags.addAll(before.tagsOn(artifact.digest()));
        boolean changed =
                !missing.equals(MissingParts.NOTHING) || moves.stream().anyMatch(TagMove::isWritten);
        return new Outcome(
                artifact.config().name(),
                artifact.type(),
                version,
                store().repository(),
                artifact.digest(),
                Tags.inOrder(tags, version),
                made,
                changed);
    }
}
