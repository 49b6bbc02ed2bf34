package dev.fpub.registry.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.fpub.base.files.Content;
import dev.fpub.base.problem.Failure;
import java.net.URI;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** A whole response, with the request that it finally answered. Header names are in lower case. */
public record Response(Request request, int status, Map<String, String> headers, Content body) {
    public boolean isSuccess() {
        return status / 100 == 2;
    }

    /** GitHub answers its secondary rate limit with a 403 that says so. */
    public boolean isRateLimit() {
        return status == 429 || (status == 403 && words().matches("(?s).*(rate.?limit|toomanyrequests).*"));
    }

    /** Whether a write was refused for a part that the registry has been sent, and that some of its replicas lack. */
    public boolean lacksUpload() {
        return (status == 400 || status == 404)
                && request.method().equals("PUT")
                && words().matches("(?s).*(blob_unknown|blob_upload_unknown|manifest_unknown).*");
    }

    private String words() {
        return new String(body.read(0, 4096), UTF_8).toLowerCase(Locale.ROOT);
    }

    public String header(String name) {
        return headers.getOrDefault(name, "");
    }

    /** The whole body, for a request whose limit keeps it small. */
    public byte[] bytes() {
        return body.readDocument();
    }

    public URI location() {
        return url("Location", header("location"));
    }

    /** The address of a listing's next page, from the Link header. */
    public Optional<URI> next() {
        return LinkHeader.next(header("link")).map(target -> url("Link", target));
    }

    private URI url(String header, String text) {
        return Origin.resolve(request.uri(), text)
                .filter(uri -> !text.isEmpty())
                .orElseThrow(() -> Failure.unavailable(
                        request + " was answered with " + status + " and no usable " + header + " header",
                        "Check that the address is a registry's, and that no proxy rewrites its answers."));
    }
}
