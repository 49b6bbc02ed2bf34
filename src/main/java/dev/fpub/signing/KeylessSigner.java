package dev.fpub.signing;

import dev.fpub.oci.Manifest;
import dev.fpub.oci.Reference;
import dev.fpub.oci.Store;
import dev.fpub.problem.Failure;
import dev.fpub.tasks.Program;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** Has the cosign program sign with a short-lived certificate. */
public record KeylessSigner(
        Path cosign,
        Function<String, Map<String, String>> environmentForHost,
        Function<String, List<String>> flagsForHost,
        @Override Identity identity)
        implements Signer {
    private static final Duration LIMIT = Duration.ofMinutes(10);

    @Override
    public void sign(Store store, Manifest root, Signature.Format format) {
        // cosign would not wait for a manifest that the registry has taken but does not show yet.
        store.manifest(root.descriptor());
        List<String> command = new ArrayList<>(List.of(cosign.toString(), "sign", "--yes"));
        // A signing config works only with bundles, and is cosign 3's default.
        command.addAll(
                format == Signature.Format.TAG
                        ? List.of("--new-bundle-format=false", "--use-signing-config=false")
                        : List.of("--new-bundle-format=true"));
        command.addAll(flagsForHost.apply(store.repository().host()));
        Reference reference = store.repository().at(root.digest());
        command.add(reference.toString());
        Map<String, String> environment =
                environmentForHost.apply(store.repository().host());
        Program.Outcome outcome = new Program(command, environment, Path.of(""), LIMIT).run("");
        if (!outcome.succeeded()) {
            String complaint = outcome.complaint();
            for (String variable : List.of("COSIGN_REGISTRY_PASSWORD", "COSIGN_REGISTRY_TOKEN")) {
                String secret = environment.getOrDefault(variable, "");
                complaint = secret.isEmpty() ? complaint : complaint.replace(secret, "***");
            }
            throw Failure.unavailable(
                    "cosign could not sign " + reference + ": " + complaint,
                    "Use cosign 3 or later. In GitHub Actions, give the job `permissions: id-token: write`.");
        }
    }
}
