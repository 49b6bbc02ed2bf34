package dev.fpub.app.training;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;
import dev.fpub.base.tasks.Program;
import dev.fpub.base.yaml.JsonObject;
import dev.fpub.registry.oci.Digest;
import dev.fpub.registry.signing.Pem;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;

/** A loopback server that asks for a token, accepts every write and gives it back. It has TLS if keytool can make it a key. */
record TrainingRegistry(HttpServer server, Optional<SSLContext> tls, Map<String, String> environment)
        implements AutoCloseable {
    private static final String PASSWORD = "training";

    static TrainingRegistry start(Path folder) throws IOException, GeneralSecurityException {
        InetSocketAddress loopback = new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);
        Path roots = folder.resolve("roots.pem");
        Optional<SSLContext> tls = tls(folder, roots);
        HttpServer server = tls.isPresent() ? HttpsServer.create(loopback, 0) : HttpServer.create(loopback, 0);
        tls.ifPresent(context -> ((HttpsServer) server).setHttpsConfigurator(new HttpsConfigurator(context)));

        Map<String, byte[]> stored = new ConcurrentHashMap<>();
        server.createContext("/", exchange -> answer(exchange, stored));
        server.start();
        Path logins = Files.createDirectory(folder.resolve("docker"));
        Files.writeString(
                logins.resolve("config.json"),
                new JsonObject()
                        .put(
                                "auths",
                                Map.of(
                                        "127.0.0.1:" + server.getAddress().getPort(),
                                        Map.of("username", "training", "password", PASSWORD)))
                        .toString());
        return new TrainingRegistry(
                server, tls, Map.of("DOCKER_CONFIG", logins.toString(), "SSL_CERT_FILE", roots.toString()));
    }

    List<String> flags() {
        return tls.isPresent() ? List.of() : List.of("--plain-http");
    }

    String host() {
        return "127.0.0.1:" + server.getAddress().getPort();
    }

    private static Optional<SSLContext> tls(Path folder, Path roots) throws IOException, GeneralSecurityException {
        Path keytool = Path.of(System.getProperty("java.home"), "bin", "keytool");
        String arguments =
                "-genkeypair -keyalg RSA -keysize 2048 -alias a -dname CN=training -ext san=ip:127.0.0.1 -storetype JKS -keystore keys -storepass "
                        + PASSWORD + " -keypass " + PASSWORD;
        if (!Files.isExecutable(keytool)
                || !new Program(
                                Stream.concat(Stream.of(keytool.toString()), Stream.of(arguments.split(" ")))
                                        .toList(),
                                Map.of(),
                                folder,
                                Duration.ofMinutes(1))
                        .run("")
                        .succeeded()) {
            return Optional.empty();
        }
        KeyStore keys = KeyStore.getInstance(folder.resolve("keys").toFile(), PASSWORD.toCharArray());
        Files.writeString(roots, Pem.certificate(keys.getCertificate("a").getEncoded()));
        KeyManagerFactory managers = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
        managers.init(keys, PASSWORD.toCharArray());
        SSLContext context = SSLContext.getInstance("TLS");
        context.init(managers.getKeyManagers(), null, null);
        return Optional.of(context);
    }

    private static void answer(HttpExchange exchange, Map<String, byte[]> stored) throws IOException {
        try (exchange) {
            byte[] body = exchange.getRequestBody().readAllBytes();
            String path = exchange.getRequestURI().getPath();
            if (path.equals("/token")) {
                send(exchange, "{\"token\":\"a\"}".getBytes(UTF_8));
            } else if (!exchange.getRequestHeaders().containsKey("Authorization")) {
                exchange.getResponseHeaders().add("WWW-Authenticate", "Bearer realm=\"/token\",service=\"training\"");
                exchange.sendResponseHeaders(401, -1);
            } else if (exchange.getRequestMethod().startsWith("P")) {
                stored.put(
                        path.endsWith("/uploads/")
                                ? path.replace("uploads/", Digest.of(body).toString())
                                : path,
                        body);
                exchange.getResponseHeaders().add("Location", path);
                exchange.sendResponseHeaders(201, -1);
            } else if (stored.containsKey(path)) {
                send(exchange, requireNonNull(stored.get(path)));
            } else if (path.endsWith("/tags/list")) {
                send(exchange, tags(path.replace("/tags/list", "/manifests/"), stored));
            } else {
                exchange.sendResponseHeaders(404, -1);
            }
        }
    }

    private static byte[] tags(String manifests, Map<String, byte[]> stored) {
        List<String> names = stored.keySet().stream()
                .filter(path -> path.startsWith(manifests))
                .map(path -> path.substring(manifests.length()))
                .toList();
        return new JsonObject().put("tags", names).toString().getBytes(UTF_8);
    }

    private static void send(HttpExchange exchange, byte[] body) throws IOException {
        boolean head = exchange.getRequestMethod().equals("HEAD");
        exchange.sendResponseHeaders(200, head ? -1 : body.length);
        if (!head) {
            exchange.getResponseBody().write(body);
        }
    }

    @Override
    public void close() {
        server.stop(0);
    }
}
