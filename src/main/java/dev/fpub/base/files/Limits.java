package dev.fpub.base.files;

/** Every bound on untrusted input. docs/reliability.md lists them for users. */
public final class Limits {
    private static final int MIB = 1 << 20;

    public static final int YAML_BYTES = 16 * MIB;
    public static final int YAML_LINE = MIB;
    public static final int YAML_DEPTH = 64;
    /** The keys and values of a YAML file, counted with aliases expanded. */
    public static final int YAML_NODES = 750_000;

    public static final int YAML_ALIASES = 50_000;
    /** How deep a condition's brackets, or lists within lists, may nest. */
    public static final int CONDITION_DEPTH = 1000;
    /** The comparisons of one condition, with its macros put in. */
    public static final int EXPANDED_COMPARISONS = 5_000_000;
    /** The items that lists put into all the conditions of one file. */
    public static final int EXPANDED_ITEMS = 50_000_000;
    /** The findings of each severity that are kept for one set of rules. */
    public static final int RULES_FINDINGS = 1000;
    /** The names that a misspelt one is compared with. */
    public static final int NAMES_COMPARED = 2000;
    /** The undefined names of one set of rules for which a likely spelling is looked for. */
    public static final int NAMES_HINTED = 50;

    /** The macros that are named on the way from a rule to one of its comparisons. */
    public static final int MACROS_SHOWN = 10;

    /** The lines of one file of events that are each reported as no event. */
    public static final int BAD_EVENTS_SHOWN = 20;

    /** The groups of alerts that are counted at one time. */
    public static final int ALERT_GROUPS = 10_000;

    /** The values that a plugin gives for one field of one event. */
    public static final int VALUES_OF_A_FIELD = 1_000_000;

    public static final int PAYLOAD_BYTES = 16 * MIB;

    /** How much of what a plugin prints is kept, from the end, to find a panic's message in. */
    public static final int PRINTED_BYTES = MIB;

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

    /** The rules on each side of a comparison. Both are in memory at once, at some ten times their size. */
    public static long comparedBytes() {
        return Runtime.getRuntime().maxMemory() / 30;
    }

    /** The heap that loading rules takes at most. */
    public static long heapToLoad(long bytes, long items) {
        return 16 * MIB + 8 * bytes + 2048 * items;
    }

    public static String describe(long bytes) {
        return bytes >= MIB ? bytes / MIB + " MiB" : bytes >= 1024 ? bytes / 1024 + " KiB" : bytes + " B";
    }
}
