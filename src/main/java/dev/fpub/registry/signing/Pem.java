package dev.fpub.registry.signing;

import dev.fpub.base.yaml.Json;
import java.util.Base64;
import java.util.Optional;
import java.util.regex.Pattern;

/** One block of a PEM file. */
public record Pem(String label, byte[] bytes) {
    private static final Pattern BLOCK =
            Pattern.compile("-----BEGIN ([A-Z0-9 ]+)-----([A-Za-z0-9+/=\\s]+)-----END \\1-----");

    /**
     * The first block whose label ends as given. It need not be the file's first: openssl may put curve parameters
     * before a key.
     */
    static Optional<Pem> find(String text, String labelEnding) {
        try {
            return BLOCK.matcher(text)
                    .results()
                    .filter(block -> block.group(1).endsWith(labelEnding))
                    .findFirst()
                    .map(block ->
                            new Pem(block.group(1), Base64.getMimeDecoder().decode(block.group(2))));
        } catch (IllegalArgumentException malformed) {
            return Optional.empty();
        }
    }

    public static String certificate(byte[] der) {
        return new Pem("CERTIFICATE", der).text();
    }

    String text() {
        return "-----BEGIN " + label + "-----\n"
                + Base64.getMimeEncoder(64, new byte[] {'\n'}).encodeToString(bytes) + "\n-----END " + label
                + "-----\n";
    }

    /** Decodes base64. Text that is not base64 gives no bytes. */
    static byte[] base64(Json text) {
        try {
            return Base64.getDecoder().decode(text.text());
        } catch (IllegalArgumentException malformed) {
            return new byte[0];
        }
    }
}
