package dev.fpub.registry.credentials;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.tasks.Memo;
import dev.fpub.registry.oci.Hosts;
import dev.fpub.registry.oci.Repository;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;

/**
 * Finds the credential for a registry, from each source in the documented order. A login given by flag or by
 * {@code FPUB_USERNAME} names no registry, so it is used only by a keychain from {@link #withLoginFor}.
 */
public final class Keychain {
    private final Optional<Credential> login;
    private final Optional<String> loginHost;
    private final Memo<Repository, Optional<Credential>> stored;

    private Keychain(
            Optional<Credential> login, Optional<String> loginHost, Memo<Repository, Optional<Credential>> stored) {
        this.login = login;
        this.loginHost = loginHost;
        this.stored = stored;
    }

    /** {@code ciLogins} are the last resort: what a CI job is given for its own registry, by host. */
    public static Keychain of(
            Optional<Credential> fromFlags,
            Optional<Path> falcoctlConfig,
            Map<String, String> environment,
            Map<String, Credential> ciLogins) {
        Optional<Credential> login = fromFlags.or(() -> fromVariables(environment));
        FalcoctlLogins falcoctl = FalcoctlLogins.read(falcoctlConfig, environment);
        DockerLogins docker = new DockerLogins(environment);
        Memo<String, Optional<Credential>> ofFalcoctl = new Memo<>(falcoctl::find);
        return new Keychain(login, Optional.empty(), new Memo<>(repository -> {
            String host = Hosts.canonical(repository.host());
            return ofFalcoctl
                    .get(host)
                    .or(() -> docker.find(repository, falcoctl.dockerConfig()))
                    .or(() -> docker.findPodmans(repository))
                    .or(() -> Optional.ofNullable(ciLogins.get(host)));
        }));
    }

    /** A keychain that offers the login without a registry to this host, and to no other. */
    public Keychain withLoginFor(String host) {
        return new Keychain(login, Optional.of(Hosts.canonical(host)), stored);
    }

    public Optional<Credential> find(Repository repository) {
        String host = Hosts.canonical(repository.host());
        return login.filter(given -> loginHost.equals(Optional.of(host))).or(() -> stored.get(repository));
    }

    private static Optional<Credential> fromVariables(Map<String, String> environment) {
        String user = environment.getOrDefault("FPUB_USERNAME", "");
        String password = environment.getOrDefault("FPUB_PASSWORD", "");
        if (user.isEmpty() != password.isEmpty()) {
            throw Failure.usage(
                    user.isEmpty()
                            ? "FPUB_PASSWORD is set without FPUB_USERNAME"
                            : "FPUB_USERNAME is set without FPUB_PASSWORD",
                    "Set both, or neither.");
        }
        return user.isEmpty()
                ? Optional.empty()
                : Optional.of(Credential.password(user, password, "FPUB_USERNAME and FPUB_PASSWORD"));
    }
}
