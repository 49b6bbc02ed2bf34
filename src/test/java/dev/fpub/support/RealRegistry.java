package dev.fpub.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Path;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicInteger;

/** Debian's docker-registry on loopback. */
public final class RealRegistry implements AutoCloseable {
    private static final AtomicInteger PATHS = new AtomicInteger();
    private static RealRegistry open;

    private final Path folder = Shell.SCRATCH.resolve("registry-" + UUID.randomUUID());
    private final int port = freePort();
    private final Process process;

    /** {@code http} continues the http section of its configuration, and {@code more} follows it. */
    public RealRegistry(String http, String more) {
        Path config = Samples.write(
                folder.resolve("config.yml"),
                "version: 0.1\nlog: {level: error, accesslog: {disabled: true}}\nstorage: {filesystem: {rootdirectory: "
                        + folder + "}}\nhttp: {addr: '127.0.0.1:" + port + "'" + http + "}\n" + more);
        process = Shell.in(folder).start("docker-registry serve", config);
        Shell.await("docker-registry", () -> {
            assertThat(process.isAlive()).as("docker-registry is running").isTrue();
            try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
                return socket.isConnected();
            } catch (IOException notYet) {
                return false;
            }
        });
    }

    /** One with no password, which all tests share. */
    public static synchronized RealRegistry open() {
        if (open == null) {
            open = new RealRegistry("", "");
        }
        return open;
    }

    public static int freePort() {
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return socket.getLocalPort();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public int port() {
        return port;
    }

    public String host() {
        return "127.0.0.1:" + port;
    }

    /** HOST/PATH that no other test uses. */
    public String fresh() {
        return host() + "/t" + PATHS.incrementAndGet();
    }

    public Path blobFile(String digest) {
        String hex = digest.substring("sha256:".length());
        return folder.resolve("docker/registry/v2/blobs/sha256/" + hex.substring(0, 2) + "/" + hex + "/data");
    }

    public void untag(String repository, String tag) {
        Shell.in(folder)
                .run(
                        "rm -r",
                        "docker/registry/v2/repositories" + repository.substring(host().length()) + "/_manifests/tags/"
                                + tag)
                .ok();
    }

    /** As oras, not fpub, reads them. Only the registry's own word that it has no such repository counts as none. */
    public static List<String> tags(String repository) {
        Run listing = Shell.in(Shell.SCRATCH).run("oras repo tags --plain-http", repository);
        return listing.exitCode() == 1 && listing.err().contains("name unknown")
                ? List.of()
                : listing.ok().out().lines().toList();
    }

    public static String resolve(String reference) {
        return Shell.in(Shell.SCRATCH)
                .run("oras resolve --plain-http", reference)
                .ok()
                .out()
                .strip();
    }

    public static String config(String reference) {
        return Shell.in(Shell.SCRATCH)
                .run("oras manifest fetch-config --plain-http", reference)
                .ok()
                .out();
    }

    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }
}
