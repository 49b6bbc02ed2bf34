package dev.fpub.publishing.publish;

import dev.fpub.base.version.Version;
import dev.fpub.registry.oci.Reference;
import dev.fpub.registry.oci.Repository;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * All that publishing one artifact will write, as data: it holds no connection. {@link Publisher} applies it, and a dry
 * run only shows it.
 *
 * @param before the repository's tags when the plan was made
 */
public record Plan(
        Repository repository,
        ArtifactSummary artifact,
        TagState before,
        MissingParts missing,
        BlobOrigin origin,
        List<TagMove> moves,
        boolean force) {
    public Version version() {
        return artifact.version();
    }

    /** What will be true once the plan is applied, if no other run comes between. */
    public Outcome outcome() {
        return outcome(moves);
    }

    /** Whether the repository has a {@code latest} once the plan is applied. */
    public boolean leavesLatest() {
        return before.tags().contains(Reference.LATEST) || outcome().tags().contains(Reference.LATEST);
    }

    Outcome outcome(List<TagMove> made) {
        Set<String> tags = new LinkedHashSet<>();
        made.stream().filter(move -> !move.isHeld()).forEach(move -> tags.add(move.tag()));
        tags.addAll(before.tagsOn(artifact.digest()));
        boolean changed =
                !missing.equals(MissingParts.NOTHING) || moves.stream().anyMatch(TagMove::isWritten);
        return new Outcome(repository, artifact, Tags.inOrder(tags, version()), made, changed);
    }
}
