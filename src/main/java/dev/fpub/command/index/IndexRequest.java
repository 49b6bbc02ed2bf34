package dev.fpub.command.index;

import dev.fpub.publishing.index.Metadata;
import dev.fpub.registry.oci.Reference;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/**
 * What {@code fpub index} is to change. With no reference, catalogue or removal, the project's entries are regenerated.
 *
 * @param only the project's artifacts to regenerate; none means all
 * @param metadata what flags say about the entries
 */
public record IndexRequest(
        List<Reference> references,
        Optional<FromCatalogue> catalogue,
        List<String> removals,
        boolean asIs,
        List<String> only,
        Metadata metadata,
        boolean offline) {
    /** A registry.yaml to take entries from, and the HOST/PATH below which its artifacts are published. */
    public record FromCatalogue(Path file, String base) {}
}
