package dev.fpub.publishing.host;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.fpub.base.problem.Failure;
import dev.fpub.lang.eval.PluginInput;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.OptionalLong;
import java.util.stream.Stream;

/** Appends a case's lines to a new file, as a service writes its log, once a plugin follows that. */
final class LogWriter {
    /** A plugin may drop what its queue cannot hold, which is often a thousand, so only this many lines are ahead of its events. */
    private static final int AHEAD = 1000;

    /** How long to wait for a plugin to open the file, or to catch up. Some open it only when it has grown. */
    private static final long PATIENCE = Duration.ofSeconds(1).toNanos();

    private final Path file;
    private final List<String> lines;
    private final long expected;
    private final Path descriptors;
    private OptionalLong waitingSince = OptionalLong.empty();
    private int written;

    LogWriter(Path file, PluginInput.Open open, long process) throws IOException {
        // An earlier start of the plugin may still hold the old file, and must not see this one's lines.
        Files.deleteIfExists(file);
        this.file = Files.createFile(file).toRealPath();
        this.lines = open.appendedLines();
        this.expected = open.events().orElse(lines.size());
        this.descriptors = Path.of("/proc", String.valueOf(process), "fd");
    }

    /** To be called again and again once the source is open. Returns whether it has written something. */
    boolean advance(long events) {
        long now = System.nanoTime();
        if (isDone()) {
            return false;
        }
        if (waitingSince.isEmpty()) {
            waitingSince = OptionalLong.of(now);
        }
        boolean isReady = written == 0 ? isOpenInPlugin() : events >= written - AHEAD / 2;
        if (!isReady && now - waitingSince.getAsLong() < PATIENCE) {
            return false;
        }
        int end = Math.min(lines.size(), written + (written == 0 ? AHEAD : AHEAD / 2));
        // Files.write would cut the text into blocks, and a plugin that read between two would see half a line.
        try (OutputStream log = new FileOutputStream(file.toFile(), /* append= */ true)) {
            log.write((String.join("\n", lines.subList(written, end)) + "\n").getBytes(UTF_8));
        } catch (IOException e) {
            throw Failure.disk("write", file, e);
        }
        written = end;
        waitingSince = OptionalLong.empty();
        return true;
    }

    boolean isDone() {
        return written == lines.size();
    }

    boolean expectsMore(long events) {
        return events < expected;
    }

    private boolean isOpenInPlugin() {
        return Stream.ofNullable(descriptors.toFile().listFiles())
                .flatMap(Stream::of)
                .anyMatch(link -> {
                    try {
                        return Files.readSymbolicLink(link.toPath()).equals(file);
                    } catch (IOException closedMeanwhile) {
                        return false;
                    }
                });
    }
}
