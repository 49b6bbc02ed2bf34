package dev.fpub.registry.oci;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.yaml.Json;
import dev.fpub.base.yaml.JsonObject;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A pointer from a manifest to content. */
public record Descriptor(
        String mediaType,
        Digest digest,
        long size,
        Map<String, String> annotations,
        @Nullable Platform platform) {
    public Descriptor(String mediaType, Digest digest, long size) {
        this(mediaType, digest, size, Map.of(), null);
    }

    public static Descriptor parse(Json json) {
        Optional<Digest> digest = Digest.parse(json.get("digest").text());
        long size = json.get("size").number(-1);
        if (digest.isEmpty() || size < 0) {
            throw Failure.damaged("a manifest points at content without a SHA-256 digest and a size");
        }
        Json platform = json.get("platform");
        return new Descriptor(
                json.get("mediaType").text(),
                digest.get(),
                size,
                Annotations.of(json),
                platform.isPresent()
                        ? new Platform(
                                platform.get("os").text(),
                                platform.get("architecture").text())
                        : null);
    }

    public Descriptor annotated(String key, String value) {
        Map<String, String> more = new TreeMap<>(annotations);
        more.put(key, value);
        return new Descriptor(mediaType, digest, size, more, platform);
    }

    public Descriptor on(Platform target) {
        return new Descriptor(mediaType, digest, size, annotations, target);
    }

    public JsonObject toJson() {
        JsonObject json = new JsonObject()
                .put("mediaType", mediaType)
                .put("digest", digest)
                .put("size", size)
                .putUnlessEmpty("annotations", new TreeMap<>(annotations));
        return platform == null
                ? json
                : json.put(
                        "platform",
                        new JsonObject()
                                .put("architecture", platform.architecture())
                                .put("os", platform.os()));
    }
}
