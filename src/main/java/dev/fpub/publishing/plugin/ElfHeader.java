package dev.fpub.publishing.plugin;

import dev.fpub.base.files.Content;
import dev.fpub.registry.oci.Platform;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Optional;

/** The start of an ELF file, which is all that is needed to tell its platform. */
public record ElfHeader(boolean wide, ByteOrder order, int abi, int type, int machine) {
    static final int SIZE = 64;
    static final int SHARED_OBJECT = 3;
    private static final int MAGIC = 0x7f454c46;
    private static final int IDENTITY_SIZE = 20;
    private static final int FREEBSD = 9;

    public static Optional<ElfHeader> read(Content content) {
        ByteBuffer bytes = ByteBuffer.wrap(content.read(0, IDENTITY_SIZE));
        if (bytes.limit() < IDENTITY_SIZE || bytes.getInt(0) != MAGIC) {
            return Optional.empty();
        }
        bytes.order(bytes.get(5) == 2 ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
        return Optional.of(new ElfHeader(
                bytes.get(4) == 2,
                bytes.order(),
                bytes.get(7),
                bytes.getShort(16),
                Short.toUnsignedInt(bytes.getShort(18))));
    }

    /** The platform under Go's names, or empty for a machine that Go has no name for. */
    public Optional<Platform> platform() {
        String architecture =
                switch (machine) {
                    case 3 -> "386";
                    case 21 -> order.equals(ByteOrder.LITTLE_ENDIAN) ? "ppc64le" : "ppc64";
                    case 22 -> "s390x";
                    case 40 -> "arm";
                    case 62 -> "amd64";
                    case 183 -> "arm64";
                    case 243 -> "riscv64";
                    case 258 -> "loong64";
                    default -> null;
                };
        return Optional.ofNullable(architecture)
                .map(known -> new Platform(abi == FREEBSD ? "freebsd" : "linux", known));
    }
}
