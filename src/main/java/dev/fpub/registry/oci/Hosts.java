package dev.fpub.registry.oci;

import java.util.Locale;
import java.util.Set;

/** The spellings under which one registry appears in logins. */
public final class Hosts {
    public static final String GHCR = "ghcr.io";
    public static final String QUAY = "quay.io";
    public static final String DOCKER_HUB = "docker.io";
    private static final Set<String> DOCKER_HUB_NAMES = Set.of(DOCKER_HUB, "index.docker.io", "registry-1.docker.io");

    private Hosts() {}

    /** The host of a URL, a reference or a bare host, in lower case and with Docker Hub under one name. */
    public static String canonical(String written) {
        String host = written.strip()
                .toLowerCase(Locale.ROOT)
                .replaceFirst("^https?://", "")
                .replaceFirst("/.*", "");
        return DOCKER_HUB_NAMES.contains(host) ? DOCKER_HUB : host;
    }
}
