package dev.fpub.registry.http;

import dev.fpub.base.files.Content;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Location;
import dev.fpub.base.tasks.Memo;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509TrustManager;

/** The certificate authorities that fpub trusts: those of {@code --ca-file}, of the system and of Java. */
final class TrustedRoots {
    /** Where Debian, Fedora, SUSE and macOS keep the system's roots. As in Go, SSL_CERT_FILE takes their place. */
    private static final List<String> SYSTEM_FILES = List.of(
            "/etc/ssl/certs/ca-certificates.crt",
            "/etc/pki/tls/certs/ca-bundle.crt",
            "/etc/ssl/ca-bundle.pem",
            "/etc/ssl/cert.pem");

    /** Parsing the system's roots is slow, and the Action runs two commands in one process. */
    private static final Memo<Path, List<Certificate>> PARSED = new Memo<>(TrustedRoots::read);

    private TrustedRoots() {}

    static List<Certificate> read(Path file) {
        Failure noCertificate = Failure.usage(
                Location.of(file), "the file holds no certificate", "Give the authority's certificate in PEM form.");
        // The factory reads byte by byte.
        try (InputStream in = new BufferedInputStream(Content.of(file).open())) {
            return Optional.of(List.<Certificate>copyOf(
                            CertificateFactory.getInstance("X.509").generateCertificates(in)))
                    .filter(found -> !found.isEmpty())
                    .orElseThrow(() -> noCertificate);
        } catch (CertificateException | IOException e) {
            throw noCertificate.causedBy(e);
        }
    }

    static SSLContext context(List<Certificate> given, Map<String, String> environment) {
        try {
            // The default context presents the client certificate that Java has been given, if any.
            if (System.getProperty("javax.net.ssl.keyStore") != null && given.isEmpty()) {
                return SSLContext.getDefault();
            }
            TrustManagerFactory factory = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
            factory.init((KeyStore) null);
            List<Certificate> roots =
                    new ArrayList<>(List.of(((X509TrustManager) factory.getTrustManagers()[0]).getAcceptedIssuers()));
            roots.addAll(given);
            roots.addAll(ofSystem(environment));
            KeyStore store = KeyStore.getInstance("JKS");
            store.load(null, null);
            for (Certificate root : roots) {
                store.setCertificateEntry("root-" + store.size(), root);
            }
            factory.init(store);
            SSLContext context = SSLContext.getInstance("TLS");
            context.init(null, factory.getTrustManagers(), null);
            return context;
        } catch (GeneralSecurityException | IOException e) {
            throw Failure.usage(
                            "Java cannot set TLS up: " + e.getMessage(),
                            "Check the javax.net.ssl properties in JAVA_TOOL_OPTIONS.")
                    .causedBy(e);
        }
    }

    /** A trust store that is named to Java is meant to be the only one. */
    private static List<Certificate> ofSystem(Map<String, String> environment) {
        return System.getProperty("javax.net.ssl.trustStore") != null
                ? List.of()
                : Stream.concat(Stream.ofNullable(environment.get("SSL_CERT_FILE")), SYSTEM_FILES.stream())
                        .map(Path::of)
                        .filter(file -> Files.isReadable(file)
                                && Files.isRegularFile(file)
                                && file.toFile().length() > 0)
                        .findFirst()
                        .map(PARSED::get)
                        .orElse(List.of());
    }
}
