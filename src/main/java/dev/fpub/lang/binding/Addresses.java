package dev.fpub.lang.binding;

import java.util.List;
import java.util.regex.Pattern;

/** The forms of IP addresses that the C library reads. Java's own parser takes more, and may look a name up. */
final class Addresses {
    private static final Pattern VERSION_4 =
            Pattern.compile("(?:(?:25[0-5]|2[0-4]\\d|1\\d\\d|[1-9]?\\d)(?:\\.(?!$)|$)){4}");
    private static final Pattern GROUPS = Pattern.compile("|\\p{XDigit}{1,4}(?::\\p{XDigit}{1,4}){0,7}");
    private static final int VERSION_6_GROUPS = 8;

    private Addresses() {}

    /** Falco takes any text with a dot for version 4, so the mixed form ::ffff:192.0.2.1 is not an address. */
    static boolean isAddress(String text) {
        return text.contains(".") ? isVersion4(text) : isVersion6(text);
    }

    static boolean isVersion4(String text) {
        return VERSION_4.matcher(text).matches();
    }

    static boolean isNetwork(String text) {
        String[] parts = text.split("/", 2);
        if (parts.length < 2 || !parts[1].matches("\\+?\\d{1,9}") || !isAddress(parts[0])) {
            return false;
        }
        // Falco keeps the length in one byte.
        int length = Integer.parseInt(parts[1]) % 256;
        return text.contains(".") ? length <= 32 : length > 0 && length <= 128;
    }

    private static boolean isVersion6(String text) {
        List<String> halves = List.of(text.split("::", -1));
        if (halves.size() > 2 || !halves.stream().allMatch(GROUPS.asMatchPredicate())) {
            return false;
        }
        int groups = halves.stream()
                .mapToInt(half -> half.isEmpty() ? 0 : half.split(":").length)
                .sum();
        return halves.size() == 2 ? groups < VERSION_6_GROUPS : groups == VERSION_6_GROUPS;
    }
}
