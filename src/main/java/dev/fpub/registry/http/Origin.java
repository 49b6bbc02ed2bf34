package dev.fpub.registry.http;

import static java.util.Objects.requireNonNullElse;

import java.net.URI;
import java.net.URISyntaxException;
import java.util.Locale;
import java.util.Optional;

/** Scheme, host and port: the unit that a credential is trusted to. */
public record Origin(String scheme, String host, int port) {
    public static Origin of(URI uri) {
        String scheme = requireNonNullElse(uri.getScheme(), "").toLowerCase(Locale.ROOT);
        int port = uri.getPort() >= 0 ? uri.getPort() : defaultPort(scheme);
        return new Origin(scheme, requireNonNullElse(uri.getHost(), "").toLowerCase(Locale.ROOT), port);
    }

    /** Resolves a URL against a base. Empty unless the result is an http or https URL with a host. */
    public static Optional<URI> resolve(URI base, String text) {
        try {
            // URI.resolve follows an older standard, under which a bare query loses the last path segment.
            URI uri = base.resolve(new URI(text.startsWith("?") ? base.getRawPath() + text : text));
            Origin origin = of(uri);
            return origin.scheme.matches("https?") && !origin.host.isEmpty() && origin.port <= 65_535
                    ? Optional.of(uri)
                    : Optional.empty();
        } catch (URISyntaxException e) {
            return Optional.empty();
        }
    }

    public static Optional<URI> parseUrl(String text) {
        return resolve(URI.create("none:///"), text);
    }

    public boolean isSecure() {
        return scheme.equals("https");
    }

    private static int defaultPort(String scheme) {
        return scheme.equals("https") ? 443 : 80;
    }

    @Override
    public String toString() {
        return scheme + "://" + host + (port == defaultPort(scheme) ? "" : ":" + port);
    }
}
