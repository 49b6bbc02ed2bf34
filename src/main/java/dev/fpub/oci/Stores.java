package dev.fpub.oci;

/** Opens repositories. Opening is cheap and contacts nobody. */
public interface Stores {
    /** The rights to ask a registry for. */
    enum Access {
        /** Reads with no credentials, as a user of a public artifact does. */
        ANONYMOUS,
        READ,
        WRITE
    }

    Store open(Repository repository, Access access);
}
