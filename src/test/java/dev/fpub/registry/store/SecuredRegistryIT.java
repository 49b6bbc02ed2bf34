package dev.fpub.registry.store;

import static dev.fpub.support.Fpub.fpub;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.fpub.base.tasks.Task;
import dev.fpub.base.yaml.JsonObject;
import dev.fpub.support.Certificates;
import dev.fpub.support.Fpub;
import dev.fpub.support.RealRegistry;
import dev.fpub.support.Repo;
import dev.fpub.support.Run;
import dev.fpub.support.Samples;
import dev.fpub.support.Server;
import dev.fpub.support.Shell;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.Signature;
import java.security.spec.PKCS8EncodedKeySpec;
import java.time.Instant;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A real docker-registry with TLS, and with token auth. */
class SecuredRegistryIT {
    private static final Fpub LOGGED_IN = Fpub.PLAIN.with("FPUB_USERNAME", "me").with("FPUB_PASSWORD", "hunter2");

    /** Gives exactly the scope that was asked for, and only for the password. */
    private static Server.Reply strictToken(Server.Call call) {
        if (!call.header("Authorization").equals(Certificates.basic("me:hunter2"))
                || !call.parameter("service").equals("test")) {
            return Server.Reply.error(401, "UNAUTHORIZED", "only the password is taken here");
        }
        String[] scope = call.parameter("scope").split(":");
        Function<byte[], String> encoded = Base64.getUrlEncoder().withoutPadding()::encodeToString;
        long now = Instant.now().getEpochSecond();
        String body = encoded.apply(new JsonObject()
                        .put("alg", "RS256")
                        .put("x5c", List.of(Certificates.base64Of(Certificates.CERTIFICATE)))
                        .bytes())
                + "."
                + encoded.apply(new JsonObject()
                        .put("iss", "test")
                        .put("aud", "test")
                        .put("nbf", now - 60)
                        .put("exp", now + 600)
                        .put(
                                "access",
                                List.of(Map.of(
                                        "type", scope[0], "name", scope[1], "actions", List.of(scope[2].split(",")))))
                        .bytes());
        try {
            Signature signer = Signature.getInstance("SHA256withRSA");
            signer.initSign(KeyFactory.getInstance("RSA")
                    .generatePrivate(new PKCS8EncodedKeySpec(
                            Base64.getDecoder().decode(Certificates.base64Of(Certificates.KEY)))));
            signer.update(body.getBytes(UTF_8));
            return Server.Reply.of(200, "{\"token\":\"" + body + "." + encoded.apply(signer.sign()) + "\"}");
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException(e);
        }
    }

    private static String tokenSection(Server tokens) {
        return "auth: {token: {realm: '" + tokens.url("/token") + "', service: test, issuer: test, rootcertbundle: "
                + Certificates.CERTIFICATE + "}}\n";
    }

    private static List<String> overTls(String repository, Object... more) {
        return Shell.words("push", repository, Samples.plugin(""), "--type plugin --version 1.0.0", Shell.words(more));
    }

    @Test
    void overTlsEachRepositoryTakesOneTokenAndOnlyTheRootIsAskedWithout(@TempDir Path folder) {
        try (Server tokens = new Server(SecuredRegistryIT::strictToken);
                RealRegistry registry = new RealRegistry(Certificates.tlsSection(), tokenSection(tokens))) {
            Repo.guide(folder, "1.0.0").tag("1.0.0");

            Run pushed = LOGGED_IN
                    .run(
                            "push -v -C",
                            folder,
                            "--ca-file",
                            Certificates.CERTIFICATE,
                            "--registry",
                            registry.fresh(),
                            "--plain-http-host",
                            URI.create(tokens.url("")).getAuthority())
                    .ok();

            assertThat(tokens.takeCalls()).hasSize(2);
            assertThat(pushed.err().lines().filter(line -> line.endsWith(" 401")))
                    .singleElement()
                    .asString()
                    .endsWith("/v2/ 401");
        }
    }

    @Test
    void releasesThroughAStrictTokenServer(@TempDir Path folder) {
        try (Server tokens = new Server(SecuredRegistryIT::strictToken);
                RealRegistry registry = new RealRegistry("", tokenSection(tokens))) {
            Repo.guide(folder, "1.0.0").tag("1.0.0");
            LOGGED_IN
                    .run("push --plain-http -C", folder, "--registry", registry.fresh())
                    .ok();
            assertThat(tokens.takeCalls()).hasSize(2);
            LOGGED_IN.run("verify --plain-http -C", folder).ok();
            assertThat(LOGGED_IN
                            .run("verify --anonymous --plain-http --format json -C", folder)
                            .exits(1)
                            .findings())
                    .containsOnly("error artifact-missing");
        }
    }

    @Test
    void sendsNoPasswordToAPlainRealmOfASecureRegistry() {
        try (Server tokens = new Server(SecuredRegistryIT::strictToken);
                RealRegistry registry = new RealRegistry(Certificates.tlsSection(), tokenSection(tokens))) {
            LOGGED_IN
                    .run(overTls(registry.fresh(), "--ca-file", Certificates.CERTIFICATE))
                    .exits(3)
                    .says("which is plain HTTP");
            assertThat(tokens.takeCalls()).isEmpty();
            LOGGED_IN
                    .run(overTls(
                            registry.fresh(),
                            "--ca-file",
                            Certificates.CERTIFICATE,
                            "--plain-http-host",
                            tokens.host()))
                    .ok();
        }
    }

    @Test
    void trustsTheCaFileAndTunnelsThroughAProxy() throws IOException {
        try (RealRegistry registry = new RealRegistry(Certificates.tlsSection(), "");
                ServerSocket proxy = new ServerSocket(0, 50, InetAddress.getLoopbackAddress())) {
            fpub(overTls(registry.fresh())).exits(3).says("certificate is not trusted", "--ca-file");
            fpub(overTls(registry.fresh(), "--ca-file", Certificates.CERTIFICATE))
                    .ok();

            List<String> tunnels = new CopyOnWriteArrayList<>();
            Task.start(() -> tunnel(proxy, registry.port(), tunnels));
            Fpub.PLAIN
                    .with("HTTPS_PROXY", "http://us%40er:pass@127.0.0.1:" + proxy.getLocalPort())
                    .run(overTls("registry.test/proxied", "--ca-file", Certificates.CERTIFICATE))
                    .ok();
            assertThat(tunnels)
                    .isNotEmpty()
                    .allSatisfy(head -> assertThat(head)
                            .startsWith("CONNECT registry.test:443")
                            .contains(Certificates.basic("us@er:pass")));
        }
    }

    /** Leads every CONNECT to the one port, until the socket is closed. */
    private static boolean tunnel(ServerSocket proxy, int port, List<String> heads) {
        try {
            while (true) {
                Socket client = proxy.accept();
                StringBuilder head = new StringBuilder();
                while (head.indexOf("\r\n\r\n") < 0 && head.length() < 8192) {
                    head.append((char) client.getInputStream().read());
                }
                heads.add(head.toString());
                Socket server = new Socket(InetAddress.getLoopbackAddress(), port);
                client.getOutputStream().write("HTTP/1.1 200 OK\r\n\r\n".getBytes(UTF_8));
                Task.start(() -> relay(client, server));
                Task.start(() -> relay(server, client));
            }
        } catch (IOException closed) {
            return true;
        }
    }

    private static boolean relay(Socket from, Socket to) {
        try (to) {
            return from.getInputStream().transferTo(to.getOutputStream()) >= 0;
        } catch (IOException closed) {
            return false;
        }
    }
}
