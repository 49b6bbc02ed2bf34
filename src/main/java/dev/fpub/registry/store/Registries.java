package dev.fpub.registry.store;

import dev.fpub.registry.credentials.Keychain;
import dev.fpub.registry.http.Http;
import dev.fpub.registry.oci.Repository;
import dev.fpub.registry.oci.Store;
import dev.fpub.registry.oci.Stores;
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
        return new RegistryStore(session(repository.host(), access), new Scope(repository, access, ""), written);
    }

    @Override
    public void connect(String host, Access access) {
        session(host, access).connect(access);
    }

    private RegistrySession session(String host, Access access) {
        return sessions.computeIfAbsent(
                new Key(host, access == Access.ANONYMOUS),
                key -> new RegistrySession(
                        http, host, repository -> key.anonymous() ? Optional.empty() : keychain.find(repository)));
    }
}
