package dev.fpub.registry.http;

import dev.fpub.base.files.Content;
import dev.fpub.base.problem.Failure;
import java.io.IOException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import javax.net.ssl.SSLContext;

/** One exchange through the JDK's client. */
final class JdkClient {
    private final HttpClient client;

    JdkClient(Proxies proxies, SSLContext tls, Duration timeout) {

        client = HttpClient.newBuilder()
                .proxy(proxies)
                .sslContext(tls)
                .connectTimeout(timeout)
                .build();
    }

    Response exchange(Request request, StallWatch watch) {
        long size = request.body().size();
        // Over TLS, HTTP/2 spares a handshake for each parallel request. A plain server is offered no upgrade.
        HttpRequest.Builder builder = HttpRequest.newBuilder(request.uri())
                .version(Origin.of(request.uri()).isSecure() ? HttpClient.Version.HTTP_2 : HttpClient.Version.HTTP_1_1)
                .header("User-Agent", "fpub")
                .method(
                        request.method(),
                        size == 0
                                ? HttpRequest.BodyPublishers.noBody()
                                : HttpRequest.BodyPublishers.fromPublisher(
                                        HttpRequest.BodyPublishers.ofInputStream(watch::body), size));
        request.headers().forEach(builder::header);
        AtomicReference<BoundedBody> body = new AtomicReference<>();
        try {
            HttpResponse<Content> response = client.send(builder.build(), head -> {
                BoundedBody subscriber = new BoundedBody(request, head.statusCode(), watch);
                body.set(subscriber);
                return subscriber;
            });
            Map<String, String> headers = new HashMap<>();
            response.headers()
                    .map()
                    .forEach((name, values) -> headers.put(name.toLowerCase(Locale.ROOT), String.join(", ", values)));
            return new Response(request, response.statusCode(), headers, response.body());
        } catch (IOException | IllegalArgumentException e) {
            Optional<Failure> refusal = Optional.ofNullable(body.get()).flatMap(BoundedBody::refusal);
            throw refusal.isPresent() ? refusal.get() : new NoAnswer(request, e);
        } catch (InterruptedException e) {
            throw Failure.interrupted(e);
        }
    }
}
