package dev.fpub.registry.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.tasks.Lazy;
import dev.fpub.registry.credentials.Credential;
import dev.fpub.registry.http.Challenge;
import dev.fpub.registry.http.Http;
import dev.fpub.registry.http.Origin;
import dev.fpub.registry.http.Request;
import dev.fpub.registry.http.Response;
import dev.fpub.registry.oci.Hosts;
import dev.fpub.registry.oci.Repository;
import dev.fpub.registry.oci.Stores;
import java.net.URI;
import java.net.URLEncoder;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Answers one registry's challenges. Credentials are looked up only once it asks, and go to its origin alone. */
final class RegistrySession {
    private static final int MOST_RENEWALS = 3;

    private final Http http;
    private final URI root;
    private final Function<Repository, Optional<Credential>> credential;
    private final Set<Repository> writtenTo = ConcurrentHashMap.newKeySet();
    private final Set<String> secrets = ConcurrentHashMap.newKeySet();
    private final Map<Scope, TokenSlot> tokens = new ConcurrentHashMap<>();
    private volatile @Nullable Challenge challenge;
    private volatile boolean lacksReferrers;
    private final Lazy<Boolean> greeted = new Lazy<>(this::greet);

    RegistrySession(Http http, String host, Function<Repository, Optional<Credential>> credential) {
        this.http = http;
        this.credential = credential;
        String apiHost = Hosts.canonical(host).equals(Hosts.DOCKER_HUB) ? "registry-1.docker.io" : host;
        this.root = URI.create((http.isPlain(host) ? "http://" : "https://") + apiHost + "/v2/");
    }

    URI uri(Scope scope, String path) {
        return URI.create(root + scope.repository().path() + "/" + path);
    }

    boolean lacksReferrers() {
        return lacksReferrers;
    }

    void noteLackOfReferrers() {
        lacksReferrers = true;
    }

    Response send(Request request, Scope scope) {
        return retrying(() -> attempt(request, scope));
    }

    Response retrying(Supplier<Response> attempt) {
        return http.retrying(attempt);
    }

    Response attempt(Request request, Scope scope) {
        if (!isOwn(request)) {
            http.refuseDowngrade(root, request.uri());
            return http.attempt(request);
        }
        connect(scope.access());
        Response response = answeringChallenges(request, scope);
        if (request.method().equals("PUT")
                && response.status() == 201
                && request.uri().getPath().contains("/manifests/")) {
            writtenTo.add(scope.repository());
        }
        return response;
    }

    /**
     * Over TLS, asks the API's root for its challenge. That request goes alone, so that the others share its connection
     * and come with a token. If it fails, they meet the same fault and report it.
     */
    void connect(Stores.Access access) {
        if (!Origin.of(root).isSecure()) {
            return;
        }
        if (access == Stores.Access.WRITE) {
            http.connectToWrite(root);
        }
        greeted.get();
    }

    /** Fetches the scope's token, if the registry's root has asked for one. */
    void logIn(Scope scope) {
        connect(scope.access());
        authorization(scope, "");
    }

    private boolean greet() {
        Optional<Challenge> asked = http.ifAnswered(Request.of("GET", root)).flatMap(this::challengeIn);
        asked.ifPresent(found -> challenge = found);
        return asked.isPresent();
    }

    /** A challenge from where a redirect led is not the registry's, and is not answered. */
    private Optional<Challenge> challengeIn(Response response) {
        return response.status() == 401 && isOwn(response.request())
                ? Challenge.preferred(response.header("www-authenticate"))
                : Optional.empty();
    }

    private Response answeringChallenges(Request request, Scope scope) {
        String header = authorization(scope, "");
        for (int renewals = 0; ; renewals++) {
            Response response = http.attempt(header.isEmpty() ? request : request.authorized(header));
            Optional<Challenge> asked = challengeIn(response);
            if (asked.isEmpty() || renewals == MOST_RENEWALS) {
                return response;
            }
            challenge = asked.get();
            String rejected = header;
            header = authorization(scope.answering(asked.get()), rejected);
            if (header.equals(rejected) && !asked.get().isBearer()) {
                return response;
            }
        }
    }

    Failure refusal(Response response, Scope scope) {
        return new RegistryError(
                        response,
                        scope,
                        challenge == null ? Optional.empty() : credential.apply(scope.repository()),
                        secrets,
                        writtenTo.contains(scope.repository()))
                .failure();
    }

    private boolean isOwn(Request request) {
        return Origin.of(request.uri()).equals(Origin.of(root));
    }

    /** The Authorization header for the registry's challenge, or empty text before it has made one. */
    private String authorization(Scope scope, String rejected) {
        Challenge asked = challenge;
        if (asked == null) {
            return "";
        }
        Optional<Credential> login = credential.apply(scope.repository());
        login.ifPresent(found ->
                secrets.addAll(List.of(found.secret(), found.encoded(), URLEncoder.encode(found.secret(), UTF_8))));
        if (!asked.isBearer()
                && login.map(found -> found.kind() == Credential.Kind.PASSWORD
                                || found.kind() == Credential.Kind.IDENTITY_TOKEN)
                        .orElse(true)) {
            return login.map(found -> "Basic " + found.encoded()).orElse("");
        }
        return tokens.computeIfAbsent(scope, absent -> new TokenSlot()).header(rejected, () -> {
            Token token =
                    new TokenExchange(http, root, response -> refusal(response, scope)).fetch(asked, scope, login);
            secrets.add(token.value());
            return token;
        });
    }

    /**
     * Lets parallel requests share one token and one renewal. A refusal is shared too, so a bad password is tried once.
     */
    private static final class TokenSlot {
        private @Nullable Token token;
        private @Nullable Failure refusal;

        synchronized String header(String rejected, Supplier<Token> fetch) {
            if (refusal != null) {
                throw refusal;
            }
            if (token == null || token.isStale() || token.header().equals(rejected)) {
                try {
                    token = fetch.get();
                } catch (Failure failure) {
                    refusal = failure;
                    throw failure;
                }
            }
            return token.header();
        }
    }
}
