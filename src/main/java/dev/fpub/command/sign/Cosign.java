package dev.fpub.command.sign;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Log;
import dev.fpub.base.tasks.Program;
import dev.fpub.publishing.remote.Network;
import dev.fpub.registry.credentials.Credential;
import dev.fpub.registry.oci.Reference;
import dev.fpub.registry.oci.Repository;
import dev.fpub.registry.signing.Identity;
import dev.fpub.registry.signing.KeylessSigner;
import dev.fpub.registry.signing.Signature;
import dev.fpub.registry.signing.Signer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Sets the cosign program up to reach registries as fpub does: with the same logins, certificates and plain hosts.
 *
 * @param loginHost the registry that a login without a host is for
 */
public record Cosign(Network network, String loginHost) {
    private static final Duration LIMIT = Duration.ofMinutes(5);

    /** cosign's exit codes for an artifact with no signature, with none that fits, and with no certificate. */
    private static final Set<Integer> REFUSALS = Set.of(10, 12, 13);

    /**
     * Why cosign refuses an artifact's signatures, or empty if it accepts one. It throws if cosign gave no answer.
     *
     * @param demanded the {@code signature.cosign} of an index's entry
     */
    public Optional<String> refusal(Reference reference, Map<String, String> demanded, Signature.Format format) {
        String waive = "To go on without this check, add --ignore signature-unchecked.";
        if (network.layout().isPresent()) {
            throw Failure.unavailable(
                    "that takes cosign, which cannot read a layout", "Verify it in a registry. " + waive);
        }
        Path program = Program.find("cosign", network.settings().environment())
                .orElseThrow(() -> Failure.unavailable(
                        "that takes cosign, which is not on the PATH", "Install cosign 3 or later. " + waive));
        String host = reference.repository().host();
        List<String> command = new ArrayList<>(List.of(program.toString(), "verify"));
        demanded.forEach((key, value) -> {
            // falcoctl passes on all of these but the workflow.
            if (!key.equals("certificate-github-workflow")) {
                command.add("--" + (key.equals("ignore-tlog") ? "insecure-ignore-tlog" : key) + "=" + value);
            }
        });
        if (format == Signature.Format.TAG) {
            command.add("--new-bundle-format=false");
        }
        command.addAll(flags(host));
        command.add(reference.toString());
        Map<String, String> environment = environment(reference.repository());
        Program.Outcome outcome =
                new Program(command, environment, network.documents().directory(), LIMIT).run("");
        String complaint = KeylessSigner.complaint(outcome, environment);
        if (outcome.succeeded()) {
            return Optional.empty();
        }
        if (REFUSALS.contains(outcome.exitCode())
                || complaint.matches("(?s).*no matching (signatures|attestations).*")) {
            return Optional.of(complaint);
        }
        throw Failure.unavailable(
                "cosign failed: " + complaint, "Run this where cosign can reach Sigstore and the registry. " + waive);
    }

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
    private Map<String, String> environment(Repository repository) {
        Map<String, String> variables = new HashMap<>(network.settings().environment());
        network.keychain()
                .withLoginFor(loginHost)
                .find(repository)
                .filter(login -> login.kind() == Credential.Kind.PASSWORD)
                .ifPresent(login -> variables.putAll(
                        Map.of("COSIGN_REGISTRY_USERNAME", login.user(), "COSIGN_REGISTRY_PASSWORD", login.secret())));
        return variables;
    }
}
