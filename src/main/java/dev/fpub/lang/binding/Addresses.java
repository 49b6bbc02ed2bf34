package dev.fpub.lang.binding;

import static java.util.stream.Collectors.joining;

import java.math.BigInteger;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Reads IP addresses in the forms that the C library takes. Java's own parser takes more, and may look a name up. */
final class Addresses {
    private static final Pattern VERSION_4 =
            Pattern.compile("(?:(?:25[0-5]|2[0-4]\\d|1\\d\\d|[1-9]?\\d)(?:\\.(?!$)|$)){4}");
    private static final Pattern GROUPS = Pattern.compile("|\\p{XDigit}{1,4}(?::\\p{XDigit}{1,4}){0,7}");
    private static final int VERSION_6_GROUPS = 8;

    private Addresses() {}

    /** Falco takes any text with a dot for version 4, so the mixed form ::ffff:192.0.2.1 is not an address. */
    static Optional<Value.Address> address(String text) {
        if (text.contains(".")) {
            return VERSION_4.matcher(text).matches()
                    ? Optional.of(new Value.Address(joined(text, "\\.", 10, 8), 32))
                    : Optional.empty();
        }
        List<String> halves = List.of(text.split("::", -1));
        int groups = halves.stream().mapToInt(Addresses::groups).sum();
        if (halves.size() > 2
                || !halves.stream().allMatch(GROUPS.asMatchPredicate())
                || (halves.size() == 2 ? groups >= VERSION_6_GROUPS : groups != VERSION_6_GROUPS)) {
            return Optional.empty();
        }
        BigInteger high = joined(halves.get(0), ":", 16, 16).shiftLeft(16 * (VERSION_6_GROUPS - groups(halves.get(0))));
        return Optional.of(new Value.Address(high.or(joined(halves.get(halves.size() - 1), ":", 16, 16)), 128));
    }

    static Optional<Value.Network> network(String text) {
        String[] parts = text.split("/", 2);
        if (parts.length < 2 || !parts[1].matches("\\+?\\d{1,9}")) {
            return Optional.empty();
        }
        // Falco keeps the length in one byte.
        int length = Integer.parseInt(parts[1]) % 256;
        return address(parts[0])
                .filter(address -> length <= address.bits() && (length > 0 || address.bits() == 32))
                .map(address -> new Value.Network(address, length));
    }

    /** As inet_ntop writes it: in version 6, "::" stands for the first longest run of two or more zeros. */
    static String text(Value.Address address) {
        if (address.bits() == 32) {
            return IntStream.of(24, 16, 8, 0)
                    .mapToObj(shift -> String.valueOf(address.number().intValue() >>> shift & 0xff))
                    .collect(joining("."));
        }
        String full = IntStream.range(0, VERSION_6_GROUPS)
                .mapToObj(group -> Integer.toHexString(
                        address.number().shiftRight(112 - 16 * group).intValue() & 0xffff))
                .collect(joining(":", ":", ":"));
        for (int zeros = VERSION_6_GROUPS; zeros > 1 && !full.contains("::"); zeros--) {
            full = full.replaceFirst(":" + "0:".repeat(zeros), "::");
        }
        return full.replaceAll("^:(?!:)|(?<!:):$", "");
    }

    private static int groups(String half) {
        return half.isEmpty() ? 0 : half.split(":", -1).length;
    }

    private static BigInteger joined(String text, String separator, int radix, int bitsEach) {
        return Stream.of(text.split(separator))
                .filter(part -> !part.isEmpty())
                .map(part -> new BigInteger(part, radix))
                .reduce(BigInteger.ZERO, (high, low) -> high.shiftLeft(bitsEach).or(low));
    }
}
