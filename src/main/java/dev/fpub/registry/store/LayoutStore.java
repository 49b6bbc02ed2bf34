package dev.fpub.registry.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.fpub.base.files.AtomicFile;
import dev.fpub.base.files.Content;
import dev.fpub.base.files.Limits;
import dev.fpub.base.files.SharedFile;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.yaml.Json;
import dev.fpub.base.yaml.JsonObject;
import dev.fpub.registry.oci.Annotations;
import dev.fpub.registry.oci.Blob;
import dev.fpub.registry.oci.Descriptor;
import dev.fpub.registry.oci.Digest;
import dev.fpub.registry.oci.Manifest;
import dev.fpub.registry.oci.Reference;
import dev.fpub.registry.oci.Repository;
import dev.fpub.registry.oci.Store;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.LongConsumer;
import java.util.stream.Stream;

/** An OCI image layout. Blobs appear by rename and index.json is edited under a lock, so writers can run at once. */
final class LayoutStore implements Store {
    private static final byte[] MARKER = "{\"imageLayoutVersion\":\"1.0.0\"}".getBytes(UTF_8);

    private final Repository repository;
    private final Path folder;
    private final Path indexFile;
    private final Map<String, Json> unsaved = new ConcurrentHashMap<>();
    private volatile boolean batching;
    private String parsedIdentity = "";
    private Map<String, Json> parsedTags = Map.of();

    LayoutStore(Repository repository, Path folder) {
        this.repository = repository;
        this.folder = folder;
        this.indexFile = folder.resolve("index.json");
    }

    @Override
    public Repository repository() {
        return repository;
    }

    @Override
    public List<String> tags() {
        return Stream.concat(tagged().keySet().stream(), unsaved.keySet().stream())
                .distinct()
                .toList();
    }

    @Override
    public Optional<Manifest> manifest(String tagOrDigest) {
        return Digest.parse(tagOrDigest)
                .or(() -> Optional.ofNullable(unsaved.get(tagOrDigest))
                        .or(() -> Optional.ofNullable(tagged().get(tagOrDigest)))
                        .map(entry -> Descriptor.parse(entry).digest()))
                .filter(digest -> Files.isRegularFile(file(digest)))
                .map(this::readManifest);
    }

    private Manifest readManifest(Digest digest) {
        Content content = Content.of(file(digest));
        if (content.size() > Limits.MANIFEST_BYTES) {
            throw Failure.damaged("the manifest " + repository.at(digest) + " is larger than the limit of "
                    + Limits.describe(Limits.MANIFEST_BYTES));
        }
        byte[] bytes = content.read(0, Limits.MANIFEST_BYTES);
        Integrity.check(repository, digest, Content.of(bytes));
        return Manifest.parse(bytes, repository.at(digest));
    }

    @Override
    public boolean has(Descriptor blob) {
        return file(blob.digest()).toFile().length() == blob.size() && Files.isRegularFile(file(blob.digest()));
    }

    @Override
    public Content content(Descriptor blob) {
        if (!Files.isRegularFile(file(blob.digest()))) {
            throw Integrity.missing(repository, blob);
        }
        return Integrity.check(repository, blob, Content.of(file(blob.digest())));
    }

    @Override
    public Optional<List<Descriptor>> referrers(Digest subject) {
        return Optional.empty();
    }

    @Override
    public void put(Blob blob, LongConsumer progress) {
        AtomicFile.replace(file(blob.descriptor().digest()), blob.content());
        progress.accept(blob.content().size());
    }

    @Override
    public void put(Manifest manifest) {
        put(new Blob(manifest.descriptor(), Content.of(manifest.bytes())), written -> {});
    }

    @Override
    public void tag(Manifest manifest, String tag) {
        if (!has(manifest.descriptor())) {
            put(manifest);
        }
        if (!Files.exists(folder.resolve("oci-layout"))) {
            AtomicFile.create(folder.resolve("oci-layout"), Content.of(MARKER));
        }
        Json added = Json.parseOrEmpty(manifest.descriptor()
                .annotated(Annotations.REF_NAME, tag)
                .toJson()
                .bytes());
        if (batching) {
            unsaved.put(tag, added);
        } else {
            save(Map.of(tag, added));
        }
    }

    /** index.json is rewritten whole, so saving each tag on its own would take quadratic time. */
    @Override
    public void batch(Runnable work) {
        batching = true;
        try {
            work.run();
        } finally {
            batching = false;
            if (!unsaved.isEmpty()) {
                save(Map.copyOf(unsaved));
                unsaved.clear();
            }
        }
    }

    private void save(Map<String, Json> added) {
        SharedFile.edit(indexFile, bytes -> {
            Json index = parse(bytes.orElse(Manifest.start(Manifest.INDEX).bytes()));
            List<Json> entries = Stream.concat(
                            index.get("manifests").items().stream().filter(entry -> !added.containsKey(tagOf(entry))),
                            added.values().stream())
                    .sorted(Comparator.comparing(LayoutStore::tagOf))
                    .toList();
            return JsonObject.copyOf(index).put("manifests", entries).bytes();
        });
    }

    private synchronized Map<String, Json> tagged() {
        String identity = SharedFile.identity(indexFile);
        if (!identity.equals(parsedIdentity)) {
            Map<String, Json> tags = new LinkedHashMap<>();
            SharedFile.read(indexFile).map(this::parse).orElse(new Json(null)).get("manifests").items().stream()
                    .filter(entry -> Reference.isTag(tagOf(entry)))
                    .forEach(entry -> tags.put(tagOf(entry), entry));
            parsedTags = tags;
            parsedIdentity = identity;
        }
        return parsedTags;
    }

    private Json parse(byte[] bytes) {
        return Json.parse(bytes)
                .filter(Json::isObject)
                .orElseThrow(() -> Failure.unavailable(
                        indexFile + " is not an OCI index within the limit of " + Limits.describe(Limits.YAML_BYTES),
                        "Restore the file, or use another folder."));
    }

    private static String tagOf(Json entry) {
        return entry.get("annotations").get(Annotations.REF_NAME).text();
    }

    private Path file(Digest digest) {
        return folder.resolve("blobs/sha256").resolve(digest.hex());
    }
}
