package dev.fpub.registry.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import dev.fpub.base.files.Content;
import dev.fpub.base.files.Limits;
import java.net.URI;
import java.net.URLEncoder;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.LongConsumer;
import java.util.stream.Stream;

/** A request whose body can be sent any number of times. {@code limit} bounds the response's body. */
public record Request(
        String method, URI uri, Map<String, String> headers, Content body, LongConsumer progress, long limit) {
    static final String AUTHORIZATION = "Authorization";
    private static final Set<String> SHOWN_PARAMETERS = Set.of("n", "last", "digest", "scope", "service");

    public static Request of(String method, URI uri) {
        return new Request(method, uri, Map.of(), Content.of(new byte[0]), sent -> {}, Limits.CONFIG_BYTES);
    }

    public static Request form(URI uri, Map<String, String> fields) {
        return of("POST", uri).sending("application/x-www-form-urlencoded", Content.of(query(fields)));
    }

    /** Adds parameters to a URI and keeps those that it has, since registries put an upload's state there. */
    public static URI withQuery(URI uri, Map<String, String> fields) {
        String base = uri.toString().replaceFirst("\\??(#.*)?$", "");
        return URI.create(base + (base.contains("?") ? "&" : "?") + query(fields));
    }

    private static String query(Map<String, String> fields) {
        return new TreeMap<>(fields)
                .entrySet().stream()
                        .map(field -> field.getKey() + "=" + URLEncoder.encode(field.getValue(), UTF_8))
                        .collect(joining("&"));
    }

    public Request header(String name, String value) {
        Map<String, String> more = new TreeMap<>(headers);
        more.put(name, value);
        return new Request(method, uri, more, body, progress, limit);
    }

    public Request authorized(String value) {
        return header(AUTHORIZATION, value);
    }

    public Request sending(String mediaType, Content content) {
        return new Request(method, uri, headers, content, progress, limit).header("Content-Type", mediaType);
    }

    public Request reporting(LongConsumer sent) {
        return new Request(method, uri, headers, body, sent, limit);
    }

    public Request limitedTo(long bytes) {
        return new Request(method, uri, headers, body, progress, bytes);
    }

    /**
     * This request, sent to where a redirect points. Its credential is dropped at another origin, and stays dropped if
     * a later redirect leads back.
     */
    Request redirectedTo(URI target) {
        Map<String, String> kept = new TreeMap<>(headers);
        if (!Origin.of(uri).equals(Origin.of(target))) {
            kept.remove(AUTHORIZATION);
        }
        return new Request(method, target, kept, body, progress, limit);
    }

    /** Whether the body is a form. A form holds a secret, which cannot be stripped on a redirect as a header can. */
    boolean isForm() {
        return method.equals("POST") && body.size() > 0;
    }

    /**
     * A URI that is safe to show: without user information, and without the query values that storage URLs are signed
     * with.
     */
    public static String display(URI uri) {
        String query = Stream.of(requireNonNullElse(uri.getRawQuery(), "").split("&"))
                .filter(parameter -> SHOWN_PARAMETERS.contains(parameter.replaceFirst("=.*", "")))
                .collect(joining("&"));
        return Origin.of(uri) + requireNonNullElse(uri.getRawPath(), "") + (query.isEmpty() ? "" : "?" + query);
    }

    @Override
    public String toString() {
        return method + " " + display(uri);
    }
}
