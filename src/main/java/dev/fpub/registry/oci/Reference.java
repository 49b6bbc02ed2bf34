package dev.fpub.registry.oci;

import static java.util.Objects.requireNonNullElse;

import dev.fpub.base.problem.Failure;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** {@code HOST/PATH[:TAG][@DIGEST]}. */
public record Reference(
        Repository repository,
        @Nullable String tag,
        @Nullable Digest digest) {
    public static final String LATEST = "latest";
    private static final Pattern TAG = Pattern.compile("\\w[\\w.-]{0,127}");

    public static Reference parse(String text) {
        int at = text.contains("://") ? -1 : text.indexOf('@');
        Digest digest = at < 0
                ? null
                : Digest.parse(text.substring(at + 1))
                        .orElseThrow(
                                () -> Failure.usage(
                                        "what follows '@' is not a digest",
                                        "After '@' write sha256: and 64 lower-case hexadecimal digits. A login does not go into a reference."));
        String name = at < 0 ? text : text.substring(0, at);
        int colon = name.lastIndexOf(':');
        boolean tagged = name.contains("/") && colon > name.lastIndexOf('/') && !name.contains("://");
        return new Reference(
                Repository.parse(tagged ? name.substring(0, colon) : name),
                tagged ? checkedTag(name.substring(colon + 1)) : null,
                digest);
    }

    public static boolean isTag(String text) {
        return TAG.matcher(text).matches();
    }

    public static String checkedTag(String text) {
        if (!isTag(text)) {
            throw Failure.usage(
                    "'" + text + "' is not a valid tag",
                    "Use up to 128 letters, digits, '_', '.' and '-', not starting with '.' or '-'.");
        }
        return text;
    }

    /** What to ask a store for: the digest, else the tag, else {@code latest}. */
    public String selector() {
        return digest != null ? digest.toString() : requireNonNullElse(tag, LATEST);
    }

    public boolean isBare() {
        return tag == null && digest == null;
    }

    @Override
    public String toString() {
        return repository + (tag == null ? "" : ":" + tag) + (digest == null ? "" : "@" + digest);
    }
}
