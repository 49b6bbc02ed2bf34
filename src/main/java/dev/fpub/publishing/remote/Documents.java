package dev.fpub.publishing.remote;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.fpub.base.files.Content;
import dev.fpub.base.files.Limits;
import dev.fpub.base.problem.Failure;
import dev.fpub.publishing.index.Entry;
import dev.fpub.publishing.index.Index;
import dev.fpub.registry.http.Http;
import dev.fpub.registry.http.Origin;
import dev.fpub.registry.http.Request;
import dev.fpub.registry.http.Response;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Reads what a user names by a path or a URL: indexes and public keys. It sends no credential. */
public record Documents(Path directory, Http http, Map<String, String> environment) {
    public static final String ENV_SCHEME = "env://";

    public static final String PEM_START = "-----BEGIN";

    public static boolean isUrl(String name) {
        return name.startsWith("https://") || name.startsWith("http://");
    }

    /** The entries' one registry, unless an index came over the network: that may not choose where a password goes. */
    public static String onlyHost(List<Entry> entries, List<String> indexes) {
        List<String> hosts = entries.stream()
                .map(entry -> entry.repository().host())
                .distinct()
                .toList();
        return hosts.size() == 1 && indexes.stream().noneMatch(Documents::isUrl) ? hosts.get(0) : "";
    }

    public Index index(String name) {
        if (!isUrl(name)) {
            Path file = directory.resolve(name.replaceFirst("^file://", ""));
            return Index.parse(file.toString(), Content.of(file).readDocument());
        }
        Response response = get(name);
        if (!response.isSuccess()) {
            throw Failure.unavailable(
                    response.request() + " was answered with " + response.status(),
                    "Check the index's address; it must be readable without a login.");
        }
        return Index.parse(Request.display(URI.create(name)), response.bytes());
    }

    /**
     * Reads a public key. It is empty if users may be able to reach the key though this machine cannot, and empty text
     * if the address leads to nothing.
     */
    public Optional<String> key(String name) {
        if (name.startsWith(ENV_SCHEME)) {
            return Optional.ofNullable(environment.get(name.substring(ENV_SCHEME.length())));
        }
        if (name.contains(PEM_START)) {
            // falcoctl takes inline PEM for a file name.
            return Optional.of("");
        }
        if (!isUrl(name)) {
            return Optional.of(directory.resolve(name))
                    .filter(Files::isRegularFile)
                    .map(Documents::text);
        }
        try {
            Response response = get(name);
            return response.status() >= 500
                    ? Optional.empty()
                    : Optional.of(response.isSuccess() ? new String(response.bytes(), UTF_8) : "");
        } catch (Failure unreachable) {
            return Optional.empty();
        }
    }

    /** The text of a local file or of {@code env://NAME}. A variable that is not set gives empty text. */
    public String secret(String name) {
        return name.startsWith(ENV_SCHEME)
                ? environment.getOrDefault(name.substring(ENV_SCHEME.length()), "")
                : text(directory.resolve(name));
    }

    private static String text(Path file) {
        return new String(Content.of(file).read(0, Limits.CONFIG_BYTES), UTF_8);
    }

    private Response get(String url) {
        URI uri = Origin.parseUrl(url)
                .orElseThrow(() ->
                        Failure.usage("an http or https URL is malformed", "Check it, and escape spaces as %20."));
        return http.send(Request.of("GET", uri).limitedTo(Limits.YAML_BYTES));
    }
}
