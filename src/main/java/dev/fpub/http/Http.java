package dev.fpub.http;

import dev.fpub.problem.Failure;
import dev.fpub.problem.Log;
import dev.fpub.tasks.Task;
import java.net.URI;
import java.security.NoSuchAlgorithmException;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Semaphore;
import java.util.function.Supplier;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;

/** Sends requests, a bounded number at once. The clients are built beside other work, since that takes a while. */
public final class Http implements AutoCloseable {
    private static final int IN_FLIGHT = 24;
    private static final int MOST_REDIRECTS = 10;
    private static final Set<Integer> REDIRECTS = Set.of(301, 302, 303, 307, 308);

    static {
        // The JDK sends a proxy's password with CONNECT only if this list of disabled schemes is empty.
        System.setProperty("jdk.http.auth.tunneling.disabledSchemes", "");
    }

    private final HttpSettings settings;
    private final Log log;
    private final Proxies proxies;
    private final Optional<TrustedRoots> roots;
    private final Semaphore slots = new Semaphore(IN_FLIGHT, true);
    private final ThreadGroup clientThreads = new ThreadGroup("fpub-http");
    private @Nullable Task<JdkClient> jdk;
    private @Nullable Task<OrasClient> oras;

    public Http(HttpSettings settings, Log log) {
        this.settings = settings;
        this.log = log;
        this.proxies = new Proxies(settings.environment());
        this.roots = settings.caFile().map(TrustedRoots::including);
    }

    /** Loads the system's certificates, the slowest part of building a client, while the caller parses its flags. */
    public static void warmUp() {
        Task.start(() -> {
            try {
                return SSLContext.getDefault();
            } catch (NoSuchAlgorithmException e) {
                throw new IllegalStateException(e);
            }
        });
    }

    /** Starts building the client that reads, so that it is ready when the first request is. */
    public void prepareToRead() {
        jdk();
    }

    /** Starts building both clients. */
    public void prepareToWrite() {
        jdk();
        oras();
    }

    public boolean isPlain(String host) {
        return settings.plainHttp().test(host);
    }

    public Response send(Request request) {
        return retrying(() -> attempt(request));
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
            Response response = throughOras(request).orElseGet(() -> {
                JdkClient client = jdk().join();
                StallWatch watch = new StallWatch(request, settings.timeout());
                return watch.watch(() -> client.exchange(request, watch));
            });
            log.debug(request + " " + response.status());
            return response;
        } catch (NoAnswer e) {
            log.debug(e.asFailure().getMessage());
            throw e;
        } finally {
            slots.release();
        }
    }

    private Optional<Response> throughOras(Request request) {
        if (!OrasClient.carries(request)) {
            return Optional.empty();
        }
        OrasClient client = oras().join();
        StallWatch watch = new StallWatch(request, settings.timeout());
        Optional<Response> response = watch.watch(() -> client.exchange(request, watch));
        if (response.isEmpty()) {
            log.debug(request + " was refused or redirected; sending it again to read the answer");
        }
        return response;
    }

    private synchronized Task<JdkClient> jdk() {
        if (jdk == null) {
            jdk = Task.start(clientThreads, () -> new JdkClient(proxies, roots, settings.timeout()));
        }
        return jdk;
    }

    private synchronized Task<OrasClient> oras() {
        if (oras == null) {
            oras = Task.start(clientThreads, () -> new OrasClient(proxies, roots, settings.timeout()));
        }
        return oras;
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
