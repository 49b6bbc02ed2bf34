package dev.fpub.support;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;

/**
 * Builds the smallest ELF shared library that has dynamic symbols and version needs, for any word size and byte order.
 */
public record ElfSample(int wordSize, ByteOrder order, int machine) {
    public static final ElfSample AMD64 = new ElfSample(8, ByteOrder.LITTLE_ENDIAN, 62);

    private static final int SIZE = 4096;
    private static final int SEGMENTS = 64;
    private static final int DYNAMIC = 256;
    private static final int HASH = 448;
    private static final int VERSIONS = 512;
    private static final int SYMBOLS = 1024;
    private static final int NAMES = 2048;

    /** A symbol that starts with '?' is imported, and a version that starts with '?' is weak. */
    public byte[] library(List<String> symbols, List<String> versions) {
        ByteBuffer file = ByteBuffer.allocate(SIZE).order(order);
        file.put(new byte[] {
            0x7f, 'E', 'L', 'F', (byte) (wordSize / 4), (byte) (order.equals(ByteOrder.BIG_ENDIAN) ? 2 : 1)
        });
        file.putShort(16, (short) 3).putShort(18, (short) machine);
        word(file, 24 + wordSize, SEGMENTS);
        int segmentSize = wordSize == 8 ? 56 : 32;
        file.putShort(30 + 3 * wordSize, (short) segmentSize).putShort(32 + 3 * wordSize, (short) 2);
        segment(file, SEGMENTS, 1, 0, SIZE);
        segment(file, SEGMENTS + segmentSize, 2, DYNAMIC, HASH - DYNAMIC);
        long[] dynamic = {4, HASH, 5, NAMES, 10, SIZE - NAMES, 6, SYMBOLS, 0x6ffffffe, versions.isEmpty() ? 0 : VERSIONS
        };
        for (int i = 0; i < dynamic.length; i++) {
            word(file, DYNAMIC + i * wordSize, dynamic[i]);
        }

        file.position(NAMES + 1).putInt(HASH + 4, symbols.size());
        for (int i = 0; i < symbols.size(); i++) {
            int entry = SYMBOLS + i * (wordSize == 8 ? 24 : 16);
            int info = entry + (wordSize == 8 ? 4 : 12);
            file.putInt(entry, name(file, symbols.get(i)))
                    .put(info, (byte) 0x12)
                    .putShort(info + 2, (short) (symbols.get(i).startsWith("?") ? 0 : 1));
        }
        file.putInt(VERSIONS + 8, 16);
        for (int i = 0; i < versions.size(); i++) {
            int entry = VERSIONS + 16 * (i + 1);
            file.putShort(entry + 4, (short) (versions.get(i).startsWith("?") ? 2 : 0))
                    .putInt(entry + 8, name(file, versions.get(i)))
                    .putInt(entry + 12, i + 1 < versions.size() ? 16 : 0);
        }
        return file.array();
    }

    private void segment(ByteBuffer file, int at, int type, int start, int size) {
        file.putInt(at, type);
        word(file, at + wordSize, start);
        word(file, at + 2 * wordSize, start);
        word(file, at + 4 * wordSize, size);
    }

    private void word(ByteBuffer file, int at, long value) {
        if (wordSize == 8) {
            file.putLong(at, value);
        } else {
            file.putInt(at, (int) value);
        }
    }

    private static int name(ByteBuffer file, String name) {
        int offset = file.position() - NAMES;
        file.put(name.replace("?", "").getBytes(UTF_8)).put((byte) 0);
        return offset;
    }
}
