package dev.fpub.registry.oci;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.yaml.Json;
import dev.fpub.base.yaml.JsonObject;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** An image manifest or an index. It is serialised once and travels as these bytes, so its digest never changes. */
public final class Manifest {
    public static final String IMAGE = "application/vnd.oci.image.manifest.v1+json";
    public static final String INDEX = "application/vnd.oci.image.index.v1+json";

    private final byte[] bytes;
    private final Json json;
    private final Descriptor descriptor;

    private Manifest(byte[] bytes, Json json) {
        this.bytes = bytes;
        this.json = json;
        String declared = json.get("mediaType").text();
        String mediaType = declared.matches("[\\w.+/-]+")
                ? declared
                : json.get("manifests").isPresent() ? INDEX : IMAGE;
        this.descriptor = new Descriptor(mediaType, Digest.of(bytes), bytes.length);
    }

    public static Manifest parse(byte[] bytes, Object origin) {
        return new Manifest(
                bytes,
                Json.parse(bytes)
                        .filter(Json::isObject)
                        .orElseThrow(() -> Failure.damaged("the manifest of " + origin + " is not a JSON object")));
    }

    public static Manifest of(JsonObject json) {
        return parse(json.bytes(), "this artifact");
    }

    /** The members that every manifest or index of the given media type starts with. */
    public static JsonObject start(String mediaType) {
        return new JsonObject().put("schemaVersion", 2).put("mediaType", mediaType);
    }

    public static Manifest image(Descriptor config, List<Descriptor> layers, Map<String, String> annotations) {
        return of(start(IMAGE)
                .put("config", config.toJson())
                .put("layers", layers, Descriptor::toJson)
                .putUnlessEmpty("annotations", new TreeMap<>(annotations)));
    }

    public static Manifest index(List<Descriptor> children, Map<String, String> annotations) {
        return of(start(INDEX)
                .put("manifests", children, Descriptor::toJson)
                .putUnlessEmpty("annotations", new TreeMap<>(annotations)));
    }

    public byte[] bytes() {
        return bytes;
    }

    public Json json() {
        return json;
    }

    public Descriptor descriptor() {
        return descriptor;
    }

    public Digest digest() {
        return descriptor.digest();
    }

    public boolean isIndex() {
        return json.get("manifests").isList();
    }

    public List<Descriptor> children() {
        return json.get("manifests").items().stream().map(Descriptor::parse).toList();
    }

    /** This manifest's descriptor, and those of the distinct manifests that it lists. */
    public List<Descriptor> withChildren() {
        return Stream.concat(
                        Stream.of(descriptor),
                        children().stream()
                                .map(child -> new Descriptor(child.mediaType(), child.digest(), child.size())))
                .distinct()
                .toList();
    }

    public Descriptor config() {
        return Descriptor.parse(json.get("config"));
    }

    public List<Descriptor> layers() {
        return json.get("layers").items().stream().map(Descriptor::parse).toList();
    }

    /** The descriptors of the config and the layers. An index has none. */
    public List<Descriptor> blobs() {
        return isIndex()
                ? List.of()
                : Stream.concat(Stream.of(config()), layers().stream()).toList();
    }

    public Map<String, String> annotations() {
        return Annotations.of(json);
    }
}
