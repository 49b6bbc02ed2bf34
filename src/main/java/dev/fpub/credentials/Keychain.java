package dev.fpub.credentials;

import dev.fpub.problem.Failure;
import dev.fpub.tasks.Memo;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;

/**
 * Every source of credentials, in the documented order. A login given by flag or by {@code FPUB_USERNAME} names no
 * registry, so it is offered only to the one that the command is {@linkplain #aimAt aimed at}.
 */
public final class Keychain {
    private final Map<String, String> environment;
    private final Optional<Credential> login;
    private final FalcoctlLogins falcoctl;
    private final Memo<String, Optional<Credential>> stored = new Memo<>(this::findStored);
    private final AtomicReference<String> target = new AtomicReference<>("");

    public Keychain(Optional<Credential> fromFlags, Optional<Path> falcoctlConfig, Map<String, String> environment) {
        this.environment = environment;
        this.login = fromFlags.or(() -> fromVariables(environment));
        this.falcoctl = FalcoctlLogins.read(falcoctlConfig, environment);
    }

    public void aimAt(String host) {
        target.set(Hosts.canonical(host));
    }

    public Optional<Credential> find(String registry) {
        String host = Hosts.canonical(registry);
        return login.filter(given -> host.equals(target.get())).or(() -> stored.get(host));
    }

    private Optional<Credential> findStored(String host) {
        return falcoctl.find(host)
                .or(() -> DockerLogins.find(host, falcoctl.dockerConfig(), environment))
                .or(() -> gitHubToken(host));
    }

    private Optional<Credential> gitHubToken(String host) {
        String token = environment.getOrDefault("GITHUB_TOKEN", "");
        return host.equals(Hosts.GHCR) && !token.isEmpty()
                ? Optional.of(Credential.password(
                        environment.getOrDefault("GITHUB_ACTOR", "x-access-token"), token, "GITHUB_TOKEN"))
                : Optional.empty();
    }

    private static Optional<Credential> fromVariables(Map<String, String> environment) {
        String user = environment.getOrDefault("FPUB_USERNAME", "");
        String password = environment.getOrDefault("FPUB_PASSWORD", "");
        if (user.isEmpty() != password.isEmpty()) {
            throw Failure.usage(
                    (user.isEmpty()
                            ? "FPUB_PASSWORD is set without FPUB_USERNAME"
                            : "FPUB_USERNAME is set without FPUB_PASSWORD"),
                    "Set both, or neither.");
        }
        return user.isEmpty()
                ? Optional.empty()
                : Optional.of(Credential.password(user, password, "FPUB_USERNAME and FPUB_PASSWORD"));
    }
}
