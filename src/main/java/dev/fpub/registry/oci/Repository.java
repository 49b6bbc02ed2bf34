package dev.fpub.registry.oci;

import dev.fpub.base.problem.Failure;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A registry host, with its port if any, and a path on it. Both are safe to put in a URL or a file path. */
public record Repository(String host, String path) {
    private static final Pattern HOST =
            Pattern.compile("([a-z0-9]([a-z0-9.-]*[a-z0-9])?|\\[[0-9a-f:]+])(:(\\d{1,5}))?");
    private static final Pattern SEGMENT = Pattern.compile("[a-z0-9]+(?:(?:[._]|__|-+)[a-z0-9]+)*");
    private static final int MAX_LENGTH = 255;
    private static final String EXAMPLE = "Write it as HOST/PATH, such as ghcr.io/acme/plugins/plugin/hello.";

    public static Repository parse(String text) {
        int slash = text.indexOf('/');
        if (text.contains("://")) {
            // The text is not repeated: a URL can hold a password.
            throw Failure.usage(
                    "a repository is expected, not a URL", EXAMPLE + " For a registry without TLS add --plain-http.");
        }
        if (text.contains("@")) {
            throw Failure.usage("a repository cannot contain '@'", EXAMPLE);
        }
        if (slash <= 0 || text.length() > MAX_LENGTH) {
            throw Failure.usage(
                    "'" + text + "' is not a registry host and a path of at most " + MAX_LENGTH + " characters",
                    EXAMPLE);
        }
        String path = text.substring(slash + 1);
        for (String segment : path.split("/", -1)) {
            if (!SEGMENT.matcher(segment).matches()) {
                throw Failure.usage(
                        "the repository '" + text + "' has the invalid path segment '" + segment + "'",
                        "Use lower-case letters and digits, joined by '.', '_' or '-'.");
            }
        }
        return new Repository(parseHost(text.substring(0, slash)), path);
    }

    private static String parseHost(String text) {
        String host = text.toLowerCase(Locale.ROOT);
        Matcher form = HOST.matcher(host);
        if (!form.matches()
                || (form.group(4) != null && Integer.parseInt(form.group(4)) > 65_535)
                || !isUsableInUrl(host)) {
            throw Failure.usage("'" + text + "' is not a registry host", EXAMPLE);
        }
        return host;
    }

    private static boolean isUsableInUrl(String host) {
        try {
            return new URI("https://" + host).getHost() != null;
        } catch (URISyntaxException e) {
            return false;
        }
    }

    public String lastSegment() {
        return path.substring(path.lastIndexOf('/') + 1);
    }

    public Reference at(Object tagOrDigest) {
        return new Reference(
                this,
                tagOrDigest instanceof Digest ? null : tagOrDigest.toString(),
                tagOrDigest instanceof Digest digest ? digest : null);
    }

    @Override
    public String toString() {
        return host + "/" + path;
    }
}
