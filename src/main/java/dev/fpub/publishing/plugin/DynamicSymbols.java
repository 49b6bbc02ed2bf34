package dev.fpub.publishing.plugin;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.fpub.base.files.Content;
import dev.fpub.base.version.Version;
import java.nio.ByteBuffer;
import java.util.Comparator;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The {@code plugin_*} functions that a shared library exports, without that prefix, and what it needs. */
public record DynamicSymbols(Set<String> exports, Optional<Version> glibc, SharedLibraries libraries) {
    private static final String PREFIX = "plugin_";
    private static final long DT_NEEDED = 1;
    private static final long DT_HASH = 4;
    private static final long DT_STRTAB = 5;
    private static final long DT_SYMTAB = 6;
    private static final long DT_STRSZ = 10;
    private static final long DT_RPATH = 15;
    private static final long DT_RUNPATH = 29;
    private static final long DT_GNU_HASH = 0x6ffffef5L;
    private static final long DT_VERNEED = 0x6ffffffeL;
    private static final int VER_FLG_WEAK = 2;
    private static final int VERSION_NEEDS_BYTES = 1 << 14;
    private static final int CHAIN_BYTES = 1 << 20;
    private static final int LONGEST_NAME = 64;
    private static final int LONGEST_PATH = 4096;

    /** Reads the tables. Empty if the content is not a whole ELF shared library. */
    public static Optional<DynamicSymbols> read(Content content) {
        try {
            return ElfHeader.read(content)
                    .filter(header -> header.type() == ElfHeader.SHARED_OBJECT)
                    .map(header -> {
                        ElfImage image = new ElfImage(content, header);

                        return new DynamicSymbols(
                                addresses(image).keySet(), glibc(image, names(image)), libraries(image));
                    });
        } catch (IndexOutOfBoundsException malformed) {
            return Optional.empty();
        }
    }

    private static ByteBuffer names(ElfImage image) {
        return image.mapped(image.entry(DT_STRTAB), image.entry(DT_STRSZ));
    }

    private static SharedLibraries libraries(ElfImage image) {
        ByteBuffer names = names(image);
        return new SharedLibraries(
                image.entries(DT_NEEDED).stream()
                        .map(offset -> name(names, offset.intValue()))
                        .toList(),
                Stream.of(DT_RUNPATH, DT_RPATH)
                        .flatMap(tag -> image.entries(tag).stream())
                        .flatMap(offset -> Stream.of(
                                text(names, offset.intValue(), LONGEST_PATH).split(":")))
                        .toList());
    }

    /** Where each exported function starts. */
    static Map<String, Long> addresses(ElfImage image) {
        ByteBuffer names = names(image);
        boolean wide = image.wordSize() == 8;
        int size = wide ? 24 : 16;
        ByteBuffer symbols = image.mapped(image.entry(DT_SYMTAB), symbolCount(image) * size);
        Map<String, Long> exports = new TreeMap<>();
        for (int base = 0; base < symbols.limit(); base += size) {
            boolean global = (symbols.get(base + (wide ? 4 : 12)) & 0xf0) != 0;
            boolean defined = symbols.getShort(base + (wide ? 6 : 14)) != 0;
            String name = global && defined ? name(names, symbols.getInt(base)) : "";
            if (name.startsWith(PREFIX)) {
                exports.put(name.substring(PREFIX.length()), image.word(symbols, base + image.wordSize()));
            }
        }
        return exports;
    }

    /** Counts the dynamic symbols. No header holds that number, so it is worked out from the hash table. */
    private static long symbolCount(ElfImage image) {
        long address = image.entry(DT_GNU_HASH);
        if (address == 0) {
            return Integer.toUnsignedLong(image.mapped(image.entry(DT_HASH), 8).getInt(4));
        }
        ByteBuffer head = image.mapped(address, 16);
        long firstHashed = Integer.toUnsignedLong(head.getInt(4));
        long bucketsAddress = address + 16 + Integer.toUnsignedLong(head.getInt(8)) * image.wordSize();
        ByteBuffer buckets = image.mapped(bucketsAddress, 4 * Integer.toUnsignedLong(head.getInt(0)));
        long last = 0;
        for (int base = 0; base < buckets.limit(); base += 4) {
            last = Math.max(last, Integer.toUnsignedLong(buckets.getInt(base)));
        }
        if (last < firstHashed || last == 0) {
            return firstHashed;
        }
        ByteBuffer chain = image.mapped(bucketsAddress + buckets.limit() + 4 * (last - firstHashed), CHAIN_BYTES);
        for (int base = 0; (chain.getInt(base) & 1) == 0; base += 4) {
            last++;
        }
        return last + 1;
    }

    /**
     * The highest glibc version among the version needs. They are two linked lists, whose links only go forward, so the
     * walk ends.
     */
    private static Optional<Version> glibc(ElfImage image, ByteBuffer names) {
        if (image.entry(DT_VERNEED) == 0) {
            return Optional.empty();
        }
        ByteBuffer table = image.mapped(image.entry(DT_VERNEED), VERSION_NEEDS_BYTES);
        Set<String> needed = new HashSet<>();
        for (int library = 0; library >= 0; library = next(table, library, 12)) {
            for (int need = next(table, library, 8); need >= 0; need = next(table, need, 12)) {
                if ((table.getShort(need + 4) & VER_FLG_WEAK) == 0) {
                    needed.add(name(names, table.getInt(need + 8)));
                }
            }
        }
        return needed.stream()
                .filter(name -> name.startsWith("GLIBC_"))
                .map(name -> name.equals("GLIBC_ABI_DT_RELR") ? "2.36" : name.substring("GLIBC_".length()))
                .flatMap(number -> Version.tolerant(number).stream())
                .max(Comparator.naturalOrder());
    }

    private static int next(ByteBuffer table, int entry, int linkOffset) {
        int step = Objects.checkIndex(table.getInt(entry + linkOffset), table.limit());
        if (step > 0 && step < 16) {
            throw new IndexOutOfBoundsException("overlapping entries");
        }
        return step == 0 ? -1 : entry + step;
    }

    private static String name(ByteBuffer names, int offset) {
        return text(names, offset, LONGEST_NAME);
    }

    private static String text(ByteBuffer names, int offset, int longest) {
        int end = offset;
        while (names.get(end) != 0 && end - offset < longest) {
            end++;
        }
        byte[] name = new byte[end - offset];
        names.get(offset, name);
        return new String(name, US_ASCII);
    }
}
