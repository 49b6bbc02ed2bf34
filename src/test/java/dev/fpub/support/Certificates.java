package dev.fpub.support;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.file.Path;
import java.util.Base64;

/** A self-signed certificate for loopback and for registry.test, made by openssl. */
public final class Certificates {
    public static final String PASSWORD = "hunter2";
    public static final Path KEY = Shell.SCRATCH.resolve("tls.key");
    public static final Path CERTIFICATE = make();

    private Certificates() {}

    private static Path make() {
        Shell.in(Shell.SCRATCH)
                .run(
                        "openssl req -x509 -newkey rsa:2048 -nodes -days 2 -subj /CN=test -addext subjectAltName=IP:127.0.0.1,DNS:registry.test -keyout tls.key -out tls.crt")
                .ok();
        return Shell.SCRATCH.resolve("tls.crt");
    }

    public static String tlsSection() {
        return ", tls: {certificate: " + CERTIFICATE + ", key: " + KEY + "}";
    }

    /** The section of a registry that takes only the user "me" with {@link #PASSWORD}. */
    public static String passwordSection() {
        return "auth: {htpasswd: {realm: test, path: "
                + Samples.write(
                        Shell.SCRATCH.resolve("htpasswd"),
                        "me:$2b$04$abcdefghijklmnopqrstuuV3duMsC0HpUex6N9qapiuOHHWkwRXVm\n")
                + "}}\n";
    }

    public static String base64Of(Path pem) {
        return Samples.text(pem).replaceAll("-----[^-]+-----|\\s", "");
    }

    public static String basic(String login) {
        return "Basic " + Base64.getEncoder().encodeToString(login.getBytes(UTF_8));
    }
}
