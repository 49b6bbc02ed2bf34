package dev.fpub.command.sign;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Log;
import dev.fpub.base.tasks.Program;
import dev.fpub.publishing.remote.Network;
import dev.fpub.registry.credentials.Credential;
import dev.fpub.registry.signing.Identity;
import dev.fpub.registry.signing.KeylessSigner;
import dev.fpub.registry.signing.Signer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Sets the cosign program up to reach registries as fpub does: with the same logins, certificates and plain hosts.
 *
 * @param loginHost the registry that a login without a host is for
 */
record Cosign(Network network, String loginHost) {
    Signer signer(Identity identity, Log log) {
        if (network.layout().isPresent()) {
            throw Failure.usage("cosign cannot sign in a layout", "Sign with a key, or push to a registry.");
        }
        Path program = Program.find("cosign", network.settings().environment())
                .orElseThrow(() -> Failure.usage(
                        "keyless signing needs cosign, which is not on the PATH",
                        "Install cosign 3 or later, or sign with a key."));
        return new KeylessSigner(program, this::environment, this::flags, identity, log);
    }

    private List<String> flags(String host) {
        List<String> flags =
                new ArrayList<>(network.http().isPlain(host) ? List.of("--allow-http-registry") : List.of());
        network.settings().caFile().ifPresent(file -> flags.add("--registry-cacert=" + file.toAbsolutePath()));
        return flags;
    }

    /** cosign reads its flags from variables too, which keeps the password off the command line and the disk. */
    private Map<String, String> environment(String host) {
        Map<String, String> variables = new HashMap<>(network.settings().environment());
        network.keychain()
                .withLoginFor(loginHost)
                .find(host)
                .filter(login -> login.kind() == Credential.Kind.PASSWORD)
                .ifPresent(login -> variables.putAll(
                        Map.of("COSIGN_REGISTRY_USERNAME", login.user(), "COSIGN_REGISTRY_PASSWORD", login.secret())));
        return variables;
    }
}
