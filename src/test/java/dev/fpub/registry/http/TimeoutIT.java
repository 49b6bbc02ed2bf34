package dev.fpub.registry.http;

import static dev.fpub.support.Fpub.fpub;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import dev.fpub.support.Fpub;
import dev.fpub.support.ModelRegistry;
import dev.fpub.support.Pushes;
import dev.fpub.support.Samples;
import dev.fpub.support.Server;
import dev.fpub.support.Server.Reply;
import dev.fpub.support.Shell;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Path;
import java.security.NoSuchAlgorithmException;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import javax.net.ssl.SSLContext;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Retries, time limits and proxies. */
class TimeoutIT {
    @Test
    void retriesAreBoundedAndHonourRetryAfter() {
        try (ModelRegistry registry = new ModelRegistry()) {
            Queue<Reply> faults = new ConcurrentLinkedQueue<>(List.of(
                    Reply.of(429, "").with("Retry-After", "1"),
                    Reply.of(429, "").with("Retry-After", "0.0004"),
                    Reply.of(503, "").with("Retry-After", "Wed, 21 Oct 2015 07:28:00 GMT")));
            registry.when(call -> call.is("GET", "tags/list") && !faults.isEmpty(), call -> faults.remove());
            Pushes.push(registry.host() + "/a", "1.0.0", "-v").ok().says("retrying in 1000 ms");

            registry.takeCalls();
            registry.answerWith(call -> Reply.error(503, "UNAVAILABLE", "down for repairs"));
            fpub("tags --plain-http --retries 2", registry.host() + "/a")
                    .exits(3)
                    .says("down for repairs");
            assertThat(mostTries(registry)).isEqualTo(3);

            registry.answerWith(call -> Reply.of(429, "").with("Retry-After", "3600"));
            fpub("tags --plain-http", registry.host() + "/a").exits(3).says("asks for 3600 s");
            assertThat(mostTries(registry)).isEqualTo(1);
        }
    }

    /** Several requests go at once, and any of them may be the first to fail. */
    private static long mostTries(ModelRegistry registry) {
        return Collections.max(registry.takeCalls().stream()
                .filter(call -> !call.path().equals("/v2/"))
                .collect(Collectors.groupingBy(Server.Call::path, Collectors.counting()))
                .values());
    }

    /** The Action commits the index in the same process, and JGit takes its trust from the default. */
    @Test
    void aPushLeavesTheProcessItsTlsDefault() throws NoSuchAlgorithmException {
        SSLContext before = SSLContext.getDefault();
        try (ModelRegistry registry = new ModelRegistry()) {
            Pushes.push(registry.host() + "/a", "1.0.0").ok();
        }
        assertThat(SSLContext.getDefault()).isSameAs(before);
    }

    @Test
    void aSlowUploadFinishesAndABodyThatStallsDoesNot(@TempDir Path folder) throws IOException {
        HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        ExecutorService threads = Executors.newCachedThreadPool();
        server.setExecutor(threads);
        AtomicLong clock = new AtomicLong();
        Fpub timed = Fpub.PLAIN.timedBy(clock);
        server.createContext("/", exchange -> {
            while (exchange.getRequestBody().readNBytes(256 * 1024).length == 256 * 1024) {
                clock.addAndGet(TimeUnit.MILLISECONDS.toNanos(100));
                Shell.pause(20);
            }
            if (exchange.getRequestURI().getPath().contains("stalls")) {
                exchange.sendResponseHeaders(200, 100);
                exchange.getResponseBody().write('{');
                exchange.getResponseBody().flush();
                Shell.stall(clock);
            }
            exchange.getResponseHeaders().add("Location", "/upload");
            exchange.sendResponseHeaders(exchange.getRequestMethod().startsWith("P") ? 201 : 404, -1);
            exchange.close();
        });
        server.start();
        try {
            String host = "127.0.0.1:" + server.getAddress().getPort();
            Path asset = Samples.write(folder.resolve("large"), Samples.noise(12 << 20));
            timed.run(
                            "push",
                            host + "/slow",
                            asset,
                            "--type asset --version 1.0.0 --plain-http --timeout 2 --retries 0")
                    .ok();
            timed.run("inspect", host + "/stalls --plain-http --retries 0")
                    .exits(3)
                    .says("timed out", "--timeout");
        } finally {
            server.stop(0);
            threads.shutdownNow();
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "other.test | r.acme.test | true", "acme.test | r.acme.test | false", ".acme.test | acme.test | true",
                        "me.test | acme.test | true",
                "a, *.acme.test | r.acme.test | false", "* | r.acme.test | false", "acme.test:5000 | acme.test | true",
                        "acme.test:443 | acme.test | false",
                "192.0.2.0/24 | 192.0.2.9 | false", "192.0.2.0/24 | 198.51.100.9 | true",
                        "none | localhost:5000 | false"
            })
    void noProxyIsReadAsGoReadsIt(String noProxy, String host, boolean proxied) {
        assertThat(new Proxies(Map.of("https_proxy", "127.0.0.1:3128", "NO_PROXY", noProxy))
                        .proxyFor(URI.create("https://" + host + "/v2/"))
                        .isPresent())
                .isEqualTo(proxied);
    }
}
