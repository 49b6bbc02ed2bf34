package dev.fpub.registry.http;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Log;
import dev.fpub.base.tasks.Lazy;
import dev.fpub.base.tasks.Task;
import java.net.URI;
import java.security.GeneralSecurityException;
import java.security.cert.Certificate;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.function.Supplier;
import javax.net.ssl.SSLContext;

/** Sends requests, a bounded number at once. The clients are built beside other work, since that takes a while. */
public final class Http implements AutoCloseable {
    private static final int IN_FLIGHT = 64;
    private static final int MOST_REDIRECTS = 10;
    private static final Set<Integer> REDIRECTS = Set.of(301, 302, 303, 307, 308);

    static {
        // The JDK sends a proxy's password with CONNECT only if this list of disabled schemes is empty.
        System.setProperty("jdk.http.auth.tunneling.disabledSchemes", "");
    }

    private final HttpSettings settings;
    private final Log log;
    private final Warnings warnings;
    private final Proxies proxies;
    private final Semaphore slots = new Semaphore(IN_FLIGHT, true);
    private final ThreadGroup clientThreads = new ThreadGroup("fpub-http");
    private final Map<Origin, Task<Boolean>> writeConnections = new ConcurrentHashMap<>();
    private final Lazy<JdkClient> jdk;
    private final Lazy<OrasClient> oras;

    public Http(HttpSettings settings, Log log) {
        this.settings = settings;
        this.log = log;
        this.warnings = new Warnings(log);
        this.proxies = new Proxies(settings.environment());
        // A bad --ca-file is reported before any work is done.
        List<Certificate> given = settings.caFile().map(TrustedRoots::read).orElse(List.of());
        // Both clients share one context, so that the second resumes the first one's session.
        Lazy<SSLContext> tls = new Lazy<>(() -> TrustedRoots.context(given, settings.environment()));
        this.jdk = new Lazy<>(clientThreads, () -> new JdkClient(proxies, tls.get(), settings.timeout()));
        this.oras = new Lazy<>(clientThreads, () -> new OrasClient(proxies, tls.get(), settings.timeout()));
    }

    /** Sets TLS up, the slowest part of building a client, while the caller parses its flags. */
    public static void warmUp() {
        Task.detach(() -> {
            try {
                SSLContext.getDefault().createSSLEngine();
            } catch (GeneralSecurityException e) {
                throw new IllegalStateException(e);
            }
        });
    }

    /** Starts building the client that reads, so that it is ready when the first request is. */
    public void prepareToRead() {
        jdk.prepare();
    }

    /** Starts building both clients. */
    public void prepareToWrite() {
        jdk.prepare();
        oras.prepare();
    }

    /**
     * Has the client that writes connect to an address, with a HEAD whose answer does not matter. Writes wait for that,
     * since until a client knows that a server has HTTP/2, it opens a connection for each request.
     */
    public void connectToWrite(URI uri) {
        writeConnections.computeIfAbsent(
                Origin.of(uri),
                origin -> Task.start(() -> {
                    Request request = Request.of("HEAD", uri);
                    try {
                        return proxies.authorization(uri).isEmpty()
                                && throughOras(request).isPresent();
                    } catch (NoAnswer | Failure unreachable) {
                        return false;
                    }
                }));
    }

    public boolean isPlain(String host) {
        return settings.plainHttp().test(host);
    }

    public Response send(Request request) {
        return retrying(() -> attempt(request));
    }

    /** Sends a request once, for a caller that can do without the answer. */
    public Optional<Response> ifAnswered(Request request) {
        try {
            return Optional.of(exchange(request));
        } catch (NoAnswer | Failure unreachable) {
            return Optional.empty();
        }
    }

    /** Retries an exchange of several requests that must start over as a whole. Each of them is an {@link #attempt}. */
    public Response retrying(Supplier<Response> attempt) {
        return new Retries(settings.retries(), log).run(attempt);
    }

    /** Sends a request once, and follows redirects. Call it inside {@link #retrying}. */
    public Response attempt(Request first) {
        Request request = first;
        for (int hops = 0; hops <= MOST_REDIRECTS; hops++) {
            Response response = exchange(request);
            boolean reads = request.method().equals("GET") || request.method().equals("HEAD");
            if (!REDIRECTS.contains(response.status()) || (response.status() == 303 && !reads)) {
                return response;
            }
            URI target = response.location();
            refuseDowngrade(request.uri(), target);
            if (request.isForm() && !Origin.of(target).equals(Origin.of(request.uri()))) {
                throw Failure.unavailable(
                        request + " redirects to " + Origin.of(target) + ", where fpub does not send credentials",
                        "Name the token server's own address.");
            }
            request = request.redirectedTo(target);
        }
        throw Failure.unavailable(
                first + " was redirected more than " + MOST_REDIRECTS + " times",
                "Report the loop to the registry's operator.");
    }

    /** Throws if a server that was reached over TLS sends fpub on to one that is not. */
    public void refuseDowngrade(URI from, URI to) {
        if (Origin.of(from).isSecure() && !Origin.of(to).isSecure() && !isPlain(to.getAuthority())) {
            throw Failure.unavailable(
                    Origin.of(from) + " points to " + Origin.of(to) + ", which is plain HTTP",
                    "Have the registry name https URLs, or allow that host with --plain-http-host " + to.getHost()
                            + (to.getPort() < 0 ? "" : ":" + to.getPort()) + ".");
        }
    }

    private Response exchange(Request bare) {
        Request request = proxies.authorization(bare.uri())
                .map(login -> bare.header("Proxy-Authorization", login))
                .orElse(bare);
        slots.acquireUninterruptibly();
        try {
            Response response = written(request).orElseGet(() -> {
                JdkClient client = jdk.get();
                StallWatch watch = new StallWatch(request, settings.timeout(), settings.nanoClock());
                return watch.watch(() -> client.exchange(request, watch));
            });
            log.debug(request + " " + response.status());
            warnings.showFrom(response);
            return response;
        } catch (NoAnswer e) {
            log.debug(e.asFailure().getMessage());
            throw e;
        } finally {
            slots.release();
        }
    }

    private Optional<Response> written(Request request) {
        if (!OrasClient.carries(request)) {
            return Optional.empty();
        }
        Optional.ofNullable(writeConnections.get(Origin.of(request.uri()))).ifPresent(Task::join);
        Optional<Response> response = throughOras(request);
        if (response.isEmpty()) {
            log.debug(request + " was refused or redirected; sending it again to read the answer");
        }
        return response;
    }

    private Optional<Response> throughOras(Request request) {
        OrasClient client = oras.get();
        StallWatch watch = new StallWatch(request, settings.timeout(), settings.nanoClock());
        return watch.watch(() -> client.exchange(request, watch));
    }

    /**
     * Ends the clients' selector threads, for which the JVM's exit would wait. Java 17's client has no close, so they
     * are interrupted.
     */
    @Override
    public void close() {
        clientThreads.interrupt();
    }
}
