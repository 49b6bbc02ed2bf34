package dev.fpub.registry.oci;

import dev.fpub.base.files.Content;
import dev.fpub.base.problem.Failure;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.Optional;
import java.util.regex.Pattern;

/** A SHA-256 content address. */
public record Digest(String hex) {
    private static final Pattern FORM = Pattern.compile("sha256:[0-9a-f]{64}");

    public static Optional<Digest> parse(String text) {
        return FORM.matcher(text).matches()
                ? Optional.of(new Digest(text.substring("sha256:".length())))
                : Optional.empty();
    }

    public static Digest of(byte[] bytes) {
        MessageDigest hash = newHash();
        hash.update(bytes);
        return of(hash);
    }

    public static Digest of(MessageDigest hash) {
        return new Digest(HexFormat.of().formatHex(hash.digest()));
    }

    public static Digest of(InputStream in) throws IOException {
        MessageDigest hash = newHash();
        in.transferTo(new DigestOutputStream(OutputStream.nullOutputStream(), hash));
        return of(hash);
    }

    public static Digest of(Content content) {
        try (InputStream in = content.open()) {
            return of(in);
        } catch (IOException e) {
            throw Failure.disk("read", content, e);
        }
    }

    public static MessageDigest newHash() {
        try {
            return MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every JDK has SHA-256", e);
        }
    }

    /** The tag under which signatures of this digest are found. */
    public String asTag() {
        return "sha256-" + hex;
    }

    public String abbreviated() {
        return "sha256:" + hex.substring(0, 12);
    }

    @Override
    public String toString() {
        return "sha256:" + hex;
    }
}
