package dev.fpub.base.files;

import dev.fpub.base.problem.Failure;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import org.jspecify.annotations.Nullable;

/**
 * Collects bytes of any size. Past a small amount they go to a temporary file that is unlinked at once, so not even a
 * killed process leaves it behind.
 */
public final class Spool extends OutputStream {
    private static final int MEMORY_LIMIT = 128 * 1024;

    private final ByteArrayOutputStream memory = new ByteArrayOutputStream();
    private @Nullable RandomAccessFile file;
    private long size;

    @Override
    public void write(int value) {
        write(new byte[] {(byte) value}, 0, 1);
    }

    /**
     * A full disk throws {@link Failure} rather than {@link IOException}, so that it is never taken for a fault of the
     * source.
     */
    @Override
    public void write(byte[] bytes, int offset, int length) {
        size += length;
        if (size <= MEMORY_LIMIT) {
            memory.write(bytes, offset, length);
            return;
        }
        try {
            if (file == null) {
                file = unlinkedFile();
                file.write(memory.toByteArray());
            }
            file.write(bytes, offset, length);
        } catch (IOException e) {
            throw Failure.disk("write a temporary file in", Temporary.root(), e);
        }
    }

    public Content content() {
        return file == null ? Content.of(memory.toByteArray()) : new Spilled(file, size);
    }

    private static RandomAccessFile unlinkedFile() throws IOException {
        try (Temporary folder = Temporary.folder()) {
            return new RandomAccessFile(folder.path().resolve("spool").toFile(), "rw");
        }
    }

    private record Spilled(RandomAccessFile file, long size) implements Content {
        @Override
        public InputStream open(long offset) {
            return new InputStream() {
                private long position = offset;

                @Override
                public int read() throws IOException {
                    byte[] one = new byte[1];
                    return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
                }

                @Override
                public int read(byte[] into, int start, int length) throws IOException {
                    synchronized (file) {
                        file.seek(position);
                        int count = file.read(into, start, length);
                        position += Math.max(count, 0);
                        return count;
                    }
                }
            };
        }
    }
}
