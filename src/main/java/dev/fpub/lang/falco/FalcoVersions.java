package dev.fpub.lang.falco;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A set of Falco's releases. Rules are loaded once, and each diagnostic carries the releases on which it holds.
 *
 * @param bits bit i stands for the i-th of {@link FalcoVersion#known}
 */
public record FalcoVersions(long bits) {
    public static final FalcoVersions NONE = new FalcoVersions(0);
    public static final FalcoVersions KNOWN =
            new FalcoVersions((1L << FalcoVersion.known().size()) - 1);

    public static final FalcoVersions NEWEST = new FalcoVersions(Long.highestOneBit(KNOWN.bits));

    private static final Map<String, FalcoVersions> RANGES = new ConcurrentHashMap<>();

    public static FalcoVersions of(FalcoVersion release) {
        return new FalcoVersions(1L << release.position());
    }

    public static FalcoVersions where(Predicate<FalcoVersion> test) {
        long bits = 0;
        for (int i = 0; i < FalcoVersion.known().size(); i++) {
            bits |= test.test(FalcoVersion.known().get(i)) ? 1L << i : 0;
        }
        return new FalcoVersions(bits);
    }

    public static FalcoVersions withEngineFor(Triple needed) {
        return where(release -> release.engine().meets(needed));
    }

    /** The releases that load a plugin which asks for this API version. There are none for text that is no version. */
    public static FalcoVersions withPluginApiFor(String needed) {
        return Triple.leading(needed)
                .map(api -> where(release -> release.pluginApi().meets(api)))
                .orElse(NONE);
    }

    /** Reads a table's range: {@code 0.38-0.40}, or {@code 0.41-} for that release and every later one. */
    public static FalcoVersions range(String text) {
        return RANGES.computeIfAbsent(text, FalcoVersions::parseRange);
    }

    private static FalcoVersions parseRange(String text) {
        List<String> names =
                FalcoVersion.known().stream().map(FalcoVersion::name).toList();
        String[] ends = text.split("-", -1);
        int first = names.indexOf(ends[0]);
        int last = ends[1].isEmpty() ? names.size() - 1 : names.indexOf(ends[1]);
        if (first < 0 || last < first) {
            throw new IllegalArgumentException("releases.tsv lacks an end of the range " + text);
        }
        return new FalcoVersions((2L << last) - (1L << first));
    }

    public FalcoVersions and(FalcoVersions other) {
        return new FalcoVersions(bits & other.bits);
    }

    public FalcoVersions or(FalcoVersions other) {
        return new FalcoVersions(bits | other.bits);
    }

    public FalcoVersions without(FalcoVersions other) {
        return new FalcoVersions(bits & ~other.bits);
    }

    public boolean isEmpty() {
        return bits == 0;
    }

    public boolean overlaps(FalcoVersions other) {
        return (bits & other.bits) != 0;
    }

    public boolean contains(FalcoVersion release) {
        return (bits >> release.position() & 1) != 0;
    }

    public boolean covers(FalcoVersions other) {
        return (other.bits & ~bits) == 0;
    }

    /** The known releases that came after the newest of these. */
    public FalcoVersions later() {
        return new FalcoVersions(KNOWN.bits & -(Long.highestOneBit(bits) << 1));
    }

    /** The releases, oldest first. */
    public List<FalcoVersion> list() {
        return FalcoVersion.known().stream().filter(this::contains).toList();
    }

    public List<String> names() {
        return list().stream().map(FalcoVersion::name).toList();
    }

    // A record's own equals and hashCode are linked at their first use, which costs a short run several milliseconds.
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof FalcoVersions versions && bits == versions.bits;
    }

    @Override
    public int hashCode() {
        return Long.hashCode(bits);
    }

    /** Such as "0.41 to 0.44", or "0.38, 0.39 and 0.44". */
    @Override
    public String toString() {
        List<String> parts = new ArrayList<>();
        for (long rest = bits; rest != 0; ) {
            long run = rest & ~(rest + Long.lowestOneBit(rest));
            List<String> names = new FalcoVersions(run).names();
            parts.addAll(names.size() > 2 ? List.of(names.get(0) + " to " + names.get(names.size() - 1)) : names);
            rest &= ~run;
        }
        int last = parts.size() - 1;
        return last < 1
                ? String.join("", parts)
                : String.join(", ", parts.subList(0, last)) + " and " + parts.get(last);
    }
}
