package dev.fpub.http;

import dev.fpub.files.Content;
import dev.fpub.problem.Failure;
import dev.fpub.problem.Location;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509TrustManager;
import org.jspecify.annotations.Nullable;

/** The system's root certificates together with those of {@code --ca-file}. */
record TrustedRoots(List<Certificate> certificates) {
    static TrustedRoots including(Path caFile) {
        List<Certificate> certificates = new ArrayList<>();
        Failure noCertificate = Failure.usage(
                Location.of(caFile),
                "the file holds no certificate",
                "Give --ca-file the authority's certificate in PEM form.");
        try (InputStream in = Content.of(caFile).open()) {
            certificates.addAll(CertificateFactory.getInstance("X.509").generateCertificates(in));
        } catch (CertificateException | IOException e) {
            throw noCertificate.causedBy(e);
        }
        if (certificates.isEmpty()) {
            throw noCertificate;
        }
        try {
            certificates.addAll(
                    List.of(((X509TrustManager) trustManagers(null).getTrustManagers()[0]).getAcceptedIssuers()));
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException(e);
        }
        return new TrustedRoots(certificates);
    }

    SSLContext context() {
        try {
            KeyStore store = KeyStore.getInstance("JKS");
            store.load(null, null);
            for (Certificate certificate : certificates) {
                store.setCertificateEntry("root-" + store.size(), certificate);
            }
            SSLContext context = SSLContext.getInstance("TLS");
            context.init(null, trustManagers(store).getTrustManagers(), null);
            return context;
        } catch (GeneralSecurityException | IOException e) {
            throw new IllegalStateException(e);
        }
    }

    /** All the roots as PEM text, since oras-java takes them only in that form and then trusts no others. */
    String pem() {
        StringBuilder pem = new StringBuilder();
        try {
            for (Certificate certificate : certificates) {
                pem.append("-----BEGIN CERTIFICATE-----\n")
                        .append(Base64.getMimeEncoder().encodeToString(certificate.getEncoded()))
                        .append("\n-----END CERTIFICATE-----\n");
            }
        } catch (CertificateException e) {
            throw new IllegalStateException(e);
        }
        return pem.toString();
    }

    private static TrustManagerFactory trustManagers(@Nullable KeyStore store) throws GeneralSecurityException {
        TrustManagerFactory factory = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
        factory.init(store);
        return factory;
    }
}
