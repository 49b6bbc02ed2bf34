package dev.fpub.registry.oci;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.fpub.base.files.Content;

/** Content with the descriptor that it matches. */
public record Blob(Descriptor descriptor, Content content) {
    public static Blob of(String mediaType, byte[] bytes) {
        return new Blob(new Descriptor(mediaType, Digest.of(bytes), bytes.length), Content.of(bytes));
    }

    /** The empty JSON object that OCI uses where a blob is required but has nothing to say. */
    public static Blob emptyJson() {
        return of("application/vnd.oci.empty.v1+json", "{}".getBytes(UTF_8));
    }
}
