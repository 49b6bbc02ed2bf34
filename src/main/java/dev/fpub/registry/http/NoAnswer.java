package dev.fpub.registry.http;

import dev.fpub.base.problem.Failure;
import java.net.ConnectException;
import java.net.http.HttpTimeoutException;
import java.nio.channels.UnresolvedAddressException;
import java.security.cert.CertificateException;
import java.util.Objects;
import java.util.stream.Stream;
import javax.net.ssl.SSLException;

/** An exchange that ended without a whole response. */
final class NoAnswer extends RuntimeException {
    private final String request;

    NoAnswer(Request request, Throwable cause) {
        super(cause);
        this.request = request.toString();
    }

    boolean isStall() {
        return caused(HttpTimeoutException.class);
    }

    /**
     * Whether another try is pointless, as it is for a name that does not resolve or a certificate that is not trusted.
     */
    boolean isPermanent() {
        return caused(UnresolvedAddressException.class) || caused(CertificateException.class) || speaksNoTls();
    }

    Failure asFailure() {
        String fix;
        String reason = causes().map(Throwable::getMessage)
                .filter(Objects::nonNull)
                .reduce((outer, inner) -> inner)
                .orElse("the connection was closed");
        if (caused(UnresolvedAddressException.class)) {
            reason = "the host name does not resolve";
            fix = "Check the registry's name, the network and HTTPS_PROXY.";
        } else if (caused(CertificateException.class)) {
            reason = "the server's certificate is not trusted (" + reason + ")";
            fix = "Check the host name. For a private authority, give its certificate with --ca-file.";
        } else if (isStall()) {
            reason = "timed out (" + reason + ")";
            fix = "Run the command again, which is safe, or raise --timeout.";
        } else if (caused(SSLException.class)) {
            fix = "If the registry has no TLS, add --plain-http.";
        } else if (caused(ConnectException.class)) {
            reason = "cannot connect";
            fix = "Check the host and port, that the registry is running, and HTTPS_PROXY.";
        } else {
            fix = "Run the command again, which is safe.";
        }
        return Failure.unavailable(request + " failed: " + reason, fix).causedBy(this);
    }

    private boolean speaksNoTls() {
        return causes().anyMatch(cause -> cause instanceof SSLException
                && String.valueOf(cause.getMessage()).contains("plaintext"));
    }

    private boolean caused(Class<? extends Throwable> kind) {
        return causes().anyMatch(kind::isInstance);
    }

    private Stream<Throwable> causes() {
        return Stream.iterate(getCause(), Objects::nonNull, Throwable::getCause);
    }
}
