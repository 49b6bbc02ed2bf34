package dev.fpub.store;

import dev.fpub.oci.Repository;
import dev.fpub.oci.Stores;

/** The rights that a token is asked for. A writer reads with its push token, since Quay cannot widen one later. */
record Scope(Repository repository, Stores.Access access) {
    boolean writes() {
        return access == Stores.Access.WRITE;
    }

    @Override
    public String toString() {
        return "repository:" + repository.path() + (writes() ? ":pull,push" : ":pull");
    }
}
