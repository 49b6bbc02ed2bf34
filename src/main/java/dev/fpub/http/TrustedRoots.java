package dev.fpub.http;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.fpub.files.Content;
import dev.fpub.problem.Failure;
import dev.fpub.problem.Location;
import dev.fpub.tasks.Lazy;
import dev.fpub.tasks.Memo;
import dev.fpub.tasks.Task;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509ExtendedTrustManager;
import org.jspecify.annotations.Nullable;

/**
 * Trusts the authorities of {@code --ca-file}, of the system and of Java, and leaves every check to the JDK's own trust
 * manager. Parsing some 150 roots would take longer than a small push, so only those that a chain names are parsed.
 */
final class TrustedRoots extends X509ExtendedTrustManager {
    /** Where Debian, Fedora, SUSE and macOS keep the system's roots. */
    private static final List<String> SYSTEM_FILES = List.of(
            "/etc/ssl/certs/ca-certificates.crt",
            "/etc/pki/tls/certs/ca-bundle.crt",
            "/etc/ssl/ca-bundle.pem",
            "/etc/ssl/cert.pem");

    private static final String BEGIN = "-----BEGIN CERTIFICATE-----";

    /** Each root's DER, one character for each byte. */
    private final Task<List<String>> encoded;

    private final Memo<List<X509Certificate>, List<X509ExtendedTrustManager>> named = new Memo<>(this::managersFor);
    private final Lazy<X509ExtendedTrustManager> javas = new Lazy<>(() -> manager(null));

    TrustedRoots(Optional<Path> caFile, Map<String, String> environment) {
        List<String> given = caFile.map(TrustedRoots::readGiven).orElse(List.of());
        // A trust store that is named to Java is meant to be the only one.
        Stream<String> system = System.getProperty("javax.net.ssl.trustStore") != null
                ? Stream.empty()
                : Stream.concat(Stream.ofNullable(environment.get("SSL_CERT_FILE")), SYSTEM_FILES.stream());
        this.encoded = Task.start(() -> Stream.concat(
                        given.stream(),
                        system.map(Path::of)
                                .filter(file -> Files.isRegularFile(file) && Files.isReadable(file))
                                .limit(1)
                                .flatMap(file -> read(file).stream()))
                .toList());
    }

    private static List<String> readGiven(Path file) {
        Failure noCertificate = Failure.usage(
                Location.of(file),
                "the file holds no certificate",
                "Give --ca-file the authority's certificate in PEM form.");
        List<String> certificates = new ArrayList<>();
        try (InputStream in = Content.of(file).open()) {
            for (var certificate : CertificateFactory.getInstance("X.509").generateCertificates(in)) {
                certificates.add(new String(certificate.getEncoded(), ISO_8859_1));
            }
        } catch (CertificateException | IOException e) {
            throw noCertificate.causedBy(e);
        }
        if (certificates.isEmpty()) {
            throw noCertificate;
        }
        return certificates;
    }

    private static List<String> read(Path file) {
        String text = new String(Content.of(file).readDocument(), ISO_8859_1);
        List<String> certificates = new ArrayList<>();
        for (int start = text.indexOf(BEGIN); start >= 0; start = text.indexOf(BEGIN, start + 1)) {
            int body = start + BEGIN.length();
            try {
                certificates.add(new String(
                        Base64.getMimeDecoder().decode(text.substring(body, Math.max(body, text.indexOf('-', body)))),
                        ISO_8859_1));
            } catch (IllegalArgumentException malformed) {
                // The file's other roots still count.
            }
        }
        return certificates;
    }

    /** A manager for the roots that have the name of one of the chain's issuers, if there are any. */
    private List<X509ExtendedTrustManager> managersFor(List<X509Certificate> chain) {
        List<String> names = chain.stream()
                .flatMap(certificate ->
                        Stream.of(certificate.getIssuerX500Principal(), certificate.getSubjectX500Principal()))
                .map(name -> new String(name.getEncoded(), ISO_8859_1))
                .toList();
        try {
            KeyStore store = KeyStore.getInstance("JKS");
            store.load(null, null);
            for (String root : encoded.join().stream()
                    .filter(each -> names.stream().anyMatch(each::contains))
                    .toList()) {
                store.setCertificateEntry(
                        "root-" + store.size(),
                        CertificateFactory.getInstance("X.509")
                                .generateCertificate(new ByteArrayInputStream(root.getBytes(ISO_8859_1))));
            }
            return store.size() == 0 ? List.of() : List.of(manager(store));
        } catch (GeneralSecurityException | IOException unusable) {
            return List.of();
        }
    }

    private static X509ExtendedTrustManager manager(@Nullable KeyStore store) {
        try {
            TrustManagerFactory factory = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
            factory.init(store);
            return (X509ExtendedTrustManager) factory.getTrustManagers()[0];
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException(e);
        }
    }

    @Override
    public void checkServerTrusted(X509Certificate[] chain, String algorithm, SSLEngine engine)
            throws CertificateException {
        CertificateException refusal = null;
        for (X509ExtendedTrustManager manager : named.get(List.of(chain))) {
            try {
                manager.checkServerTrusted(chain, algorithm, engine);
                return;
            } catch (CertificateException e) {
                refusal = e;
            }
        }
        try {
            javas.get().checkServerTrusted(chain, algorithm, engine);
        } catch (CertificateException unknownToJava) {
            throw refusal == null ? unknownToJava : refusal;
        }
    }

    @Override
    public void checkServerTrusted(X509Certificate[] chain, String algorithm, Socket socket)
            throws CertificateException {
        throw unused();
    }

    @Override
    public void checkServerTrusted(X509Certificate[] chain, String algorithm) throws CertificateException {
        throw unused();
    }

    @Override
    public void checkClientTrusted(X509Certificate[] chain, String algorithm, SSLEngine engine)
            throws CertificateException {
        throw unused();
    }

    @Override
    public void checkClientTrusted(X509Certificate[] chain, String algorithm, Socket socket)
            throws CertificateException {
        throw unused();
    }

    @Override
    public void checkClientTrusted(X509Certificate[] chain, String algorithm) throws CertificateException {
        throw unused();
    }

    @Override
    public X509Certificate[] getAcceptedIssuers() {
        return new X509Certificate[0];
    }

    private static CertificateException unused() {
        return new CertificateException("fpub is only ever a client, through an SSLEngine");
    }
}
