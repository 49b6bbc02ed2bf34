package dev.fpub.files;

/** Every bound on untrusted input. docs/reliability.md lists them for users. */
public final class Limits {
    private static final int MIB = 1 << 20;

    public static final int YAML_BYTES = 16 * MIB;
    public static final int YAML_LINE = MIB;
    public static final int YAML_DEPTH = 64;
    /** The keys and values of a YAML file, counted with aliases expanded. */
    public static final int YAML_NODES = 750_000;

    public static final int YAML_ALIASES = 50_000;
    public static final int JSON_VALUES = 500_000;
    public static final int MANIFEST_BYTES = 4 * MIB;
    public static final int CONFIG_BYTES = MIB;
    public static final int PLATFORMS = 64;
    public static final int TAG_PAGES = 600;
    public static final int TAG_PAGE_BYTES = 8 * MIB;
    public static final int TAGS = 200_000;
    public static final int ARCHIVE_ENTRIES = 10_000;
    public static final int ARCHIVE_HEADER_BYTES = 64 * 1024;
    public static final long UNPACKED_RULES_BYTES = 32L * MIB;
    public static final long UNPACKED_BYTES = 4096L * MIB;

    private Limits() {}

    public static String describe(long bytes) {
        return bytes >= MIB ? bytes / MIB + " MiB" : bytes >= 1024 ? bytes / 1024 + " KiB" : bytes + " B";
    }
}
