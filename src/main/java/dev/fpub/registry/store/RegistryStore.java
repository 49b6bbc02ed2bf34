package dev.fpub.registry.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.fpub.base.files.Content;
import dev.fpub.base.files.Limits;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.yaml.Json;
import dev.fpub.registry.http.Request;
import dev.fpub.registry.http.Response;
import dev.fpub.registry.oci.Blob;
import dev.fpub.registry.oci.Descriptor;
import dev.fpub.registry.oci.Digest;
import dev.fpub.registry.oci.Manifest;
import dev.fpub.registry.oci.Reference;
import dev.fpub.registry.oci.Repository;
import dev.fpub.registry.oci.Store;
import java.net.URI;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.LongConsumer;

/** A repository behind the OCI distribution API. */
record RegistryStore(RegistrySession session, Scope scope, RecentWrites written) implements Store {
    private static final int PAGE = 1000;
    /** Accept lists every manifest type: a registry answers 404 for a tag whose type is not listed. */
    private static final String ACCEPT = String.join(
            ", ",
            Manifest.INDEX,
            Manifest.IMAGE,
            "application/vnd.docker.distribution.manifest.list.v2+json",
            "application/vnd.docker.distribution.manifest.v2+json",
            "application/vnd.oci.artifact.manifest.v1+json");

    @Override
    public Repository repository() {
        return scope.repository();
    }

    @Override
    public void warmUp() {
        session.logIn(scope);
    }

    @Override
    public List<String> tags() {
        // Without n some registries give small pages; n=0 makes Harbor list nothing.
        Request request = request("GET", "tags/list?n=" + PAGE).limitedTo(Limits.TAG_PAGE_BYTES);
        Response first = send(request);
        // ghcr.io may deny the listing of a package that does not exist yet. Prove push access, then ask again.
        if (first.status() == 403
                && scope.writes()
                && !first.isRateLimit()
                && !new String(first.bytes(), UTF_8).contains("ecr:")) {
            expectSuccess(send(request("POST", "blobs/uploads/")));
            first = send(request);
            if (first.status() == 403) {
                put(Blob.emptyJson(), sent -> {});
                first = send(request);
            }
        }
        if (first.status() == 404) {
            return List.of();
        }
        return listing(first, "tags", Json::text).stream()
                .filter(Reference::isTag)
                .distinct()
                .toList();
    }

    @Override
    public Optional<List<Descriptor>> referrers(Digest subject) {
        if (session.lacksReferrers()) {
            return Optional.empty();
        }
        Request request = request("GET", "referrers/" + subject)
                .header("Accept", Manifest.INDEX)
                .limitedTo(Limits.MANIFEST_BYTES);
        Response first = send(request);
        // ghcr.io has no such API, and may redirect to a page that is limited apart from the registry.
        if (!first.request().uri().equals(request.uri())
                && !Json.parseOrEmpty(first.bytes()).get("schemaVersion").isPresent()) {
            session.noteLackOfReferrers();
            return Optional.empty();
        }
        boolean unsupported = List.of(400, 404, 405, 406, 501).contains(first.status());
        return unsupported ? Optional.empty() : Optional.of(listing(first, "manifests", Descriptor::parse));
    }

    private <T> List<T> listing(Response first, String key, Function<Json, T> item) {
        List<T> items = new ArrayList<>();
        Set<URI> visited = new HashSet<>();
        for (Response page = first; ; ) {
            Json body = Json.parseOrEmpty(expectSuccess(page).bytes());
            if (!body.isObject()
                    || body.get("errors").isPresent()
                    || (body.get(key).isPresent() && !body.get(key).isList())) {
                throw Failure.unavailable(
                        "the answer to " + page.request() + " is not a list of " + key + " within the limit of "
                                + Limits.TAGS,
                        "Check that the address is a registry's.");
            }
            List<Json> listed = body.get(key).items();
            listed.forEach(json -> items.add(item.apply(json)));
            Optional<URI> next = page.next();
            if (next.isEmpty() && key.equals("tags") && listed.size() >= PAGE) {
                // Nexus ends a full page with no Link. A registry that ignores `last` gives the same page again.
                next = Optional.of(Request.withQuery(
                                session.uri(scope, "tags/list?n=" + PAGE),
                                Map.of("last", listed.get(listed.size() - 1).text())))
                        .filter(more -> !visited.contains(more));
            }
            if (items.size() > Limits.TAGS
                    || (next.isPresent() && (!visited.add(next.get()) || visited.size() >= Limits.TAG_PAGES))) {
                throw Failure.unavailable(
                        "the list of " + key + " of " + repository() + " loops, or passes the limit of " + Limits.TAGS
                                + " " + key + " or " + Limits.TAG_PAGES + " pages",
                        "Delete old snapshot tags, or report it to the registry's operator.");
            }
            if (next.isEmpty()) {
                return items;
            }
            page = send(Request.of("GET", next.get()).limitedTo(first.request().limit()));
        }
    }

    @Override
    public Optional<Manifest> manifest(String tagOrDigest) {
        Response response = written.awaiting(
                repository(),
                tagOrDigest,
                () -> send(request("GET", "manifests/" + tagOrDigest)
                        .header("Accept", ACCEPT)
                        .limitedTo(Limits.MANIFEST_BYTES)));
        if (response.status() == 404) {
            return Optional.empty();
        }
        byte[] bytes = expectSuccess(response).bytes();
        Digest.parse(tagOrDigest)
                .or(() -> statedDigest(response))
                .ifPresent(expected -> Integrity.check(repository(), expected, Content.of(bytes)));
        return Optional.of(Manifest.parse(bytes, repository() + " at " + tagOrDigest));
    }

    @Override
    public boolean has(Descriptor blob) {
        // Any answer but 200 counts as absent. That leads to an upload, which is harmless and gives the better error.
        return send(request("HEAD", "blobs/" + blob.digest())).status() == 200;
    }

    @Override
    public Content content(Descriptor blob) {
        Response response =
                send(request("GET", "blobs/" + blob.digest()).limitedTo(Integrity.boundedSize(repository(), blob)));
        if (response.status() == 404) {
            throw Integrity.missing(repository(), blob);
        }
        return Integrity.check(repository(), blob, expectSuccess(response).body());
    }

    /**
     * Uploads with one POST and one PUT, since ghcr.io refuses large chunks and Google takes none. A failed PUT spends
     * its session, so a retry repeats both.
     */
    @Override
    public void put(Blob blob, LongConsumer progress) {
        expectSuccess(session.retrying(() -> finishUpload(startUpload(), blob, progress)));
    }

    private Response startUpload() {
        return session.attempt(request("POST", "blobs/uploads/"), scope);
    }

    private Response finishUpload(Response started, Blob blob, LongConsumer progress) {
        if (!started.isSuccess()) {
            return started;
        }
        URI target = Request.withQuery(
                started.location(), Map.of("digest", blob.descriptor().digest().toString()));
        return session.attempt(
                Request.of("PUT", target)
                        .sending("application/octet-stream", blob.content())
                        .reporting(progress),
                scope);
    }

    @Override
    public void put(Manifest manifest) {
        tag(manifest, manifest.digest().toString());
    }

    @Override
    public void tag(Manifest manifest, String tag) {
        Response response = send(request("PUT", "manifests/" + tag)
                .sending(manifest.descriptor().mediaType(), Content.of(manifest.bytes())));
        // ECR and Harbor refuse a second PUT of an immutable tag, even the retry of one whose answer was lost.
        if (List.of(400, 409, 412).contains(response.status())
                && manifest(tag)
                        .filter(stored -> stored.digest().equals(manifest.digest()))
                        .isPresent()) {
            return;
        }
        statedDigest(expectSuccess(response))
                .filter(stored -> !stored.equals(manifest.digest()))
                .ifPresent(stored -> {
                    throw Failure.unavailable(
                            repository() + " stored the manifest " + manifest.digest() + " as " + stored,
                            "Use a registry that keeps manifests byte for byte.");
                });
        written.add(repository(), tag);
        written.add(repository(), manifest.digest().toString());
    }

    private static Optional<Digest> statedDigest(Response response) {
        return Digest.parse(response.header("docker-content-digest"));
    }

    private Request request(String method, String path) {
        return Request.of(method, session.uri(scope, path));
    }

    private Response send(Request request) {
        return session.send(request, scope);
    }

    private Response expectSuccess(Response response) {
        if (!response.isSuccess()) {
            throw session.refusal(response, scope);
        }
        return response;
    }
}
