package dev.fpub.registry.signing;

import java.io.ByteArrayInputStream;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.util.Collection;
import java.util.List;
import java.util.regex.Pattern;

/**
 * Recognises a keyless signer by the name in a signature's certificate. That only spares a second signature: nothing is
 * trusted on this basis, so the certificate's chain is not checked.
 */
public record CertificateIdentity(Pattern subject) implements Identity {
    @Override
    public boolean made(Signature signature) {
        return namesIn(signature).stream()
                .anyMatch(name -> subject.matcher(name).find());
    }

    /** The names that a signature's certificate claims. One that was made with a key has none. */
    public static List<String> namesIn(Signature signature) {
        try {
            X509Certificate certificate = (X509Certificate) CertificateFactory.getInstance("X.509")
                    .generateCertificate(new ByteArrayInputStream(signature.certificate()));
            Collection<List<?>> names = certificate.getSubjectAlternativeNames();
            return names == null
                    ? List.of()
                    : names.stream().map(name -> String.valueOf(name.get(1))).toList();
        } catch (CertificateException noCertificate) {
            return List.of();
        }
    }

    /** Text as a pattern that both Java and Go read as that text. */
    public static String escaped(String text) {
        return text.replaceAll("[\\\\.+*?()|\\[\\]{}^$]", "\\\\$0");
    }
}
