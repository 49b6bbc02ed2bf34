package dev.fpub.registry.http;

import static java.util.Objects.requireNonNull;

import dev.fpub.base.files.Content;
import java.io.IOException;
import java.lang.reflect.Field;
import java.time.Duration;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import javax.net.ssl.SSLContext;
import land.oras.ContainerRef;
import land.oras.auth.AuthProvider;
import land.oras.auth.AuthScheme;
import land.oras.auth.HttpClient;
import land.oras.auth.Scopes;
import land.oras.exception.OrasException;
import org.jspecify.annotations.Nullable;

/** One write through oras-java's client, with the library's token flow and redirects kept from running. */
final class OrasClient {
    /** oras-java wants scopes for its token cache, which stays empty here. */
    private final Scopes unusedScopes = Scopes.of(ContainerRef.parse("localhost:1/unused"));

    private final HttpClient client;

    OrasClient(Proxies proxies, SSLContext tls, Duration timeout) {
        HttpClient.Builder builder = HttpClient.Builder.builder().withTimeout((int) timeout.toSeconds());

        jdkBuilderOf(builder).proxy(proxies).sslContext(tls);
        client = builder.build();
    }

    /** Exempts a method from the linter's ban on reflection. */
    private @interface ReadsPrivateFields {}

    /** oras-java 0.7.0 has no setting for a proxy or a TLS context, so they go to the JDK's builder that it keeps. */
    @ReadsPrivateFields
    private static java.net.http.HttpClient.Builder jdkBuilderOf(HttpClient.Builder builder) {
        try {
            Field client = HttpClient.Builder.class.getDeclaredField("client");
            Field jdkBuilder = HttpClient.class.getDeclaredField("builder");
            client.setAccessible(true);
            jdkBuilder.setAccessible(true);
            return (java.net.http.HttpClient.Builder) requireNonNull(jdkBuilder.get(client.get(builder)));
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("this release of oras-java keeps its client elsewhere", e);
        }
    }

    static boolean carries(Request request) {
        return request.method().equals("PUT") || (request.method().equals("POST") && !request.isForm());
    }

    /**
     * Sends a write. Empty if the answer was a 401, a 403 or a redirect, which oras-java does not let its caller see.
     */
    Optional<Response> exchange(Request request, StallWatch watch) {
        Map<String, String> headers = new HashMap<>(request.headers());
        AuthProvider once = new SingleUse(headers.remove(Request.AUTHORIZATION));
        try {
            HttpClient.ResponseWrapper<String> response = request.body().size() > 0
                    ? client.upload(request.uri(), request.body().size(), headers, watch::body, unusedScopes, once)
                    : switch (request.method()) {
                        case "PUT" -> client.put(request.uri(), new byte[0], headers, unusedScopes, once);
                        case "HEAD" -> client.head(request.uri(), headers, unusedScopes, once);
                        default -> client.post(request.uri(), new byte[0], headers, unusedScopes, once);
                    };
            Map<String, String> answered = new HashMap<>();
            response.headers().forEach((name, value) -> answered.put(name.toLowerCase(Locale.ROOT), value));
            return Optional.of(new Response(request, response.statusCode(), answered, Content.of(response.response())));
        } catch (OrasException e) {
            Throwable cause = e.getCause();
            if (cause instanceof IOException || cause instanceof InterruptedException) {
                throw new NoAnswer(request, cause);
            }
            return Optional.empty();
        }
    }

    /**
     * Gives oras-java the Authorization header once. It asks for each request that it makes, so refusing a second ask
     * stops any that it adds.
     */
    private static final class SingleUse implements AuthProvider {
        private final @Nullable String header;
        private boolean asked;

        SingleUse(@Nullable String header) {
            this.header = header;
        }

        @Override
        public @Nullable String getAuthHeader(ContainerRef registry) {
            if (asked) {
                throw new OrasException("fpub follows redirects and fetches tokens itself");
            }
            asked = true;
            return header;
        }

        @Override
        public AuthScheme getAuthScheme() {
            return AuthScheme.BASIC;
        }
    }
}
