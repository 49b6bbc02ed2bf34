package dev.fpub.lang.eval;

import java.util.function.IntUnaryOperator;

/** What C does to text, on strings in which each character is one byte. Only ASCII letters have a case. */
final class Bytes {
    private Bytes() {}

    static String toLower(String bytes) {
        return mapped(bytes, Bytes::lower);
    }

    static String toUpper(String bytes) {
        return mapped(bytes, one -> one >= 'a' && one <= 'z' ? one - 'a' + 'A' : one);
    }

    /** Rules may have thousands of these comparisons, so it makes no copy of the text. */
    static boolean containsInAnyCase(String bytes, String lower) {
        if (lower.isEmpty()) {
            return true;
        }
        int first = lower.charAt(0);
        for (int start = 0, last = bytes.length() - lower.length(); start <= last; start++) {
            if (lower(bytes.charAt(start)) == first && hasAt(bytes, start, lower)) {
                return true;
            }
        }
        return false;
    }

    private static boolean hasAt(String bytes, int start, String lower) {
        for (int at = 1; at < lower.length(); at++) {
            if (lower(bytes.charAt(start + at)) != lower.charAt(at)) {
                return false;
            }
        }
        return true;
    }

    private static int lower(int one) {
        return one >= 'A' && one <= 'Z' ? one - 'A' + 'a' : one;
    }

    static String upToNul(String bytes) {
        int nul = bytes.indexOf(0);
        return nul < 0 ? bytes : bytes.substring(0, nul);
    }

    private static String mapped(String bytes, IntUnaryOperator change) {
        char[] all = bytes.toCharArray();
        for (int at = 0; at < all.length; at++) {
            all[at] = (char) change.applyAsInt(all[at]);
        }
        return new String(all);
    }
}
