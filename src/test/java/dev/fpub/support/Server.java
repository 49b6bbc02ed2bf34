package dev.fpub.support;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.fpub.base.yaml.JsonObject;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.URLDecoder;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Function;
import java.util.stream.Stream;

/** A loopback HTTP server. */
public class Server implements AutoCloseable {
    /** A request whose body has been read. */
    public record Call(String method, URI uri, Map<String, List<String>> headers, byte[] body) {
        public String path() {
            return uri.getPath();
        }

        public String header(String name) {
            return String.join(", ", headers.getOrDefault(name, List.of()));
        }

        public String parameter(String name) {
            String all = requireNonNullElse(uri.getRawQuery(), "")
                    + (header("Content-type").contains("form") ? "&" + new String(body, UTF_8) : "");
            return Stream.of(all.split("&"))
                    .filter(pair -> pair.startsWith(name + "="))
                    .map(pair -> URLDecoder.decode(pair.substring(name.length() + 1), UTF_8))
                    .collect(joining(" "));
        }

        public boolean is(String wantedMethod, String pathPart) {
            return method.equals(wantedMethod) && path().contains(pathPart);
        }

        public boolean writes() {
            return method.startsWith("P");
        }
    }

    /** A response. */
    public record Reply(int status, Map<String, String> headers, byte[] body) {
        /** Closes the connection with no answer. */
        public static final Reply CUT = of(0, "");

        public static Reply of(int status, String body) {
            return new Reply(status, Map.of(), body.getBytes(UTF_8));
        }

        public static Reply error(int status, String code, String message) {
            return of(
                    status,
                    new JsonObject()
                            .put("errors", List.of(Map.of("code", code, "message", message)))
                            .toString());
        }

        public Reply with(String name, Object value) {
            Map<String, String> more = new HashMap<>(headers);
            more.put(name, value.toString());
            return new Reply(status, more, body);
        }
    }

    static {
        // Without this, each answer waits 40 ms for the client's delayed acknowledgement.
        System.setProperty("sun.net.httpserver.nodelay", "true");
    }

    private final HttpServer server;
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final List<Call> calls = Collections.synchronizedList(new ArrayList<>());
    private volatile Function<Call, Reply> handler;

    public Server(Function<Call, Reply> handler) {
        this.handler = handler;
        try {
            server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 200);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        server.setExecutor(threads);
        server.createContext("/", this::serve);
        server.start();
    }

    public final void answerWith(Function<Call, Reply> next) {
        handler = next;
    }

    public final String host() {
        return "127.0.0.1:" + server.getAddress().getPort();
    }

    public final String url(String path) {
        return "http://" + host() + path;
    }

    /** The calls since the last time this was asked. */
    public final List<Call> takeCalls() {
        synchronized (calls) {
            List<Call> taken = List.copyOf(calls);
            calls.clear();
            return taken;
        }
    }

    private void serve(HttpExchange exchange) throws IOException {
        Call call = new Call(
                exchange.getRequestMethod(),
                exchange.getRequestURI(),
                exchange.getRequestHeaders(),
                exchange.getRequestBody().readAllBytes());
        calls.add(call);
        Reply reply = handler.apply(call);
        if (reply.status() == 0) {
            throw new IOException("cut");
        }
        try (exchange) {
            reply.headers().forEach(exchange.getResponseHeaders()::add);
            boolean empty = reply.body().length == 0 || call.method().equals("HEAD");
            if (call.method().equals("HEAD")) {
                exchange.getResponseHeaders().add("Content-Length", String.valueOf(reply.body().length));
            }
            exchange.sendResponseHeaders(reply.status(), empty ? -1 : reply.body().length);
            if (!empty) {
                exchange.getResponseBody().write(reply.body());
            }
        }
    }

    @Override
    public final void close() {
        server.stop(0);
        threads.shutdownNow();
    }
}
