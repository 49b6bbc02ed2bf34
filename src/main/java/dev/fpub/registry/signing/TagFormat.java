package dev.fpub.registry.signing;

import dev.fpub.base.tasks.Parallel;
import dev.fpub.base.yaml.Json;
import dev.fpub.base.yaml.JsonObject;
import dev.fpub.registry.oci.Blob;
import dev.fpub.registry.oci.BlobSource;
import dev.fpub.registry.oci.Descriptor;
import dev.fpub.registry.oci.Digest;
import dev.fpub.registry.oci.Manifest;
import dev.fpub.registry.oci.Store;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** cosign's first format: one layer for each signature, in a manifest under the tag {@code sha256-<hex>.sig}. */
record TagFormat(Store store, Digest root) {
    private static final String LAYER = "application/vnd.dev.cosign.simplesigning.v1+json";
    private static final String SIGNATURE = "dev.cosignproject.cosign/signature";

    private static final String CERTIFICATE = "dev.sigstore.cosign/certificate";
    private static final String LOG_ENTRY = "dev.sigstore.cosign/bundle";

    List<Descriptor> layers() {
        return store.manifest(tag()).map(Manifest::layers).orElse(List.of());
    }

    List<Signature> read() {
        return Parallel.map(layers(), layer -> {
            byte[] payload = store.document(layer);
            Map<String, String> notes = layer.annotations();
            return new Signature(
                    Signature.Format.TAG,
                    payload,
                    Pem.base64(new Json(notes.get(SIGNATURE))),
                    List.of(Json.parseOrEmpty(payload)
                            .get("critical")
                            .get("image")
                            .get("docker-manifest-digest")
                            .text()),
                    Pem.find(notes.getOrDefault(CERTIFICATE, ""), "CERTIFICATE")
                            .map(Pem::bytes)
                            .orElse(new byte[0]),
                    notes.containsKey(LOG_ENTRY));
        });
    }

    /** The bytes that are signed. */
    byte[] payload() {
        JsonObject critical = new JsonObject()
                .put("identity", Map.of("docker-reference", store.repository()))
                .put("image", Map.of("docker-manifest-digest", root))
                .put("type", "cosign container image signature");
        return new JsonObject().put("critical", critical).put("optional", null).bytes();
    }

    void sign(SigningKey key) {
        Blob layer = Blob.of(LAYER, payload());
        merge(List.of(layer.descriptor().annotated(SIGNATURE, key.sign(payload()))), BlobSource.of(List.of(layer)));
    }

    /** Adds the signature in a Sigstore bundle for the payload. Returns false if that lacks what this format needs. */
    boolean addFrom(Json bundle) {
        Json material = bundle.get("verificationMaterial");
        byte[] certificate = Pem.base64(material.get("certificate").get("rawBytes"));
        Optional<Json> logged = material.get("tlogEntries").items().stream()
                .filter(entry -> entry.get("inclusionPromise").isPresent())
                .findFirst();
        if (certificate.length == 0 || logged.isEmpty()) {
            return false;
        }
        Json entry = logged.get();
        JsonObject promise = new JsonObject()
                .put("SignedEntryTimestamp", entry.get("inclusionPromise").get("signedEntryTimestamp"))
                .put(
                        "Payload",
                        new JsonObject()
                                .put("body", entry.get("canonicalizedBody"))
                                .put("integratedTime", number(entry.get("integratedTime")))
                                .put("logIndex", number(entry.get("logIndex")))
                                .put(
                                        "logID",
                                        HexFormat.of()
                                                .formatHex(Pem.base64(
                                                        entry.get("logId").get("keyId")))));
        Blob layer = Blob.of(LAYER, payload());
        merge(
                List.of(layer.descriptor()
                        .annotated(
                                SIGNATURE,
                                bundle.get("messageSignature").get("signature").text())
                        .annotated(CERTIFICATE, Pem.certificate(certificate))
                        .annotated(LOG_ENTRY, promise.toString())),
                BlobSource.of(List.of(layer)));
        return true;
    }

    /** A bundle writes large numbers as text, and leaves zero out. */
    private static long number(Json value) {
        return value.text().matches("\\d{1,18}") ? Long.parseLong(value.text()) : value.number(0);
    }

    /** Adds the layers that are not there yet, and keeps all that are. */
    boolean merge(List<Descriptor> wanted, BlobSource source) {
        return !wanted.isEmpty()
                && new SharedTag(store, tag()).extend(current -> {
                    List<Descriptor> present = current.map(Manifest::layers).orElse(List.of());
                    List<Descriptor> added = wanted.stream()
                            .filter(layer -> !present.contains(layer))
                            .toList();
                    if (added.isEmpty()) {
                        return Optional.empty();
                    }
                    List<Descriptor> all =
                            Stream.concat(present.stream(), added.stream()).toList();
                    Blob config = config(all);
                    SharedTag.upload(
                            store,
                            Stream.concat(added.stream(), Stream.of(config.descriptor()))
                                    .toList(),
                            blob -> blob.equals(config.descriptor()) ? config.content() : source.content(blob));
                    return Optional.of(Manifest.image(config.descriptor(), all, Map.of()));
                });
    }

    private static Blob config(List<Descriptor> layers) {
        JsonObject rootfs = new JsonObject().put("type", "layers").put("diff_ids", layers, Descriptor::digest);
        return Blob.of(
                "application/vnd.oci.image.config.v1+json",
                new JsonObject()
                        .put("architecture", "")
                        .put("os", "")
                        .put("rootfs", rootfs)
                        .put("config", Map.of())
                        .bytes());
    }

    private String tag() {
        return root.asTag() + ".sig";
    }
}
