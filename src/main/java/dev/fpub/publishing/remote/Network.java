package dev.fpub.publishing.remote;

import dev.fpub.registry.credentials.Keychain;
import dev.fpub.registry.http.Http;
import dev.fpub.registry.http.HttpSettings;
import dev.fpub.registry.oci.Repository;
import dev.fpub.registry.oci.Store;
import dev.fpub.registry.oci.Stores;
import dev.fpub.registry.store.Layouts;
import dev.fpub.registry.store.Registries;
import java.nio.file.Path;
import java.util.Optional;

/**
 * The registries and documents that a command can reach.
 *
 * @param layout a folder of OCI layouts that stands in for all registries
 */
public record Network(Http http, HttpSettings settings, Keychain keychain, Optional<Path> layout, Documents documents) {
    /** The stores for a job about the given registry, which alone is offered a login that names no registry. */
    public Stores storesFor(String host) {
        return layout.<Stores>map(Layouts::new).orElseGet(() -> new Registries(http, keychain.withLoginFor(host)));
    }

    public Store open(Repository repository, Stores.Access access) {
        return storesFor(repository.host()).open(repository, access);
    }

    public Network withLayout(Path root) {
        return new Network(http, settings, keychain, Optional.of(root), documents);
    }

    /** Starts building the HTTP clients, which takes a while, so that the files can be read meanwhile. */
    public void prepare(Stores.Access access) {
        if (layout.isEmpty() && access == Stores.Access.WRITE) {
            http.prepareToWrite();
        } else if (layout.isEmpty()) {
            http.prepareToRead();
        }
    }
}
