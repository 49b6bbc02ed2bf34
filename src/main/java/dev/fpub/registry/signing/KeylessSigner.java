package dev.fpub.registry.signing;

import dev.fpub.base.files.AtomicFile;
import dev.fpub.base.files.Content;
import dev.fpub.base.files.SharedFile;
import dev.fpub.base.files.Temporary;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.Location;
import dev.fpub.base.problem.Log;
import dev.fpub.base.tasks.Program;
import dev.fpub.base.yaml.Json;
import dev.fpub.registry.oci.Descriptor;
import dev.fpub.registry.oci.Reference;
import dev.fpub.registry.oci.Repository;
import dev.fpub.registry.oci.Store;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Has the cosign program sign with a short-lived certificate. From 3.1 on, cosign deprecates its own way to the tag
 * format, so it signs that format's payload as a blob, and fpub stores the result.
 */
public record KeylessSigner(
        Path cosign,
        Function<Repository, Map<String, String>> environmentFor,
        Function<String, List<String>> flagsForHost,
        @Override Identity identity,
        Log log)
        implements Signer {
    private static final Duration LIMIT = Duration.ofMinutes(10);

    @Override
    public void sign(Store store, Descriptor manifest, Signature.Format format) {
        Reference reference = store.repository().at(manifest.digest());
        if (format == Signature.Format.BUNDLE) {
            // cosign would not wait for a manifest that the registry has taken but does not show yet.
            store.manifest(manifest);
            run(
                    reference,
                    Stream.of(
                                    List.of("sign", "--yes"),
                                    flagsForHost.apply(store.repository().host()),
                                    List.of(reference.toString()))
                            .flatMap(List::stream));
            return;
        }

        TagFormat tagFormat = new TagFormat(store, manifest.digest());
        try (Temporary scratch = Temporary.folder()) {
            Path payload = scratch.path().resolve("payload");
            Path bundle = scratch.path().resolve("bundle");
            AtomicFile.replace(payload, Content.of(tagFormat.payload()));
            // Sigstore's signing config may choose a log whose entries the tag format cannot hold.
            run(
                    reference,
                    Stream.of(
                            "sign-blob",
                            "--yes",
                            "--use-signing-config=false",
                            "--bundle",
                            bundle.toString(),
                            payload.toString()));
            if (!tagFormat.addFrom(Json.parseOrEmpty(SharedFile.read(bundle).orElse(new byte[0])))) {
                log.finding(FindingId.SIGNATURE_ONE_FORMAT.at(
                        Location.NOWHERE,
                        "cosign gave no certificate or no signed timestamp of the transparency log for " + reference
                                + ", so it has no signature that falcoctl before 0.12 reads",
                        "Use cosign 3, or sign with a key."));
            }
        }
    }

    private void run(Reference reference, Stream<String> arguments) {
        Map<String, String> environment = environmentFor.apply(reference.repository());
        Program.Outcome outcome = new Program(
                        Stream.concat(Stream.of(cosign.toString()), arguments).toList(),
                        environment,
                        Path.of(""),
                        LIMIT)
                .run("");
        if (!outcome.succeeded()) {

            throw Failure.unavailable(
                    "cosign could not sign " + reference + ": " + complaint(outcome, environment),
                    "Use cosign 3 or later. In GitHub Actions, give the job `permissions: id-token: write`.");
        }
    }

    /** What cosign has said, without the login that it was given. */
    public static String complaint(Program.Outcome outcome, Map<String, String> environment) {
        String complaint = outcome.complaint();
        for (String variable : List.of("COSIGN_REGISTRY_PASSWORD", "COSIGN_REGISTRY_TOKEN")) {
            String secret = environment.getOrDefault(variable, "");
            complaint = secret.isEmpty() ? complaint : complaint.replace(secret, "***");
        }
        return complaint;
    }
}
