package dev.fpub.publishing.git;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.net.URLEncoder;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A repository on a forge. It is rebuilt from host and path, so nothing of a URL's login survives. */
public record Remote(String server, String path) {
    private static final Pattern URL =
            Pattern.compile("(https?|ssh|git|git\\+ssh)://(?:.*@)?([^/:@]+)(:\\d+)?/+([^?#@]+).*");
    private static final Pattern SCP = Pattern.compile("(?:[^/]*@)?([^/:@]+):(?!//)/*([^@]+)");

    public static Optional<Remote> parse(String text) {
        Matcher url = URL.matcher(text.strip());
        if (url.matches()) {
            boolean web = url.group(1).startsWith("http");
            return of(
                    (web ? url.group(1) : "https") + "://" + url.group(2)
                            + (web ? requireNonNullElse(url.group(3), "") : ""),
                    url.group(4));
        }
        Matcher scp = SCP.matcher(text.strip());
        return scp.matches() ? of("https://" + scp.group(1), scp.group(2)) : Optional.empty();
    }

    /** The repository at a path of a server, or empty if the path is empty. */
    public static Optional<Remote> of(String server, String path) {
        String bare = path.replaceFirst("(\\.git)?/*$", "");
        return bare.isEmpty() ? Optional.empty() : Optional.of(new Remote(server.toLowerCase(Locale.ROOT), bare));
    }

    /** Whether the server's name has "github" in it, which also covers SSH aliases such as github-work. */
    public boolean looksLikeGitHub() {
        return server.contains("github");
    }

    /** The address at which GitHub serves a branch's file. */
    public String fileUrl(String branch, String file) {
        return url() + "/raw/"
                + URLEncoder.encode(branch + "/" + file, UTF_8)
                        .replace("%2F", "/")
                        .replace("+", "%20");
    }

    public String url() {
        return server + "/" + path;
    }
}
