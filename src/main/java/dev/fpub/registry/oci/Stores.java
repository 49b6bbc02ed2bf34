package dev.fpub.registry.oci;

/** A set of repositories: registries, or a folder of layouts. Opening one is cheap and contacts nobody. */
public interface Stores {
    /** The rights to ask a registry for. */
    enum Access {
        /** Reads with no credentials, as a user of a public artifact does. */
        ANONYMOUS,
        READ,
        WRITE;

        public static Access toPublish(boolean dryRun) {
            return dryRun ? READ : WRITE;
        }
    }

    Store open(Repository repository, Access access);

    default Store toRead(Repository repository) {
        return open(repository, Access.READ);
    }

    /** Connects to a registry before it is known which of its repositories are needed, where that takes time. */
    default void connect(String host, Access access) {}
}
