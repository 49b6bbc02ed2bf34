package dev.fpub.publishing.host;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.fpub.base.files.Limits;
import dev.fpub.base.problem.Log;
import dev.fpub.publishing.abi.Wire;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.util.Optional;
import java.util.regex.Pattern;

/** The end of what a child's plugins have printed. It is read all the time, since a full pipe would block them. */
final class Printed {
    private static final Duration PATIENCE = Duration.ofSeconds(1);

    private static final Pattern FAULT = Pattern.compile(
            "(?i)\\b(error|fail(ed|ure)?|invalid|malformed|cannot|can't|could not|unable|unexpected|not recognized|skipp(ed|ing)|dropp(ed|ing))\\b");

    private final InputStream pipe;
    private final Log log;
    private final StringBuilder tail = new StringBuilder();
    private final byte[] buffer = new byte[1 << 16];

    private boolean isOpen;
    private Optional<String> complaint = Optional.empty();

    Printed(InputStream pipe, Log log) {
        this.pipe = pipe;
        this.log = log;
    }

    /** Takes what is in the pipe, and returns whether there was anything. It never waits for more. */
    boolean collect() throws IOException {
        int length = pipe.available() == 0 ? 0 : pipe.read(buffer);
        if (length > 0) {
            String text = new String(buffer, 0, length, UTF_8);
            for (String line : text.lines().toList()) {
                if (line.endsWith(Wire.OPENING)) {
                    isOpen = true;
                    continue;
                }
                log.debug("plugin: " + line);
                if (isOpen && complaint.isEmpty() && FAULT.matcher(line).find()) {
                    complaint = Optional.of(LastWords.shortened(line));
                }
            }
            tail.append(text.replace(Wire.OPENING, ""));
            if (tail.length() > 2 * Limits.PRINTED_BYTES) {
                tail.delete(0, tail.length() - Limits.PRINTED_BYTES);
            }
        }
        return length > 0;
    }

    /** All since the last time. A plugin's thread may never stop printing, so it reads for a limited time. */
    String take() throws IOException {
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        boolean hasMore = true;
        while (hasMore && System.nanoTime() - deadline < 0) {
            hasMore = collect();
        }
        String text = tail.toString();
        tail.setLength(0);
        return text;
    }

    /** The first line about a fault since a source was opened. Asking for it starts the watch anew. */
    Optional<String> complaint() {
        Optional<String> first = complaint;
        complaint = Optional.empty();
        isOpen = false;
        return first;
    }
}
