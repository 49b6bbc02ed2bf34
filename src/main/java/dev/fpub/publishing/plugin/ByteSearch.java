package dev.fpub.publishing.plugin;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.fpub.base.files.Content;
import java.util.Optional;
import java.util.function.Predicate;

/** Finds text in a file that may be larger than the heap. Each character stands for one byte. */
final class ByteSearch {
    private static final int CHUNK = 1 << 18;
    private static final int CONTEXT = 2;

    private ByteSearch() {}

    /** The offset of the first occurrence that counts. {@code counts} is given the two bytes before one. */
    static Optional<Long> find(Content content, long from, long to, String text, Predicate<String> counts) {
        for (long start = Math.max(0, from - CONTEXT); start < to; start += CHUNK) {
            String chunk = new String(content.read(start, CONTEXT + CHUNK + text.length()), ISO_8859_1);
            for (int at = chunk.indexOf(text, CONTEXT); at >= 0; at = chunk.indexOf(text, at + 1)) {
                if (counts.test(chunk.substring(at - CONTEXT, at))) {
                    return Optional.of(start + at);
                }
            }
        }
        return Optional.empty();
    }
}
