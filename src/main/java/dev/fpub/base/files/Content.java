package dev.fpub.base.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.fpub.base.problem.Failure;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.file.Files;
import java.nio.file.Path;

/** Bytes that can be read any number of times, from any position, without being held in memory. */
public interface Content {
    long size();

    InputStream open(long offset) throws IOException;

    default InputStream open() throws IOException {
        return open(0);
    }

    /** Reads up to {@code length} bytes, or fewer at the end. */
    default byte[] read(long offset, int length) {
        try (InputStream in = open(offset)) {
            return in.readNBytes(length);
        } catch (IOException e) {
            throw Failure.disk("read", this, e);
        }
    }

    /** Reads a YAML or JSON file into memory. It stops one byte past the size limit, so that a parser can refuse it. */
    default byte[] readDocument() {
        return read(0, Limits.YAML_BYTES + 1);
    }

    static Content of(String text) {
        return of(text.getBytes(UTF_8));
    }

    static Content of(byte[] bytes) {
        return new InMemory(bytes);
    }

    /** The content of a file that the user named. Its absence is bad usage, not a fault of the disk. */
    static Content of(Path file) {
        if (!Files.isRegularFile(file)) {
            throw Failure.usage(
                    file + (Files.exists(file) ? " is not a regular file" : " does not exist"),
                    "Check the path, and build the file first if it is generated.");
        }
        if (!Files.isReadable(file)) {
            throw Failure.usage(file + " is not readable", "Check its permissions.");
        }
        try {
            return new OnDisk(file, Files.size(file));
        } catch (IOException e) {
            throw Failure.disk("read", file, e);
        }
    }

    /** Small content, such as a config. */
    record InMemory(byte[] bytes) implements Content {
        @Override
        public long size() {
            return bytes.length;
        }

        @Override
        public InputStream open(long offset) {
            int start = (int) Math.min(offset, bytes.length);
            return new ByteArrayInputStream(bytes, start, bytes.length - start);
        }
    }

    /** A named file. */
    record OnDisk(Path file, long size) implements Content {
        @Override
        public InputStream open(long offset) throws IOException {
            return Channels.newInputStream(Files.newByteChannel(file).position(offset));
        }

        @Override
        public String toString() {
            return file.toString();
        }
    }
}
