package dev.fpub.cli;

import dev.fpub.credentials.Keychain;
import dev.fpub.http.Http;
import dev.fpub.http.HttpSettings;
import dev.fpub.oci.Repository;
import dev.fpub.oci.Store;
import dev.fpub.oci.Stores;
import dev.fpub.store.Documents;
import dev.fpub.store.Layouts;
import dev.fpub.store.Registries;
import java.nio.file.Path;
import java.util.Optional;

/** The stores and documents that a command can reach. */
record Network(Http http, HttpSettings settings, Keychain keychain, Optional<Path> layout, Documents documents) {
    /** For a command about the given registry, which alone is offered a login that names none. */
    Stores storesFor(String host) {
        keychain.aimAt(host);
        return stores(layout);
    }

    Stores stores(Optional<Path> layoutRoot) {
        return layoutRoot.<Stores>map(Layouts::new).orElseGet(() -> new Registries(http, keychain));
    }

    Store open(Repository repository, Stores.Access access) {
        return storesFor(repository.host()).open(repository, access);
    }

    /** Builds the HTTP clients while the files are read. */
    Network prepared(boolean writes) {
        if (layout.isEmpty()) {
            http.prepare(writes);
        }
        return this;
    }

    /** A dry run asks for no more rights than it uses. */
    static Stores.Access access(boolean dryRun) {
        return dryRun ? Stores.Access.READ : Stores.Access.WRITE;
    }
}
