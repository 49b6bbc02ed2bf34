package dev.fpub.registry.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.yaml.Json;
import dev.fpub.registry.credentials.Credential;
import dev.fpub.registry.http.Challenge;
import dev.fpub.registry.http.Http;
import dev.fpub.registry.http.Origin;
import dev.fpub.registry.http.Request;
import dev.fpub.registry.http.Response;
import java.net.URI;
import java.net.URLEncoder;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** Gets a bearer token for each kind of credential. */
record TokenExchange(Http http, URI registry, Function<Response, Failure> refusal) {
    private static final long DEFAULT_SECONDS = 60;

    Token fetch(Challenge challenge, Scope scope, Optional<Credential> login) {
        if (login.isEmpty()) {
            return token(http.send(get(challenge, scope)));
        }
        Credential credential = login.get();
        return switch (credential.kind()) {
            case PASSWORD -> token(http.send(get(challenge, scope).authorized("Basic " + credential.encoded())));
            case IDENTITY_TOKEN -> {
                Map<String, String> form = parameters(challenge, scope);
                form.putAll(Map.of(
                        "grant_type", "refresh_token", "refresh_token", credential.secret(), "client_id", "fpub"));
                yield token(http.send(Request.form(server(challenge.parameter("realm")), form)));
            }
            case REGISTRY_TOKEN -> usable(credential.secret(), Long.MAX_VALUE, credential);
            case OAUTH_CLIENT -> token(clientCredentials(credential));
        };
    }

    /**
     * Asks for a token as an OAuth2 client. Servers take the client in a header or in the form and do not say which, so
     * both are tried.
     */
    private Response clientCredentials(Credential client) {
        URI server = server(client.tokenUrl());
        String basic = Credential.password(
                        URLEncoder.encode(client.user(), UTF_8), URLEncoder.encode(client.secret(), UTF_8), "")
                .encoded();
        Response response = http.send(
                Request.form(server, Map.of("grant_type", "client_credentials")).authorized("Basic " + basic));
        return response.status() / 100 != 4
                ? response
                : http.send(Request.form(
                        server,
                        Map.of(
                                "grant_type",
                                "client_credentials",
                                "client_id",
                                client.user(),
                                "client_secret",
                                client.secret())));
    }

    private Request get(Challenge challenge, Scope scope) {
        return Request.of("GET", Request.withQuery(server(challenge.parameter("realm")), parameters(challenge, scope)));
    }

    /**
     * The token request's parameters. The scope is the job's, not the challenge's, which may be a placeholder or cover
     * one request alone.
     */
    private static Map<String, String> parameters(Challenge challenge, Scope scope) {
        Map<String, String> parameters =
                new HashMap<>(Map.of("scope", scope.toString(), "service", challenge.parameter("service")));
        parameters.values().remove("");
        return parameters;
    }

    private URI server(String url) {
        URI server = Origin.resolve(registry, url)
                .filter(uri -> !url.isEmpty())
                .orElseThrow(() -> Failure.unavailable(
                        "the token server for " + Origin.of(registry) + " has no usable URL",
                        "Check the registry's realm, or tokenURL in falcoctl's config."));
        http.refuseDowngrade(registry, server);
        return server;
    }

    private Token token(Response response) {
        if (!response.isSuccess()) {
            throw refusal.apply(response);
        }
        Json body = Json.parseOrEmpty(response.bytes());
        String value = body.get(body.get("token").text().isEmpty() ? "access_token" : "token")
                .text();
        long seconds = body.get("expires_in").number(0);
        return usable(value, seconds > 0 ? seconds : DEFAULT_SECONDS, response.request());
    }

    private static Token usable(String value, long seconds, Object origin) {
        if (!value.matches("[!-~]+")) {
            throw Failure.unavailable(
                    origin + " gave no usable token",
                    "Log in again; if that does not help, report it to the registry's operator.");
        }
        return Token.lasting(value, seconds);
    }
}
