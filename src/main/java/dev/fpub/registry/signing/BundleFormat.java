package dev.fpub.registry.signing;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.fpub.base.tasks.Parallel;
import dev.fpub.base.yaml.Json;
import dev.fpub.base.yaml.JsonObject;
import dev.fpub.registry.oci.Blob;
import dev.fpub.registry.oci.BlobSource;
import dev.fpub.registry.oci.Descriptor;
import dev.fpub.registry.oci.Digest;
import dev.fpub.registry.oci.Manifest;
import dev.fpub.registry.oci.Store;
import java.nio.ByteBuffer;
import java.util.Base64;
import java.util.List;
import java.util.Map;

/** cosign 3's format: a Sigstore bundle with a DSSE envelope, in a manifest that refers to the artifact. */
record BundleFormat(Store store, Digest root) {
    private static final String FAMILY = "application/vnd.dev.sigstore.bundle";
    private static final String MEDIA_TYPE = FAMILY + ".v0.3+json";
    private static final String PAYLOAD_TYPE = "application/vnd.in-toto+json";
    private static final String PREDICATE_TYPE = "https://sigstore.dev/cosign/sign/v1";

    /**
     * Reads the bundles. They are recognised by their layer's type, since cosign lists them under a wrong artifactType.
     */
    List<Signature> read() {
        List<Descriptor> bundles = new Referrers(store, root)
                .manifests().stream()
                        .flatMap(manifest -> manifest.layers().stream())
                        .filter(layer -> layer.mediaType().startsWith(FAMILY))
                        .toList();
        return Parallel.map(bundles, layer -> signature(Json.parseOrEmpty(store.document(layer))));
    }

    void sign(SigningKey key, Descriptor artifact) {
        byte[] statement = new JsonObject()
                .put("_type", "https://in-toto.io/Statement/v1")
                .put("subject", List.of(Map.of("digest", Map.of("sha256", root.hex()))))
                .put("predicateType", PREDICATE_TYPE)
                .put("predicate", Map.of())
                .bytes();
        JsonObject envelope = new JsonObject()
                .put("payload", Base64.getEncoder().encodeToString(statement))
                .put("payloadType", PAYLOAD_TYPE)
                .put("signatures", List.of(Map.of("sig", key.sign(signedBytes(PAYLOAD_TYPE, statement)))));
        Blob bundle = Blob.of(
                MEDIA_TYPE,
                new JsonObject()
                        .put("mediaType", MEDIA_TYPE)
                        .put(
                                "verificationMaterial",
                                Map.of(
                                        "publicKey",
                                        Map.of("hint", key.publicKey().hint())))
                        .put("dsseEnvelope", envelope)
                        .bytes());
        Manifest manifest = Manifest.of(Manifest.start(Manifest.IMAGE)
                .put("artifactType", MEDIA_TYPE)
                .put("config", Blob.emptyJson().descriptor().toJson())
                .put("layers", List.of(bundle.descriptor().toJson()))
                .put("subject", artifact.toJson())
                .put(
                        "annotations",
                        new JsonObject()
                                .put("dev.sigstore.bundle.content", "dsse-envelope")
                                .put("dev.sigstore.bundle.predicateType", PREDICATE_TYPE)));
        new Referrers(store, root).add(manifest, BlobSource.of(List.of(bundle, Blob.emptyJson())));
    }

    private static Signature signature(Json bundle) {
        Json envelope = bundle.get("dsseEnvelope");
        Json material = bundle.get("verificationMaterial");
        byte[] statement = Pem.base64(envelope.get("payload"));
        return new Signature(
                Signature.Format.BUNDLE,
                signedBytes(envelope.get("payloadType").text(), statement),
                envelope.get("signatures").items().stream()
                        .findFirst()
                        .map(first -> Pem.base64(first.get("sig")))
                        .orElse(new byte[0]),
                Json.parseOrEmpty(statement).get("subject").items().stream()
                        .map(subject ->
                                "sha256:" + subject.get("digest").get("sha256").text())
                        .toList(),
                Pem.base64(material.get("certificate").get("rawBytes")),
                !material.get("tlogEntries").items().isEmpty());
    }

    /** The bytes that are signed: DSSE's pre-authentication encoding of the payload. */
    private static byte[] signedBytes(String type, byte[] payload) {
        byte[] head = ("DSSEv1 " + type.length() + " " + type + " " + payload.length + " ").getBytes(UTF_8);
        return ByteBuffer.allocate(head.length + payload.length)
                .put(head)
                .put(payload)
                .array();
    }
}
