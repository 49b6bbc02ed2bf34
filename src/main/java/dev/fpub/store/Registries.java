package dev.fpub.store;

import dev.fpub.credentials.Keychain;
import dev.fpub.http.Http;
import dev.fpub.oci.Repository;
import dev.fpub.oci.Store;
import dev.fpub.oci.Stores;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/** Opens repositories in registries. What a host has asked for, and the tokens it gave, are shared between them. */
public final class Registries implements Stores {
    private record Key(String host, boolean anonymous) {}

    private final Http http;
    private final Keychain keychain;
    private final Map<Key, RegistrySession> sessions = new ConcurrentHashMap<>();

    private final RecentWrites written = new RecentWrites();

    public Registries(Http http, Keychain keychain) {
        this.http = http;
        this.keychain = keychain;
    }

    @Override
    public Store open(Repository repository, Access access) {
        RegistrySession session = sessions.computeIfAbsent(
                new Key(repository.host(), access == Access.ANONYMOUS),
                key -> new RegistrySession(
                        http, key.host(), () -> key.anonymous() ? Optional.empty() : keychain.find(key.host())));
        return new RegistryStore(session, new Scope(repository, access, ""), written);
    }
}
