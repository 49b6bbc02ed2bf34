package dev.fpub.registry.store;

import dev.fpub.registry.oci.Repository;
import dev.fpub.registry.oci.Store;
import dev.fpub.registry.oci.Stores;
import java.nio.file.Path;

/** A folder that stands in for all registries: one OCI layout for each repository, at {@code ROOT/<host>/<path>}. */
public record Layouts(Path root) implements Stores {
    @Override
    public Store open(Repository repository, Access access) {
        return new LayoutStore(repository, root.resolve(repository.host()).resolve(repository.path()));
    }
}
