package dev.fpub.publishing.plugin;

import dev.fpub.base.files.Content;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/**
 * An ELF file as the dynamic loader sees it: through its program headers, which survive any stripping. Every read is
 * bounded, and a bad offset throws {@link IndexOutOfBoundsException}.
 */
final class ElfImage {
    private static final int LOAD = 1;
    private static final int DYNAMIC = 2;
    private static final int WRITABLE = 2;
    private static final int MAX_TABLE = 32 << 20;

    private record Segment(int type, int flags, long offset, long address, long size) {}

    private final Content content;
    private final ElfHeader header;
    private final List<Segment> segments = new ArrayList<>();
    private final Map<Long, List<Long>> dynamic = new HashMap<>();

    ElfImage(Content content, ElfHeader header) {
        this.content = content;
        this.header = header;
        ByteBuffer start = at(0, ElfHeader.SIZE);
        int counts = header.wide() ? 54 : 42;
        int entrySize = Short.toUnsignedInt(start.getShort(counts));
        int count = Short.toUnsignedInt(start.getShort(counts + 2));
        long sectionsSize = (long) Short.toUnsignedInt(start.getShort(counts + 4))
                * Short.toUnsignedInt(start.getShort(counts + 6));
        Objects.checkFromIndexSize(word(start, 24 + 2 * wordSize()), sectionsSize, content.size());
        ByteBuffer table = at(word(start, 24 + wordSize()), (long) entrySize * count);
        for (int i = 0; i < count; i++) {
            int base = i * entrySize;
            segments.add(new Segment(
                    table.getInt(base),
                    table.getInt(base + (header.wide() ? 4 : 24)),
                    word(table, base + wordSize()),
                    word(table, base + 2 * wordSize()),
                    word(table, base + 4 * wordSize())));
        }
        segments.stream()
                .filter(segment -> segment.type == LOAD)
                .forEach(segment -> Objects.checkFromIndexSize(segment.offset, segment.size, content.size()));
        segments.stream().filter(segment -> segment.type == DYNAMIC).findFirst().ifPresent(this::readDynamic);
    }

    private void readDynamic(Segment segment) {
        ByteBuffer table = at(segment.offset, Math.min(segment.size, 1 << 16));
        for (int base = 0; base < table.limit() && word(table, base) != 0; base += 2 * wordSize()) {
            dynamic.computeIfAbsent(word(table, base), absent -> new ArrayList<>())
                    .add(word(table, base + wordSize()));
        }
    }

    /** The value of a dynamic entry, or 0 if there is none. */
    long entry(long tag) {
        return entries(tag).stream().findFirst().orElse(0L);
    }

    List<Long> entries(long tag) {
        return dynamic.getOrDefault(tag, List.of());
    }

    int wordSize() {
        return header.wide() ? 8 : 4;
    }

    /** Whether the library could change what is at a virtual address once it runs. */
    boolean isWritable(long address) {
        return segments.stream()
                .noneMatch(segment -> segment.type == LOAD
                        && (segment.flags & WRITABLE) == 0
                        && address >= segment.address
                        && address - segment.address < segment.size);
    }

    /** The offset in the file at which the writable data first has the text. */
    Optional<Long> findWritable(String text) {
        return segments.stream()
                .filter(segment -> segment.type == LOAD && (segment.flags & WRITABLE) != 0)
                .flatMap(segment ->
                        ByteSearch.find(content, segment.offset, segment.offset + segment.size, text, before -> true)
                                .stream())
                .findFirst();
    }

    /** Up to {@code length} bytes at a virtual address. */
    ByteBuffer mapped(long address, long length) {
        for (Segment segment : segments) {
            if (segment.type == LOAD && address >= segment.address && address - segment.address < segment.size) {
                long skipped = address - segment.address;
                return at(segment.offset + skipped, Math.min(length, segment.size - skipped));
            }
        }
        throw new IndexOutOfBoundsException("unmapped address");
    }

    private ByteBuffer at(long offset, long length) {
        Objects.checkIndex(offset, content.size());
        return ByteBuffer.wrap(content.read(offset, (int) Objects.checkIndex(length, MAX_TABLE)))
                .order(header.order());
    }

    long word(ByteBuffer bytes, int offset) {
        return header.wide() ? bytes.getLong(offset) : Integer.toUnsignedLong(bytes.getInt(offset));
    }
}
