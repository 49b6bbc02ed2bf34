package dev.fpub.publishing.artifact;

import dev.fpub.base.tasks.Task;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Semaphore;
import java.util.zip.CRC32;
import java.util.zip.Deflater;

/**
 * Compresses fixed blocks on all cores and joins them into one gzip member. A block is primed with the end of the one
 * before it, so little size is lost, and the bytes do not depend on the number of cores.
 */
final class ParallelGzip extends OutputStream {
    private static final int BLOCK = 512 * 1024;
    private static final int WINDOW = 32 * 1024;
    /** Level 5 is a third faster than zlib's default, and its layers are as small as falcoctl's. Level 4's are not. */
    private static final int LEVEL = 5;

    private static final int WORKERS = Math.min(8, Runtime.getRuntime().availableProcessors());
    /**
     * Bounds the blocks being compressed across all streams, so that memory stays flat however many layers are packed
     * at once.
     */
    private static final Semaphore SLOTS = new Semaphore(WORKERS + 1, true);

    private static final byte[] HEADER = {0x1f, (byte) 0x8b, Deflater.DEFLATED, 0, 0, 0, 0, 0, 0, (byte) 0xff};

    private final OutputStream out;
    private final Deque<Task<byte[]>> pending = new ArrayDeque<>();
    private final CRC32 checksum = new CRC32();
    private byte[] window = new byte[0];
    private byte[] block = new byte[BLOCK];
    private int filled;
    private long total;

    ParallelGzip(OutputStream out) throws IOException {
        this.out = out;
        out.write(HEADER);
    }

    @Override
    public void write(int value) throws IOException {
        write(new byte[] {(byte) value}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
        for (int done = 0; done < length; ) {
            if (filled == BLOCK) {
                submit(/* last= */ false);
                window = Arrays.copyOfRange(block, BLOCK - WINDOW, BLOCK);
                block = new byte[BLOCK];
                filled = 0;
            }
            int count = Math.min(length - done, BLOCK - filled);
            System.arraycopy(bytes, offset + done, block, filled, count);
            filled += count;
            done += count;
        }
    }

    @Override
    public void close() throws IOException {
        submit(/* last= */ true);
        while (!pending.isEmpty()) {
            out.write(pending.remove().join());
        }
        out.write(ByteBuffer.allocate(8)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putInt((int) checksum.getValue())
                .putInt((int) total)
                .array());
    }

    private void submit(boolean last) throws IOException {
        checksum.update(block, 0, filled);
        total += filled;
        byte[] dictionary = window;
        ByteBuffer input = ByteBuffer.wrap(block, 0, filled);
        SLOTS.acquireUninterruptibly();
        pending.add(Task.start(() -> {
            try {
                return deflate(dictionary, input, last);
            } finally {
                SLOTS.release();
            }
        }));
        if (pending.size() > 2 * WORKERS) {
            out.write(pending.remove().join());
        }
    }

    private static byte[] deflate(byte[] dictionary, ByteBuffer input, boolean last) {
        // The buffers are off the heap: while zlib works on a Java array, the collector cannot run and every other
        // thread waits.
        Buffers buffers = Buffers.take();
        Deflater deflater = new Deflater(LEVEL, true);
        try {
            if (dictionary.length > 0) {
                deflater.setDictionary(dictionary);
            }
            deflater.setInput(buffers.in.clear().put(input).flip());
            if (last) {
                deflater.finish();
            }
            byte[] compressed =
                    new byte[deflater.deflate(buffers.out.clear(), last ? Deflater.NO_FLUSH : Deflater.SYNC_FLUSH)];
            buffers.out.flip().get(compressed);
            return compressed;
        } finally {
            deflater.end();
            Buffers.IDLE.add(buffers);
        }
    }

    private record Buffers(ByteBuffer in, ByteBuffer out) {
        static final Queue<Buffers> IDLE = new ConcurrentLinkedQueue<>();

        static Buffers take() {
            Buffers idle = IDLE.poll();
            // Deflate grows what it cannot compress by far less than a window, so one call always finishes a block.
            return idle != null
                    ? idle
                    : new Buffers(ByteBuffer.allocateDirect(BLOCK), ByteBuffer.allocateDirect(BLOCK + WINDOW));
        }
    }
}
