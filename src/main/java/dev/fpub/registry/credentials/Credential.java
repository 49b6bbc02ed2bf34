package dev.fpub.registry.credentials;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Base64;

/**
 * A secret for one registry, and where it was found. {@code toString} gives only that source, so that no log holds the
 * secret.
 */
public record Credential(Kind kind, String user, String secret, String tokenUrl, String source) {
    /** How the secret is used. */
    public enum Kind {
        PASSWORD,
        /** A refresh token, exchanged at the registry's token server by POST. */
        IDENTITY_TOKEN,
        /** A bearer token, sent to the registry as it is. */
        REGISTRY_TOKEN,
        /** An OAuth2 client secret, exchanged at {@code tokenUrl}. */
        OAUTH_CLIENT
    }

    /** Docker marks an identity token by this user name. */
    private static final String TOKEN_USER = "<token>";

    public static Credential password(String user, String secret, String source) {
        return new Credential(user.equals(TOKEN_USER) ? Kind.IDENTITY_TOKEN : Kind.PASSWORD, user, secret, "", source);
    }

    public String encoded() {
        return Base64.getEncoder().encodeToString((user + ":" + secret).getBytes(UTF_8));
    }

    @Override
    public String toString() {
        return source;
    }
}
