package dev.fpub.publishing.startup;

import dev.fpub.base.problem.Location;
import dev.fpub.publishing.artifact.RulesName;
import dev.fpub.registry.oci.Repository;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** A project's artifacts that take the place of what the registry has: its work tree, or a release whose tags are about to move. */
public interface StandIns {
    StandIns NONE = (reference, repository, location) -> Optional.empty();

    /** {@code repository} says where the reference leads, which may take a download of an index. */
    Optional<Delivered> insteadOf(RulesName reference, Supplier<Optional<Repository>> repository, Location location);

    /** The rules that were lifted out of a deployment's own files, for a deployment that does not install them yet. */
    default List<Delivered> lifted() {
        return List.of();
    }
}
