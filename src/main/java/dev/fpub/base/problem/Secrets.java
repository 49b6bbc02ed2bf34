package dev.fpub.base.problem;

import java.util.regex.Pattern;

/** Keeps what may be a secret out of messages and of what is published. */
public final class Secrets {
    /** What precedes a host: a user, with or without a password, or a password that has a slash in it. */
    private static final Pattern LOGIN = Pattern.compile(
            "^(\\s*[A-Za-z][\\w+.-]*://)(?:[^/:@]+:(?!\\d+/).*@|[^/?#]*@)|^(?!mailto:)()[^/:@\\s]+:[^/@\\s]*@");

    private static final Pattern SSH_USER = Pattern.compile("(?:git\\+)?ssh://[^:/@]+@[^@]*");
    private static final Pattern FILE_OR_VARIABLE =
            Pattern.compile("env://[A-Za-z_]\\w{0,39}|[\\w~./ -]{0,200}\\.\\w{1,5}");
    private static final Pattern BASE64 = Pattern.compile("[A-Za-z0-9+/\\s]{60,}={0,2}\\s*");

    private Secrets() {}

    /** A URL without its login. SSH's user is no secret, and is part of the address. */
    public static String withoutLogin(String url) {
        return SSH_USER.matcher(url).matches() ? url : LOGIN.matcher(url).replaceFirst("$1");
    }

    /** A key's name for a message, unless it may be the key itself. */
    public static String keyName(String given) {
        return FILE_OR_VARIABLE.matcher(given).matches() ? given : "(not shown, since it may be a secret)";
    }

    /** Whether the text looks like a key in base64. A path of that length has a dot or a dash, or starts at the root. */
    public static boolean looksEncoded(String text) {
        return !text.startsWith("/") && BASE64.matcher(text).matches();
    }
}
