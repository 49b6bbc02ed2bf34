package dev.fpub.signing;

import dev.fpub.oci.Manifest;
import dev.fpub.oci.Reference;
import dev.fpub.oci.Store;
import dev.fpub.problem.Failure;
import dev.fpub.tasks.Program;
import java.io.ByteArrayInputStream;
import java.nio.file.Path;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Has the cosign program sign with a short-lived certificate. {@code subject} matches the identity that the
 * certificate will have, where that is known.
 */
public record KeylessSigner(
        Path cosign,
        Function<String, Map<String, String>> environmentForHost,
        Function<String, List<String>> flagsForHost,
        Optional<Pattern> subject)
        implements Signer {
    private static final Duration LIMIT = Duration.ofMinutes(10);

    /** Only spares a second signature. Nothing is trusted on this basis, so the certificate's chain is not checked. */
    @Override
    public Identity identity() {
        return signature -> subject.isPresent()
                && names(signature.certificate())
                        .anyMatch(name -> subject.get().matcher(name).find());
    }

    @Override
    public void sign(Store store, Manifest root, Signature.Format format) {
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

    private static Stream<String> names(byte[] certificate) {
        try {
            X509Certificate parsed = (X509Certificate)
                    CertificateFactory.getInstance("X.509").generateCertificate(new ByteArrayInputStream(certificate));
            Collection<List<?>> names = parsed.getSubjectAlternativeNames();
            return names == null ? Stream.empty() : names.stream().map(name -> String.valueOf(name.get(1)));
        } catch (CertificateException none) {
            return Stream.empty();
        }
    }
}
