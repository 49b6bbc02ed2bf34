package dev.fpub.lang.falco;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A set of Falco's releases. Rules are loaded once, and each fault carries the releases on which it holds.
 *
 * @param bits bit i stands for the i-th of {@link FalcoRelease#known}
 */
public record Releases(long bits) {
    public static final Releases NONE = new Releases(0);
    public static final Releases KNOWN =
            new Releases((1L << FalcoRelease.known().size()) - 1);

    public static final Releases NEWEST = new Releases(Long.highestOneBit(KNOWN.bits));

    private static final Map<String, Releases> RANGES = new ConcurrentHashMap<>();

    public static Releases where(Predicate<FalcoRelease> test) {
        long bits = 0;
        for (int i = 0; i < FalcoRelease.known().size(); i++) {
            bits |= test.test(FalcoRelease.known().get(i)) ? 1L << i : 0;
        }
        return new Releases(bits);
    }

    public static Releases withEngineFor(Triple needed) {
        return where(release -> release.engine().meets(needed));
    }

    /** The releases that load a plugin which asks for this API version. There are none for text that is no version. */
    public static Releases withPluginApiFor(String needed) {
        return Triple.leading(needed)
                .map(api -> where(release -> release.pluginApi().meets(api)))
                .orElse(NONE);
    }

    /** Reads a table's range: {@code 0.38-0.40}, or {@code 0.41-} for that release and every later one. */
    static Releases range(String text) {
        return RANGES.computeIfAbsent(text, Releases::parseRange);
    }

    private static Releases parseRange(String text) {
        List<String> names =
                FalcoRelease.known().stream().map(FalcoRelease::name).toList();
        String[] ends = text.split("-", -1);
        int first = names.indexOf(ends[0]);
        int last = ends[1].isEmpty() ? names.size() - 1 : names.indexOf(ends[1]);
        if (first < 0 || last < first) {
            throw new IllegalArgumentException("releases.tsv lacks an end of the range " + text);
        }
        return new Releases((2L << last) - (1L << first));
    }

    public Releases and(Releases other) {
        return new Releases(bits & other.bits);
    }

    public Releases or(Releases other) {
        return new Releases(bits | other.bits);
    }

    public Releases without(Releases other) {
        return new Releases(bits & ~other.bits);
    }

    public boolean isEmpty() {
        return bits == 0;
    }

    public boolean overlaps(Releases other) {
        return (bits & other.bits) != 0;
    }

    public boolean covers(Releases other) {
        return (other.bits & ~bits) == 0;
    }

    /** The known releases that came after the newest of these. */
    public Releases later() {
        return new Releases(KNOWN.bits & -(Long.highestOneBit(bits) << 1));
    }

    /** The releases, oldest first. */
    public List<FalcoRelease> list() {
        return IntStream.range(0, FalcoRelease.known().size())
                .filter(i -> (bits >> i & 1) != 0)
                .mapToObj(FalcoRelease.known()::get)
                .toList();
    }

    public List<String> names() {
        return list().stream().map(FalcoRelease::name).toList();
    }

    // A record's own equals and hashCode are linked at their first use, which costs a short run several milliseconds.
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Releases releases && bits == releases.bits;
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
            List<String> names = new Releases(run).names();
            parts.addAll(names.size() > 2 ? List.of(names.get(0) + " to " + names.get(names.size() - 1)) : names);
            rest &= ~run;
        }
        int last = parts.size() - 1;
        return last < 1
                ? String.join("", parts)
                : String.join(", ", parts.subList(0, last)) + " and " + parts.get(last);
    }
}
